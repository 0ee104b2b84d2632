import type { Deadline } from '../../core/deadline';
import { norm2 } from '../../core/vector';
import { createWorkspace, type Kernels } from '../wasm';

/** A column norm that has been reduced this far by subtraction has lost half its digits, and is computed anew. */
const STALE_NORM = 1e-4;

/**
 * Householder QR with column pivoting: `A[:, basis] = Q R`, where `basis` has a column for each direction found.
 * Write A to `entries`, scaled so that its squares cannot overflow, and call `factor`.
 */
export class PivotedQr {
  /** Column-major. It becomes R above the diagonal and the reflections from the diagonal down. */
  readonly entries: Float64Array;
  /** The columns in pivot order; the first `rank` are the basis. */
  readonly order: Int32Array;
  rank = 0;
  private readonly kernels: Kernels;
  private readonly diagonal: Float64Array;
  private readonly vector: Float64Array;

  constructor(
    readonly rows: number,
    readonly cols: number,
  ) {
    const what = `the orthogonal factor of a ${rows} x ${cols} matrix`;
    const { kernels, floats } = createWorkspace(what, { entries: rows * cols, vector: rows });
    this.kernels = kernels;
    this.entries = floats.entries;
    this.vector = floats.vector;
    this.order = Int32Array.from({ length: cols }, (_, j) => j);
    this.diagonal = new Float64Array(Math.min(rows, cols));
  }

  /** Stops when what remains of every column has a norm of at most `noise`. False if the deadline came first. */
  factor(noise: number, deadline?: Deadline): boolean {
    const { rows, cols, entries } = this;
    const remaining = Float64Array.from({ length: cols }, (_, j) => this.normFrom(0, j));
    const lastExact = remaining.slice();
    for (let k = 0; k < this.diagonal.length; k++) {
      if (deadline?.hasPassed) return false;
      let pivot = k;
      for (let j = k + 1; j < cols; j++) if (remaining[j] > remaining[pivot]) pivot = j;
      const norm = this.normFrom(k, pivot);
      if (!(norm > noise)) break;
      this.swapColumns(k, pivot);
      remaining[pivot] = remaining[k];
      lastExact[pivot] = lastExact[k];
      this.eliminate(k, norm);
      for (let j = k + 1; j < cols; j++) {
        remaining[j] = Math.sqrt(Math.max(0, remaining[j] ** 2 - entries[k + j * rows] ** 2));
        if (remaining[j] < STALE_NORM * lastExact[j]) remaining[j] = lastExact[j] = this.normFrom(k + 1, j);
      }
      this.rank = k + 1;
    }
    return true;
  }

  /**
   * The x, zero outside the basis, and the residual `w = A x - offset` for which `A' w = target` on the basis.
   * With a zero target that is least squares; with a zero offset, w is the shortest solution of `A' w = target`.
   */
  solve(offset: Float64Array, target: Float64Array): { x: Float64Array; w: Float64Array } {
    const { rank, order, diagonal, kernels } = this;
    const inner = this.vector;
    for (let k = 0; k < rank; k++) {
      inner[k] = (target[order[k]] - kernels.dot(this.address(0, k), inner.byteOffset, k)) / diagonal[k];
    }
    const inRange = inner.slice(0, rank);

    inner.set(offset);
    for (let k = 0; k < rank; k++) this.reflectVector(k);
    for (let k = 0; k < rank; k++) inner[k] += inRange[k];
    const x = this.spread(this.substituteBack());

    inner.set(inRange);
    for (let i = rank; i < this.rows; i++) inner[i] = -inner[i];
    for (let k = rank - 1; k >= 0; k--) this.reflectVector(k);
    return { x, w: inner.slice() };
  }

  /** The share of each column of the basis, in pivot order, in column `order[position]`, which is outside it. */
  shares(position: number): Float64Array {
    for (let k = 0; k < this.rank; k++) this.vector[k] = this.entries[k + position * this.rows];
    return this.substituteBack();
  }

  /** From values for the basis, in pivot order, to a value for every column. */
  spread(values: Float64Array): Float64Array {
    const x = new Float64Array(this.cols);
    values.forEach((value, k) => (x[this.order[k]] = value));
    return x;
  }

  private address(row: number, col: number): number {
    return this.entries.byteOffset + 8 * (row + col * this.rows);
  }

  private normFrom(row: number, col: number): number {
    return norm2(this.entries, row + col * this.rows, (col + 1) * this.rows);
  }

  private swapColumns(first: number, second: number): void {
    const { rows, entries, order, vector } = this;
    vector.set(entries.subarray(first * rows, (first + 1) * rows));
    entries.copyWithin(first * rows, second * rows, (second + 1) * rows);
    entries.set(vector, second * rows);
    [order[first], order[second]] = [order[second], order[first]];
  }

  /** Turns column k into the v, of length sqrt 2, whose reflection `I - v v'` clears it, and reflects the rest. */
  private eliminate(k: number, norm: number): void {
    const { rows, cols, entries, kernels } = this;
    const corner = k + k * rows;
    const v = this.address(k, k);
    // The sign opposite to the entry's avoids cancellation.
    this.diagonal[k] = entries[corner] < 0 ? norm : -norm;
    entries[corner] -= this.diagonal[k];
    kernels.setScaled(v, 1 / (Math.sqrt(norm) * Math.sqrt(Math.abs(entries[corner]))), v, rows - k);
    kernels.reflect(this.address(k, k + 1), rows, v, rows - k, cols - k - 1);
  }

  private reflectVector(k: number): void {
    this.kernels.reflect(this.vector.byteOffset + 8 * k, 0, this.address(k, k), this.rows - k, 1);
  }

  /** Solves with R, using up the first `rank` entries of `vector`. */
  private substituteBack(): Float64Array {
    const { vector } = this;
    for (let k = this.rank - 1; k >= 0; k--) {
      vector[k] /= this.diagonal[k];
      this.kernels.addScaled(vector.byteOffset, -vector[k], this.address(0, k), k);
    }
    return vector.slice(0, this.rank);
  }
}
