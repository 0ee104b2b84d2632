// The loops that order moves, and look for faint, fading and tied ones.
import { ChangedReals, Indices, NewIndices, Reals } from '../parts/lists';

export function hasMoveBelow(r: Reals, size: f64): bool {
  for (let i = 0; i < r.length; i++) if (r[i] !== 0 && abs(r[i]) < size) return true;
  return false;
}

/** Whether a move below `size` differs by half of itself from its earlier value. */
export function hasFadingMove(r: Reals, earlier: Reals, size: f64): bool {
  for (let i = 0; i < r.length; i++) {
    if (r[i] !== 0 && abs(r[i]) < size && !(abs(earlier[i] - r[i]) < abs(r[i]) / 2)) return true;
  }
  return false;
}

/** Whether some move would change by `share` of itself or more. */
export function hasShiftingMove(r: Reals, shift: Reals, share: f64): bool {
  for (let i = 0; i < r.length; i++) if (r[i] !== 0 && !(abs(shift[i]) < share * abs(r[i]))) return true;
  return false;
}

/** Multiplies the curvature of each move below `size` by `factor`, and returns how many of those are not 0. */
export function penaliseMoves(sizes: Reals, variables: Indices, size: f64, factor: f64, curvature: ChangedReals): i32 {
  let count = 0;
  for (let k = 0; k < sizes.length; k++) {
    if (!(abs(sizes[k]) < size)) continue;
    curvature[variables[k]] *= factor;
    if (sizes[k] !== 0) count++;
  }
  return count;
}

/** Each key has its row in the low half and its size's bits, inverted, in the high. That sorts without a comparator. */
export function writeSizeKeys(rows: Indices, r: Reals, unit: f64, halves: NewIndices): void {
  for (let k = 0; k < rows.length; k++) {
    halves[2 * k] = rows[k];
    halves[2 * k + 1] = ~reinterpret<i32>(<f32>abs(r[rows[k]] * unit));
  }
}
