import type { Deadline } from '../../core/deadline';

/** Below 2^21, so that a double holds the sum of 2,048 products exactly. */
export const PRIME = 2097143;

/** A row of a matrix of whole numbers. */
export interface WholeRow {
  readonly columns: readonly number[];
  readonly values: readonly bigint[];
}

interface PackedRow {
  readonly at: Int32Array;
  readonly values: Float64Array;
}

export function residue(value: bigint): number {
  return reduced(Number(value % BigInt(PRIME)));
}

/** Gaussian elimination modulo a prime, on at most 2,048 columns. The rank that it finds is never above the true one. */
export class ModularLu {
  /** The k-th pivot lies in these. */
  readonly pivotRows: number[] = [];
  readonly pivotColumns: number[] = [];
  private readonly inverses: number[] = [];
  private readonly lower: PackedRow[] = [];
  private readonly upper: PackedRow[] = [];

  /** Columns are tried as pivots in the given order. */
  constructor(matrix: readonly WholeRow[], order: readonly number[], deadline: Deadline) {
    const rows = matrix.map(({ columns, values }) => {
      const row = new Int32Array(order.length);
      columns.forEach((col, k) => (row[col] = residue(values[k])));
      return row;
    });
    const counts = matrix.map(({ columns }) => columns.length);
    let open = [...rows.keys()];
    for (let step = 0; step < order.length && !deadline.hasPassed; step++) {
      const col = order[step];
      const holders = open.filter((i) => rows[i][col] !== 0);
      if (holders.length === 0) continue;
      const pivot = holders.reduce((best, i) => (counts[i] < counts[best] ? i : best));
      const source = rows[pivot];
      const rest = Int32Array.from(order.slice(step + 1).filter((j) => source[j] !== 0));
      const inverse = inverseOf(source[col]);
      for (const i of holders) {
        if (i === pivot) continue;
        const row = rows[i];
        const factor = (row[col] = reduced(row[col] * inverse));
        for (let k = 0; k < rest.length; k++) row[rest[k]] = reduced(row[rest[k]] - factor * source[rest[k]]);
        counts[i] += rest.length;
      }
      open = open.filter((i) => i !== pivot);
      this.pivotRows.push(pivot);
      this.pivotColumns.push(col);
      this.inverses.push(inverse);
    }
    const steps = [...this.pivotRows.keys()];
    this.pivotRows.forEach((i, step) => {
      const pack = (range: number[]): PackedRow => {
        const at = Int32Array.from(range.filter((k) => rows[i][this.pivotColumns[k]] !== 0));
        return { at, values: Float64Array.from(at, (k) => rows[i][this.pivotColumns[k]]) };
      };
      this.lower.push(pack(steps.slice(0, step)));
      this.upper.push(pack(steps.slice(step + 1)));
    });
  }

  /** Overwrites a right-hand side for the pivot rows with the solution for the pivot columns. */
  solve(v: Float64Array): void {
    const less = (step: number, { at, values }: PackedRow): number => {
      let sum = v[step];
      for (let k = 0; k < at.length; k++) sum -= values[k] * v[at[k]];
      return reduced(sum);
    };
    for (let step = 0; step < v.length; step++) v[step] = less(step, this.lower[step]);
    for (let step = v.length - 1; step >= 0; step--)
      v[step] = reduced(less(step, this.upper[step]) * this.inverses[step]);
  }
}

function reduced(value: number): number {
  const rest = value - PRIME * Math.floor(value / PRIME);
  return rest < 0 ? rest + PRIME : rest;
}

/** By Fermat's little theorem. */
function inverseOf(value: number): number {
  let result = 1;
  for (let power = PRIME - 2; power > 0; power >>= 1, value = reduced(value * value)) {
    if (power & 1) result = reduced(result * value);
  }
  return result;
}
