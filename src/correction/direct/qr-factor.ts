import { rotate } from '../../core/cones';
import type { Deadline } from '../../core/deadline';
import { type DenseMatrix, denseMatrix, type Matrix, multiply, multiplyTransposed, toDense } from '../../core/matrix';
import { dot, maxAbs, norm2, sumAbs } from '../../core/vector';
import { PivotedQr } from '../../linalg/dense';
import { addScaled, scale } from '../../linalg/vector';
import type { ConeFactor, Fit } from './fit';

/** What is left of a column of unit norm, once the others are taken out, when only rounding sets it apart. */
const RANK_NOISE = 1e-13;
/** Rows whose sizes are within this ratio gain nothing from being balanced. */
const EVEN_ROWS = 64;
const REFINEMENTS = 3;

/** A QR factor of some columns of B, each scaled to unit norm, with the rows scaled and in a chosen order. */
class ScaledQr {
  readonly qr: PivotedQr;
  readonly columnScales: Float64Array;

  constructor(
    B: DenseMatrix,
    private readonly rowOrder: readonly number[],
    rowScales: Float64Array | undefined,
    columns?: Int32Array,
  ) {
    const { rows, cols, values } = B;
    this.qr = new PivotedQr(rows, cols);
    this.columnScales = new Float64Array(cols);
    for (const j of columns ?? this.qr.order) {
      const column = this.qr.entries.subarray(j * rows, (j + 1) * rows);
      for (let k = 0; k < rows; k++) column[k] = values[rowOrder[k] * cols + j] * (rowScales?.[rowOrder[k]] ?? 1);
      this.columnScales[j] = reciprocal(norm2(column));
      scale(column, this.columnScales[j]);
    }
  }

  get basis(): Int32Array {
    return this.qr.order.slice(0, this.qr.rank);
  }

  /** From the scaled columns' unknowns to those of B, or from a row of B to a scaled row. */
  rescaled(v: Float64Array): Float64Array {
    return v.map((value, j) => value * this.columnScales[j]);
  }

  solve(offset: Float64Array, target: Float64Array): Omit<Fit, 'error'> {
    const { rowOrder } = this;
    const solution = this.qr.solve(
      offset.map((_, k) => offset[rowOrder[k]]),
      this.rescaled(target),
    );
    const w = new Float64Array(offset.length);
    rowOrder.forEach((i, k) => (w[i] = solution.w[k]));
    return { x: this.rescaled(solution.x), w };
  }
}

/** The careful way, for any rank and scaling. Undefined if the deadline comes first. */
export function qrFactor(A: Matrix, rotated: boolean, deadline: Deadline): ConeFactor | undefined {
  const { head, B } = split(A, rotated);
  const sizes = rowSizes(B);
  // Householder QR keeps small rows accurate only when the large ones come first.
  const rowOrder = Array.from(sizes.keys()).sort((i, k) => sizes[k] - sizes[i]);
  const even = sizes.every((size) => size === 0 || size * EVEN_ROWS >= sizes[rowOrder[0]]);

  // Scaling the rows changes neither rank nor null space, and it keeps small rows from passing for rounding.
  const balanced = new ScaledQr(B, rowOrder, even ? undefined : sizes.map(reciprocal));
  if (!balanced.qr.factor(RANK_NOISE, deadline)) return undefined;
  const plain = even ? balanced : new ScaledQr(B, rowOrder, undefined, balanced.basis);
  if (!even && !plain.qr.factor(0, deadline)) return undefined;

  return {
    head,
    ascent: refinedFit(B, plain, new Float64Array(B.rows), head),
    escape: escapeDirection(balanced, head),
    fit: (d) => refinedFit(B, plain, d, new Float64Array(B.cols)),
  };
}

function reciprocal(size: number): number {
  return size > 0 ? Math.min(1 / size, Number.MAX_VALUE) : 1;
}

/** B keeps a row of zeros where the head was. */
function split(A: Matrix, rotated: boolean): { head: Float64Array; B: DenseMatrix } {
  const { rows, cols } = A;
  const values = A.kind === 'dense' ? A.values.slice() : toDense(A).values;
  const pair = new Float64Array(2);
  for (let j = 0; rotated && j < cols; j++) {
    pair.set([values[j], values[cols + j]]);
    rotate(pair, 0);
    [values[j], values[cols + j]] = pair;
  }
  const head = values.slice(0, cols);
  return { head, B: denseMatrix(rows, cols, values.fill(0, 0, cols)) };
}

/** The largest entry of each row, once each column's largest is 1. */
function rowSizes({ rows, cols, values }: DenseMatrix): Float64Array {
  const largest = new Float64Array(cols);
  for (let k = 0; k < values.length; k++) largest[k % cols] = Math.max(largest[k % cols], Math.abs(values[k]));
  const row = new Float64Array(cols);
  return Float64Array.from({ length: rows }, (_, i) => {
    for (let j = 0; j < cols; j++) row[j] = largest[j] && values[i * cols + j] / largest[j];
    return maxAbs(row);
  });
}

/** Iterative refinement of x and w together, which stays accurate when the residual is large. */
function refinedFit(B: DenseMatrix, factor: ScaledQr, offset: Float64Array, target: Float64Array): Fit {
  const { x, w } = factor.solve(offset, target);
  let error = 0;
  for (let step = 0; step < REFINEMENTS; step++) {
    const correction = factor.solve(
      multiply(B, x).map((value, i) => offset[i] + w[i] - value),
      multiplyTransposed(B, w).map((value, j) => target[j] - value),
    );
    addScaled(x, 1, correction.x);
    addScaled(w, 1, correction.w);
    error = norm2(correction.w);
  }
  w[0] = 0;
  return { x, w, error };
}

/** Of the null vectors of B, the one that raises the head most clearly, if any does so by more than rounding can. */
function escapeDirection(factor: ScaledQr, head: Float64Array): Float64Array | undefined {
  const { qr } = factor;
  const scaledHead = factor.rescaled(head);
  // An error in B moves the gain by at most this many times itself.
  const sensitivity = norm2(qr.solve(new Float64Array(qr.rows), scaledHead).w);
  const ofBasis = Float64Array.from(factor.basis, (j) => scaledHead[j]);
  let best: { own: number; shares: Float64Array; gain: number } | undefined;
  let clearest = RANK_NOISE;
  for (let position = qr.rank; position < qr.cols; position++) {
    const own = qr.order[position];
    const shares = qr.shares(position);
    const gain = scaledHead[own] - dot(ofBasis, shares);
    const doubt = Math.abs(scaledHead[own]) + sensitivity * sumAbs(shares);
    if (!(Math.abs(gain) > clearest * doubt)) continue;
    clearest = Math.abs(gain) / doubt;
    best = { own, shares, gain };
  }
  if (!best) return undefined;
  const direction = qr.spread(best.shares);
  direction[best.own] = -1;
  scale(direction, -1 / best.gain);
  return factor.rescaled(direction);
}
