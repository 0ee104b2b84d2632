import type { ConeType } from '../../core/cones';
import { quote, type Span } from '../text/source';
import { type Context, type LineReader, skipLine } from './context';

const CONES = new Map<string, ConeType>([
  ['QUAD', 'soc'],
  ['RQUAD', 'rsoc'],
  ['ZERO', 'zero'],
]);

const OTHER_CONES = new Map([
  ['PEXP', { one: 'an exponential cone', kind: 'exponential cones' }],
  ['DEXP', { one: 'a dual exponential cone', kind: 'exponential cones' }],
  ['PPOW', { one: 'a power cone', kind: 'power cones' }],
  ['DPOW', { one: 'a dual power cone', kind: 'power cones' }],
]);

/** Reads the header `CSECTION name [parameter] type`; the lines name the members. */
export function coneReader(context: Context): LineReader {
  const { cards, program } = context;
  const last = cards.count - 1;
  if (last < 2) throw context.error('CSECTION must be followed by a name, a number and the type of cone');
  const nameAt = cards.span(1, last > 2 && context.isNumber(last - 1) ? last - 2 : last - 1);
  const name = cards.source.slice(nameAt);
  if (name.includes(' ')) context.document.fixedOnly.push({ kind: 'spaced name', at: nameAt });
  const word = cards.word(last).toUpperCase();
  const type = CONES.get(word);
  if (!type) {
    const { one, kind } = OTHER_CONES.get(word) ?? {
      one: `a cone of the unknown type ${quote(word)}`,
      kind: 'other cones',
    };
    program.refuse(
      kind,
      `${quote(name)} is ${one}; only linear and second-order cones are supported`,
      cards.span(last),
    );
    return skipLine;
  }
  const rows: number[] = [];
  program.constraints.push({ name, type, rows });
  return () => {
    if (cards.count > 1) throw context.error('a line of CSECTION has one variable');
    rows.push(program.coneMember(name, context.variable(0), cards.span(0)));
  };
}

/**
 * QCMATRIX lists all of Q in `x'Qx`. QSECTION lists one triangle of Q in `x'Qx / 2`, so its diagonal counts half.
 * Of an objective it matters only that it has such terms.
 */
export class QuadraticSections {
  /** For each QCMATRIX, a checksum to which an entry and its mirror image add opposite amounts. */
  private readonly matrices: { readonly at: Span; imbalance: number }[] = [];

  constructor(private readonly context: Context) {}

  reader(keyword: string, row: () => number): LineReader {
    const { context } = this;
    const { cards, program } = context;
    const matrix = { at: cards.whole, imbalance: 0 };
    if (keyword === 'QCMATRIX') this.matrices.push(matrix);
    const diagonalFactor = keyword === 'QSECTION' ? 0.5 : 1;
    return () => {
      if (cards.count < 3 || cards.count % 2 === 0)
        throw context.error('a quadratic term has two columns and a number');
      for (let word = 1; word < cards.count; word += 2) {
        const value = context.number(word + 1);
        const first = context.variable(0);
        const second = context.variable(word);
        program.quadratic.add(row(), first, second, first === second ? diagonalFactor * value : value);
        if (value !== 0) matrix.imbalance = (matrix.imbalance + pairHash(first, second) - pairHash(second, first)) | 0;
      }
    };
  }

  finish(): void {
    const message =
      'QCMATRIX should be symmetric, but this one has entries in one triangle only; each counts once, as for Gurobi and SCIP, while other solvers mirror them or refuse the file';
    for (const { at, imbalance } of this.matrices)
      if (imbalance !== 0) this.context.program.note('one triangle', message, at);
  }
}

function pairHash(first: number, second: number): number {
  const mixed = Math.imul(first + 1, 0x9e3779b1) ^ Math.imul(second + 1, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
}
