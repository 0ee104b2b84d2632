// Products with A that also total the terms' magnitudes, which says how much of a result rounding may have touched.
// Dense rows are taken four at a time, since one at a time the loop waits on its own additions and stores.
import type { DenseMatrix, Matrix } from '../core/matrix';

export interface Sums {
  readonly sums: Float64Array;
  readonly magnitudes: Float64Array;
}

export interface ColumnSums extends Sums {
  /** Of each column's entries. */
  readonly squares: Float64Array;
}

/** `A x` and `|A| |x|`. */
export function rowSums(A: Matrix, x: Float64Array): Sums {
  const { rows, cols, values } = A;
  const result = { sums: new Float64Array(rows), magnitudes: new Float64Array(rows) };
  const column = A.kind === 'sparse' ? A.column : undefined;
  const done = A.kind === 'dense' ? sumRowsByFours(A, x, result) : 0;
  for (let i = done, k = done * cols; i < rows; i++) {
    const end = A.kind === 'sparse' ? A.rowStart[i + 1] : k + cols;
    let sum = 0;
    let magnitude = 0;
    for (let j = 0; k < end; k++, j++) {
      const term = values[k] * x[column ? column[k] : j];
      sum += term;
      magnitude += Math.abs(term);
    }
    result.sums[i] = sum;
    result.magnitudes[i] = magnitude;
  }
  return result;
}

/** `A'y`, `|A|'|y|` and the columns' squared norms. */
export function columnSums(A: Matrix, y: Float64Array): ColumnSums {
  const { rows, cols, values } = A;
  const [sums, magnitudes, squares] = [0, 1, 2].map(() => new Float64Array(cols));
  const column = A.kind === 'sparse' ? A.column : undefined;
  const done = A.kind === 'dense' ? sumColumnsByFours(A, y, { sums, magnitudes, squares }) : 0;
  for (let i = done, k = done * cols; i < rows; i++) {
    const end = A.kind === 'sparse' ? A.rowStart[i + 1] : k + cols;
    const factor = y[i];
    for (let at = 0; k < end; k++, at++) {
      const j = column ? column[k] : at;
      const value = values[k];
      sums[j] += value * factor;
      magnitudes[j] += Math.abs(value * factor);
      squares[j] += value * value;
    }
  }
  return { sums, magnitudes, squares };
}

/** `A'y`, with no error but that of rounding each product. */
export function compensatedColumnSums(A: Matrix, y: Float64Array): Float64Array {
  const { rows, cols, values } = A;
  const [sums, errors] = [new Float64Array(cols), new Float64Array(cols)];
  const column = A.kind === 'sparse' ? A.column : undefined;
  for (let i = 0; i < rows; i++) {
    if (y[i] === 0) continue;
    const [start, end] = A.kind === 'sparse' ? [A.rowStart[i], A.rowStart[i + 1]] : [i * cols, (i + 1) * cols];
    for (let k = start; k < end; k++) {
      const j = column ? column[k] : k - start;
      const term = values[k] * y[i];
      const sum = sums[j] + term;
      const part = sum - sums[j];
      errors[j] += sums[j] - (sum - part) + (term - part);
      sums[j] = sum;
    }
  }
  for (let j = 0; j < cols; j++) sums[j] += errors[j];
  return sums;
}

/** Returns the number of rows done. */
function sumRowsByFours({ rows, cols, values }: DenseMatrix, x: Float64Array, { sums, magnitudes }: Sums): number {
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    let sum0 = 0, sum1 = 0, sum2 = 0, sum3 = 0, size0 = 0, size1 = 0, size2 = 0, size3 = 0; // prettier-ignore
    for (let j = 0, k = i * cols; j < cols; j++, k++) {
      const term0 = values[k] * x[j];
      const term1 = values[k + cols] * x[j];
      const term2 = values[k + 2 * cols] * x[j];
      const term3 = values[k + 3 * cols] * x[j];
      sum0 += term0;
      sum1 += term1;
      sum2 += term2;
      sum3 += term3;
      size0 += Math.abs(term0);
      size1 += Math.abs(term1);
      size2 += Math.abs(term2);
      size3 += Math.abs(term3);
    }
    sums.set([sum0, sum1, sum2, sum3], i);
    magnitudes.set([size0, size1, size2, size3], i);
  }
  return i;
}

/** Returns the number of rows done. */
function sumColumnsByFours({ rows, cols, values }: DenseMatrix, y: Float64Array, out: ColumnSums): number {
  const { sums, magnitudes, squares } = out;
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    const y0 = y[i], y1 = y[i + 1], y2 = y[i + 2], y3 = y[i + 3]; // prettier-ignore
    for (let j = 0, k = i * cols; j < cols; j++, k++) {
      const a0 = values[k], a1 = values[k + cols], a2 = values[k + 2 * cols], a3 = values[k + 3 * cols]; // prettier-ignore
      sums[j] += a0 * y0 + a1 * y1 + (a2 * y2 + a3 * y3);
      magnitudes[j] += Math.abs(a0 * y0) + Math.abs(a1 * y1) + (Math.abs(a2 * y2) + Math.abs(a3 * y3));
      squares[j] += a0 * a0 + a1 * a1 + (a2 * a2 + a3 * a3);
    }
  }
  return i;
}
