import { type Block, type ConeType, rotate } from '../../core/cones';
import { requireMemory } from '../../core/errors';
import { countNonzeros, fromTriplets, type SparseMatrix, toSparse } from '../../core/matrix';
import type { System } from '../../core/system';
import type { Prover } from '../../proof/prover';
import type { Program } from '../../solver/program';

/** What the solver needs apart from the factor, whose size is known only after the ordering. */
const BYTES_PER_NONZERO = 100;
const BYTES_PER_ROW_OR_COLUMN = 700;

/** How the solver, which knows equalities and plain second-order cones of any size, takes each cone. */
const SOLVER_CONE: Record<ConeType, 'equality' | 'plain' | 'rotated'> = {
  zero: 'equality',
  nonneg: 'plain',
  soc: 'plain',
  rsoc: 'rotated',
};

/** Lays out a system as a solver's program, to which a formulation adds its own variables and rows. */
export class ProgramBuilder {
  private readonly cost: number[] = [];
  private readonly curvature: number[] = [];
  /** Terms in added variables, on the system's rows and then the added ones. */
  private readonly terms: Record<'row' | 'col' | 'value', number[]> = { row: [], col: [], value: [] };
  private readonly added: Block[] = [];
  private readonly addedB: number[] = [];
  private firstLocal: number | undefined;

  private readonly system: System;

  constructor(private readonly prover: Prover) {
    const { rows, cols } = (this.system = prover.system).A;
    const nonzeros = countNonzeros(this.system.A);
    const bytes = BYTES_PER_NONZERO * nonzeros + BYTES_PER_ROW_OR_COLUMN * (rows + cols);
    requireMemory(`The interior-point method on ${rows} rows, ${cols} variables and ${nonzeros} nonzeros`, bytes);
  }

  addVariable(cost = 0, curvature = 0): number {
    this.curvature.push(curvature);
    return this.system.A.cols + this.cost.push(cost) - 1;
  }

  /** The variables added from now on, and all added inequalities, stay out of the factorisation. */
  beginLocalVariables(): void {
    this.firstLocal = this.system.A.cols + this.cost.length;
  }

  /** Adds a block whose rows are `terms - b`, and returns its first row. */
  addBlock(type: 'nonneg' | 'soc', size = 1, b = 0): number {
    const from = this.system.b.length + this.addedB.length;
    this.added.push({ type, from, to: from + size, cone: -1 });
    for (let i = 0; i < size; i++) this.addedB.push(i === 0 ? b : 0);
    return from;
  }

  addTerm(row: number, variable: number, value: number): void {
    this.terms.row.push(row);
    this.terms.col.push(variable);
    this.terms.value.push(value);
  }

  build(): { program: Program; multipliers: (z: Float64Array) => Float64Array } {
    const { A, b } = this.system;
    const cols = A.cols + this.cost.length;
    const blocks = this.prover.blocks.concat(this.added);
    const isScalar = ({ type, from, to }: Block): boolean => SOLVER_CONE[type] !== 'equality' && to - from === 1;
    const zero = blocks.filter(({ type }) => SOLVER_CONE[type] === 'equality');
    const nonneg = blocks.filter(isScalar);
    const conic = blocks.filter(({ from, to }) => to - from > 1);

    const rows = b.length + this.addedB.length;
    const source = new Int32Array(rows);
    const socStart = new Int32Array(conic.length + 1).fill(zero.length + nonneg.length);
    let at = 0;
    for (const { from, to } of zero.concat(nonneg, conic)) for (let i = from; i < to; i++) source[at++] = i;
    conic.forEach(({ from, to }, k) => (socStart[k + 1] = socStart[k] + to - from));
    const rotated = conic.flatMap(({ type }, k) => (SOLVER_CONE[type] === 'rotated' ? [socStart[k]] : []));

    const h = new Float64Array(rows);
    for (let i = 0; i < rows; i++) h[i] = source[i] < b.length ? b[source[i]] : this.addedB[source[i] - b.length];
    const boosts = rotated.map((row) => boostFor(h[row], h[row + 1]));
    rotated.forEach((row, k) => {
      boost(h, row, boosts[k]);
      rotate(h, row);
    });
    const extra = fromTriplets(rows, cols, this.terms.row, this.terms.col, this.terms.value);
    const G = withRotatedRows(sideBySide(toSparse(A), extra, source), rotated, boosts);

    const [cost, curvature] = [new Float64Array(cols), new Float64Array(cols)];
    cost.set(this.cost, A.cols);
    curvature.set(this.curvature, A.cols);
    const firstLocal = this.firstLocal ?? cols;
    const localRows = this.firstLocal === undefined ? 0 : this.added.filter(isScalar).length;
    return {
      program: {
        G,
        h,
        cost,
        curvature,
        units: this.prover.scales().cols,
        firstLocal,
        localRows,
        zero: zero.length,
        nonneg: nonneg.length,
        socStart,
      },
      multipliers: (z) => {
        rotated.forEach((row, k) => {
          rotate(z, row);
          boost(z, row, boosts[k]);
        });
        const y = new Float64Array(b.length);
        for (let i = 0; i < rows; i++) if (source[i] < b.length) y[source[i]] = z[i];
        return y;
      },
    };
  }
}

/** Row i is row `source[i]` of `left`, if it has one, followed by that of `right`, whose columns come later. */
function sideBySide(left: SparseMatrix, right: SparseMatrix, source: Int32Array): SparseMatrix {
  const rowStart = new Int32Array(source.length + 1);
  const column = new Int32Array(left.values.length + right.values.length);
  const values = new Float64Array(column.length);
  let at = 0;
  const copy = (from: SparseMatrix, row: number): void => {
    for (let k = from.rowStart[row]; k < from.rowStart[row + 1]; k++) {
      column[at] = from.column[k];
      values[at++] = from.values[k];
    }
  };
  for (let i = 0; i < source.length; i++) {
    if (source[i] < left.rows) copy(left, source[i]);
    copy(right, source[i]);
    rowStart[i + 1] = at;
  }
  return { kind: 'sparse', rows: source.length, cols: right.cols, rowStart, column, values };
}

/** An `rsoc` is unchanged when one head grows as the other shrinks. Heads of like size lose least in the rotation. */
function boostFor(first: number, second: number): number {
  return first === 0 || second === 0 ? 1 : 2 ** Math.round(Math.log2(Math.abs(second / first)) / 2);
}

function boost(v: Float64Array, row: number, factor: number): void {
  v[row] *= factor;
  v[row + 1] /= factor;
}

/** Boosts each given row and the next, and replaces them by their sum and difference over root two. */
function withRotatedRows(G: SparseMatrix, firstRows: readonly number[], boosts: readonly number[]): SparseMatrix {
  if (firstRows.length === 0) return G;
  let count = G.values.length;
  for (const first of firstRows) count += G.rowStart[first + 2] - G.rowStart[first];
  const [row, col, value] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  let at = 0;
  const copy = (from: number, to: number, factor: number): void => {
    for (let k = G.rowStart[from]; k < G.rowStart[from + 1]; k++, at++) {
      row[at] = to;
      col[at] = G.column[k];
      value[at] = G.values[k] * factor;
    }
  };
  for (let i = 0, next = 0; i < G.rows; i++) {
    if (i !== firstRows[next]) {
      copy(i, i, 1);
      continue;
    }
    const first = Math.SQRT1_2 * boosts[next];
    const second = Math.SQRT1_2 / boosts[next++];
    copy(i, i, first);
    copy(i, i + 1, first);
    copy(++i, i - 1, second);
    copy(i, i, -second);
  }
  return fromTriplets(G.rows, G.cols, row, col, value);
}
