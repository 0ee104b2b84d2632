// The geometry of src/core/cones, for the passes. Here a block is its rows and its number of heads: none for an
// equality, one for an inequality or a second-order cone, and two for a rotated cone.
import { Reals } from './lists';

export function largestIn(v: Reals, from: i32, to: i32): f64 {
  let largest: f64 = 0;
  for (let i = from; i < to; i++) largest = max(largest, abs(v[i]));
  return largest;
}

export function normIn(v: Reals, from: i32, to: i32): f64 {
  if (to - from === 1) return abs(v[from]);
  let squares: f64 = 0;
  for (let i = from; i < to; i++) squares += v[i] * v[i];
  return squares > 1e-280 && squares < 1e280 ? sqrt(squares) : rescaledNorm(v, from, to);
}

/** For where the squares have overflowed or vanished. */
function rescaledNorm(v: Reals, from: i32, to: i32): f64 {
  const largest = largestIn(v, from, to);
  if (largest === 0 || !isFinite(largest)) return largest;
  let sum: f64 = 0;
  for (let i = from; i < to; i++) sum += (v[i] / largest) * (v[i] / largest);
  return largest * sqrt(sum);
}

export function headOf(v: Reals, from: i32, heads: i32): f64 {
  return heads === 0 ? 0 : heads === 1 ? v[from] : (v[from] + v[from + 1]) * Math.SQRT1_2;
}

export function tailOf(v: Reals, from: i32, to: i32, heads: i32): f64 {
  const rest = from + heads < to ? normIn(v, from + heads, to) : 0;
  if (heads < 2) return rest;
  const skew = (v[from] - v[from + 1]) * Math.SQRT1_2;
  const squares = skew * skew + rest * rest;
  return squares > 1e-280 && squares < 1e280 ? sqrt(squares) : Math.hypot(skew, rest);
}

export function violationOf(v: Reals, from: i32, to: i32, heads: i32): f64 {
  if (to - from === 1) return heads === 1 && v[from] >= 0 ? 0 : abs(v[from]);
  return max(0, tailOf(v, from, to, heads) - headOf(v, from, heads));
}

/** Maps a rotated cone to a plain one, and back. */
export function rotate(v: Reals, from: i32): void {
  const sum = (v[from] + v[from + 1]) * Math.SQRT1_2;
  v[from + 1] = (v[from] - v[from + 1]) * Math.SQRT1_2;
  v[from] = sum;
}

/** Writes `v - P(v)` to the block's rows of `out`, which hold zeros. */
export function writeResidual(v: Reals, out: Reals, from: i32, to: i32, heads: i32): void {
  const head = headOf(v, from, heads);
  const tail = tailOf(v, from, to, heads);
  if (head >= tail) return;
  for (let i = from; i < to; i++) out[i] = v[i];
  if (heads === 0 || -head >= tail) return;
  if (heads === 2) rotate(out, from);
  const half = (tail - head) / 2;
  for (let i = from; i < to; i++) out[i] *= half / tail;
  if (abs(head) < tail) out[from] = -half;
  if (heads === 2) rotate(out, from);
}

/** Row i's term of `head^2 - tail^2`, for `v` times `unit`. One head is multiplied by itself, and two by each other. */
export function roomTerm(v: Reals, from: i32, heads: i32, i: i32, unit: f64): f64 {
  return v[i] * unit * (i < from + heads ? v[2 * from + heads - 1 - i] : -v[i]) * unit;
}

export function unitOf(v: Reals, from: i32, to: i32): f64 {
  const largest = largestIn(v, from, to);
  return largest > 0 ? 1 / largest : 1;
}

/** `head^2 - tail^2` as a share of its terms' magnitudes: negative outside the cone, and free of the block's units. */
export function relativeRoom(v: Reals, from: i32, to: i32, heads: i32): f64 {
  const unit = unitOf(v, from, to);
  let room: f64 = 0;
  let magnitude: f64 = 0;
  for (let i = from; i < to; i++) {
    const term = roomTerm(v, from, heads, i, unit);
    room += term;
    magnitude += abs(term);
  }
  return magnitude === 0 ? 0 : room / magnitude;
}
