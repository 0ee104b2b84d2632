import { newNumber, rowEdits } from '../algebraic/edits';
import type { Ends, Moves } from '../algebraic/lowering';
import { type Side, SIDES, type Variable } from '../algebraic/program';
import type { TextEdit } from '../model';
import { formatNumber } from '../text/numbers';
import type { Source, Span } from '../text/source';
import { type Bound, type BoundConstraint, type MofDocument, typeOf } from './document';
import { CONES } from './sets';

type Range = Record<Side, number>;

export function writeMoves({ program, boundConstraints }: MofDocument, moves: Moves): { edits: TextEdit[] } {
  const edits = rowEdits(moves.rows);
  const writer = new BoundWriter(program.source, boundConstraints, moves.variables);
  return { edits: edits.concat(boundConstraints.flatMap((constraint) => writer.editsOf(constraint))) };
}

function replacement({ start, end }: Span, text: string): TextEdit {
  return { start, end, text };
}

/** Every constraint that would keep a variable from its new range is widened, not only the tightest. */
class BoundWriter {
  /** Variables whose `ZeroOne` becomes `Integer`, with the sides that no other constraint can state for them. */
  private readonly unstated = new Map<Variable, Set<Side>>();

  constructor(
    private readonly source: Source,
    constraints: readonly BoundConstraint[],
    private readonly moves: ReadonlyMap<Variable, Ends>,
  ) {
    const bounds = constraints.flatMap((constraint) => constraint.bounds.filter(({ variable }) => moves.has(variable)));
    const isBinary = ({ constraint }: Bound): boolean => constraint.setType === 'ZeroOne';
    for (const bound of bounds)
      if (isBinary(bound) && this.changes(bound)) this.unstated.set(bound.variable, new Set(SIDES));
    for (const bound of bounds.filter((other) => !isBinary(other))) {
      for (const side of SIDES) if (Number.isFinite(bound[side].value)) this.unstated.get(bound.variable)?.delete(side);
    }
  }

  editsOf(constraint: BoundConstraint): TextEdit[] {
    const { json, setType, bounds } = constraint;
    if (!bounds.some((bound) => this.changes(bound))) return [];
    const set = json.need('set');
    const typeKey = set.get('type') ? 'type' : 'head';
    const setText = (range: Range): string => setFor(range, typeKey);
    const boundText = ({ name }: Variable, range: Range, label?: string): string => {
      const named = label ? `"name": ${JSON.stringify(label)}, ` : '';
      const func = typeKey === 'type' ? '"type": "Variable", "name"' : '"head": "SingleVariable", "variable"';
      return `{ ${named}"function": { ${func}: ${JSON.stringify(name)} }, "set": ${setText(range)} }`;
    };

    if (setType === 'EqualTo' || setType === 'Parameter') return [replacement(set, setText(this.rangeOf(bounds[0])))];
    if (CONES.has(setType)) {
      // A cone has no number to move, so each of its variables gets a bound of its own.
      const texts = bounds.map((bound) => boundText(bound.variable, this.rangeOf(bound), bound.lower.name));
      return [replacement(json, texts.join(this.separatorAt(json)))];
    }
    if (setType === 'ZeroOne') {
      const { variable } = bounds[0];
      const sides = this.unstated.get(variable)!;
      const { lower, upper } = this.rangeOf(bounds[0]);
      const range = { lower: sides.has('lower') ? lower : -Infinity, upper: sides.has('upper') ? upper : Infinity };
      const added = sides.size > 0 ? this.separatorAt(json) + boundText(variable, range) : '';
      return [replacement(typeOf(set), '"Integer"'), { start: json.end, end: json.end, text: added }];
    }
    return bounds.flatMap((bound) => {
      const range = this.rangeOf(bound);
      return SIDES.filter((side) => range[side] !== bound[side].value).map((side) =>
        newNumber(bound[side], range[side]),
      );
    });
  }

  private changes(bound: Bound): boolean {
    if (!this.moves.has(bound.variable)) return false;
    const range = this.rangeOf(bound);
    return SIDES.some((side) => range[side] !== bound[side].value);
  }

  /** What this bound must become. Where `ZeroOne` goes, a looser bound has to tighten to take its place. */
  private rangeOf(bound: Bound): Range {
    const { variable } = bound;
    const [lower, upper] = SIDES.map((side) => {
      const [old, moved] = [bound[side].value, this.moves.get(variable)?.[side]];
      if (!Number.isFinite(old)) return old;
      if (this.unstated.has(variable)) return moved ?? variable[side].value;
      return side === 'lower' ? Math.min(old, moved ?? old) : Math.max(old, moved ?? old);
    });
    return { lower, upper };
  }

  /** A comma, and a new line with the same indent if the constraint begins one. */
  private separatorAt({ start }: Span): string {
    const { text } = this.source;
    let from = start;
    while (text[from - 1] === ' ' || text[from - 1] === '\t') from--;
    return /[\r\n]/.test(text[from - 1]) ? `,${this.source.newline}${text.slice(from, start)}` : ', ';
  }
}

function setFor(range: Range, typeKey: string): string {
  const sides = SIDES.filter((side) => Number.isFinite(range[side]));
  const type = sides.length === 2 ? 'Interval' : sides[0] === 'lower' ? 'GreaterThan' : 'LessThan';
  const ends = sides.map((side) => `"${side}": ${formatNumber(range[side])}`);
  return `{ "${typeKey}": "${type}", ${ends.join(', ')} }`;
}
