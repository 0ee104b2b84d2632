// The rows of a system as a linear program, with a variable for each way in which a row may move.
import { type Block, geometryOf, rowsOf } from '../../core/cones';
import { powerOfTwo } from '../../linalg/equilibration';
import { forEachInRow } from '../../core/matrix';
import { isHard, type System, weightOf } from '../../core/system';
import { maxAbs } from '../../core/vector';
import { type Affine, affine, plus, requireAtLeast, times } from './implications';
import { LinearProgramBuilder, type Term } from './linear-program';
import { SEPARABLE_FORMS, type Tangents } from './tangents';

/** The row's r is `(up - down) / scale`. Raising the b of an inequality or of a cone's head never helps. */
export interface Move {
  readonly row: number;
  readonly scale: number;
  readonly down: number;
  readonly up?: number;
  /** What a unit of `up` or `down` adds to the weighted r. */
  readonly weight: number;
  /** Whether the row has only whole numbers, so that its least move is one too. */
  readonly isWhole: boolean;
}

/** HiGHS's tolerances are absolute, so a row whose entries are all below this is scaled up. */
const SMALL_ROW = 2 ** -6;

export function sizeOf({ down, up }: Move, factor = 1): Affine {
  return affine(0, ...[down, up].flatMap((part): Term[] => (part === undefined ? [] : [[part, factor]])));
}

/** The system's x comes first among the variables. */
export class ElasticProgram extends LinearProgramBuilder {
  readonly moves: Move[] = [];
  /** The inequalities of each indicator's row, which are left for the caller to impose. */
  readonly conditional = new Map<number, Affine[]>();

  /** No row's weighted move may exceed `budget`. At 0, every row is hard. */
  constructor(
    private readonly system: System,
    blocks: readonly Block[],
    private readonly tangents: Tangents,
    private readonly budget: number,
  ) {
    super();
    for (let j = 0; j < system.A.cols; j++) this.addVariable({ lower: -Infinity });
    for (const j of system.discrete?.integer ?? []) this.variables[j].isInteger = true;
    for (const { row } of system.discrete?.indicators ?? []) this.conditional.set(row, []);
    for (const block of blocks) {
      const slacks = rowsOf(block).map((row) => this.slackOf(row));
      const largest = slacks.reduce((most, { terms }) => terms.reduce((m, [, a]) => Math.max(m, Math.abs(a)), most), 0);
      const size = largest || maxAbs(system.b, block.from, block.to) || 1;
      const scale = size < SMALL_ROW ? 1 / powerOfTwo(size) : 1;
      const scaled = scale === 1 ? slacks : slacks.map((slack) => times(scale, slack));
      if (geometryOf(block.type).isLinear) this.addLinear(block, scaled[0], scale);
      else this.addCone(block, scaled, scale);
    }
  }

  correctionOf(solution: Float64Array): Float64Array {
    const r = new Float64Array(this.system.b.length);
    for (const { row, scale, down, up } of this.moves)
      r[row] = ((up === undefined ? 0 : solution[up]) - solution[down]) / scale;
    return r;
  }

  private slackOf(row: number): Affine {
    const terms: Term[] = [];
    forEachInRow(this.system.A, row, (j, value) => terms.push([j, value]));
    return { terms, constant: -this.system.b[row] };
  }

  private addLinear({ type, from: row }: Block, slack: Affine, scale: number): void {
    const isEquality = geometryOf(type).heads === 0;
    const isWhole =
      Number.isInteger(slack.constant) &&
      slack.terms.every(([j, value]) => this.variables[j].isInteger && Number.isInteger(value));
    const [down, up] = this.addMove(row, scale, isEquality, isWhole);
    if (this.conditional.has(row)) {
      this.conditional.set(row, [plus(slack, down), ...(isEquality ? [plus(times(-1, slack), up)] : [])]);
    } else if (slack.terms.length === 1 && down.terms.length === 0) {
      const [[j, value]] = slack.terms;
      const [variable, bound] = [this.variables[j], -slack.constant / value];
      if (isEquality || value > 0) variable.lower = Math.max(variable.lower, bound);
      if (isEquality || value < 0) variable.upper = Math.min(variable.upper, bound);
    } else {
      const { terms, constant } = plus(plus(slack, down), times(-1, up));
      this.addRow(terms, -constant, isEquality ? -constant : Infinity);
    }
  }

  private addCone({ type, from }: Block, slacks: readonly Affine[], scale: number): void {
    const { heads } = geometryOf(type);
    const entries = slacks.map((slack, k) => {
      const entry = this.addVariable({ lower: k < heads ? 0 : -Infinity });
      const [down, up] = this.addMove(from + k, scale, k >= heads, false);
      const { terms, constant } = plus(plus(slack, down), times(-1, up));
      this.addRow([...terms, [entry, -1]], -constant, -constant);
      return entry;
    });
    const tail = entries.slice(heads);
    const first = [...new Set([1, 1 / Math.sqrt(tail.length)])].flatMap((slope) => [slope, -slope]);
    const squares = tail.map((entry, k): Term => {
      const square = this.addVariable();
      for (const slope of [...first, ...(this.tangents.slopes.get(from + heads + k) ?? [])])
        requireAtLeast(this, affine(0, [square, 1], [entry, -2 * slope], [entries[heads - 1], slope * slope]));
      return [square, -1];
    });
    this.addRow([[entries[0], SEPARABLE_FORMS[type]!.factor], ...squares], 0);
  }

  /** The downward and upward parts of the row's move. Each is 0 where the row cannot go that way. */
  private addMove(row: number, scale: number, isTwoWay: boolean, isWhole: boolean): [Affine, Affine] {
    if (this.budget === 0 || isHard(this.system, row)) return [affine(0), affine(0)];
    const weight = weightOf(this.system, row) / scale;
    const addPart = (): number => this.addVariable({ upper: this.budget / weight, isInteger: isWhole });
    const [down, up] = [addPart(), isTwoWay ? addPart() : undefined];
    this.moves.push({ row, scale, down, up, weight, isWhole });
    return [affine(0, [down, 1]), up === undefined ? affine(0) : affine(0, [up, 1])];
  }
}
