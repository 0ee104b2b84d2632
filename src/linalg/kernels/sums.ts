// The products with A that the proof rests on. Each is the plain loop, and adds to results that start as zeros.
// The sparse ones take compressed rows, and the dense ones row-major values.
import { Floats } from './parts/floats';
import { sumLanes } from './parts/simd';
import { Ints } from './sparse/ints';

export function sparseRowSums(
  rows: i32,
  rowStart: Ints,
  column: Ints,
  values: Floats,
  x: Floats,
  sums: Floats,
  magnitudes: Floats,
): void {
  for (let i = 0, k = 0; i < rows; i++) {
    let sum: f64 = 0;
    let magnitude: f64 = 0;
    for (const end = rowStart[i + 1]; k < end; k++) {
      const term = values[k] * x[column[k]];
      sum += term;
      magnitude += abs(term);
    }
    sums[i] = sum;
    magnitudes[i] = magnitude;
  }
}

export function denseRowSums(rows: i32, cols: i32, values: Floats, x: Floats, sums: Floats, magnitudes: Floats): void {
  for (let i = 0; i < rows; i++) {
    let sum = f64x2.splat(0);
    let magnitude = sum;
    for (let j = 0; j + 2 <= cols; j += 2) {
      const terms = f64x2.mul(values.pair(i * cols + j), x.pair(j));
      sum = f64x2.add(sum, terms);
      magnitude = f64x2.add(magnitude, f64x2.abs(terms));
    }
    const last = cols % 2 === 1 ? values[(i + 1) * cols - 1] * x[cols - 1] : 0;
    sums[i] = sumLanes(sum) + last;
    magnitudes[i] = sumLanes(magnitude) + abs(last);
  }
}

export function sparseColumnSums(
  rows: i32,
  rowStart: Ints,
  column: Ints,
  values: Floats,
  y: Floats,
  sums: Floats,
  magnitudes: Floats,
  squares: Floats,
): void {
  for (let i = 0, k = 0; i < rows; i++) {
    const factor = y[i];
    for (const end = rowStart[i + 1]; k < end; k++) {
      const j = column[k];
      const value = values[k];
      sums[j] += value * factor;
      magnitudes[j] += abs(value * factor);
      squares[j] += value * value;
    }
  }
}

export function denseColumnSums(
  rows: i32,
  cols: i32,
  values: Floats,
  y: Floats,
  sums: Floats,
  magnitudes: Floats,
  squares: Floats,
): void {
  for (let i = 0; i < rows; i++) {
    const factors = f64x2.splat(y[i]);
    for (let j = 0; j + 2 <= cols; j += 2) {
      const pair = values.pair(i * cols + j);
      const terms = f64x2.mul(pair, factors);
      sums.addToPair(j, terms);
      magnitudes.addToPair(j, f64x2.abs(terms));
      squares.addToPair(j, f64x2.mul(pair, pair));
    }
    if (cols % 2 === 0) continue;
    const last = values[(i + 1) * cols - 1];
    sums[cols - 1] += last * y[i];
    magnitudes[cols - 1] += abs(last * y[i]);
    squares[cols - 1] += last * last;
  }
}

/** What each addition rounds away is collected in `errors`. Without `rowStart` the matrix is dense. */
export function compensatedSums(
  rows: i32,
  cols: i32,
  rowStart: Ints,
  column: Ints,
  values: Floats,
  y: Floats,
  sums: Floats,
  errors: Floats,
): void {
  const isDense = changetype<usize>(rowStart) === 0;
  for (let i = 0; i < rows; i++) {
    const factor = y[i];
    if (factor === 0) continue;
    const start = isDense ? i * cols : rowStart[i];
    for (let k = start, end = isDense ? start + cols : rowStart[i + 1]; k < end; k++) {
      const j = isDense ? k - start : column[k];
      const term = values[k] * factor;
      const sum = sums[j] + term;
      const part = sum - sums[j];
      errors[j] += sums[j] - (sum - part) + (term - part);
      sums[j] = sum;
    }
  }
}
