import type { ConeType } from '../../core/cones';
import type { Row } from '../algebraic/program';
import { quote } from '../text/source';
import type { Context } from './context';
import { isNumber, type LineReader } from './linear-sections';

const CONES = new Map<string, ConeType>([
  ['QUAD', 'soc'],
  ['RQUAD', 'rsoc'],
  ['ZERO', 'zero'],
]);

const OTHER_CONES = new Map([
  ['PEXP', 'an exponential'],
  ['DEXP', 'a dual exponential'],
  ['PPOW', 'a power'],
  ['DPOW', 'a dual power'],
]);

/** Reads the header `CSECTION name [parameter] type`; the lines name the members. */
export function coneReader(context: Context): LineReader {
  const { cards, program } = context;
  const last = cards.count - 1;
  if (last < 2) throw context.error('CSECTION must be followed by a name, a number and the type of cone');
  const nameAt = cards.span(1, last > 2 && isNumber(context, last - 1) ? last - 2 : last - 1);
  const name = cards.source.slice(nameAt);
  if (name.includes(' ')) context.document.fixedOnly.push({ kind: 'spaced name', at: nameAt });
  const word = cards.word(last).toUpperCase();
  const type = CONES.get(word);
  if (!type) {
    const kind = OTHER_CONES.has(word) ? `${OTHER_CONES.get(word)} cone` : `a cone of the unknown type ${quote(word)}`;
    throw context.error(`${quote(name)} is ${kind}; only linear and second-order cones are supported`, last);
  }
  const rows: Row[] = [];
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
export function quadraticReader(context: Context, row: () => Row, diagonalFactor: number): LineReader {
  const { cards, program } = context;
  return () => {
    if (cards.count < 3 || cards.count % 2 === 0) throw context.error('a quadratic term has two columns and a number');
    for (let word = 1; word < cards.count; word += 2) {
      const value = context.number(word + 1);
      const [first, second] = [context.variable(0), context.variable(word)];
      program.addQuadraticTerm(row(), first, second, first === second ? diagonalFactor * value : value);
    }
  };
}

/** A row that holds only under a condition is no part of the relaxation. */
export function indicatorsReader(context: Context, conditional: Set<Row>): LineReader {
  const { cards, program } = context;
  return () => {
    if (cards.count !== 4 || cards.word(0).toUpperCase() !== 'IF')
      throw context.error('a line of INDICATORS has IF, a row, a column and 0 or 1');
    conditional.add(context.row(1).row);
    program.noteRelaxed('each indicator constraint', cards.whole);
  };
}
