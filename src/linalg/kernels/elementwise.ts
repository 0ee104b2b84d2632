// Entry-by-entry work on vectors of doubles. A result may be stored over an operand.
import { at, multiplyAdd, read, sumLanes, write } from './parts/simd';

/** `out = a u + b v` */
export function combine(out: usize, a: f64, u: usize, b: f64, v: usize, count: i32): void {
  const aa = f64x2.splat(a);
  const bb = f64x2.splat(b);
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    v128.store(at(out, i), multiplyAdd(v128.load(at(u, i)), aa, f64x2.mul(v128.load(at(v, i)), bb)));
  }
  if (i < count) write(out, i, a * read(u, i) + b * read(v, i));
}

/** `out[i] = u[i] * v[i]` */
export function multiplyEach(out: usize, u: usize, v: usize, count: i32): void {
  let i = 0;
  for (; i + 2 <= count; i += 2) v128.store(at(out, i), f64x2.mul(v128.load(at(u, i)), v128.load(at(v, i))));
  if (i < count) write(out, i, read(u, i) * read(v, i));
}

/** NaN if any entry is. */
export function largestMagnitude(v: usize, count: i32): f64 {
  let largest = f64x2.splat(0);
  // The quick maximum passes over NaN, so a sum is kept beside it.
  let total = largest;
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    const pair = f64x2.abs(v128.load(at(v, i)));
    largest = f64x2.pmax(largest, pair);
    total = f64x2.add(total, pair);
  }
  if (isNaN(sumLanes(total))) return NaN;
  const last = i < count ? abs(read(v, i)) : 0;
  return max(last, max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)));
}

export function totalMagnitude(v: usize, count: i32): f64 {
  let total = f64x2.splat(0);
  let i = 0;
  for (; i + 2 <= count; i += 2) total = f64x2.add(total, f64x2.abs(v128.load(at(v, i))));
  return sumLanes(total) + (i < count ? abs(read(v, i)) : 0);
}

/** `out[i] += u[i] * v[i]` */
export function addEachProduct(out: usize, u: usize, v: usize, count: i32): void {
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    v128.store(at(out, i), multiplyAdd(v128.load(at(u, i)), v128.load(at(v, i)), v128.load(at(out, i))));
  }
  if (i < count) write(out, i, read(out, i) + read(u, i) * read(v, i));
}

export function invertNonzeros(v: usize, count: i32): void {
  for (let i = 0; i < count; i++) if (read(v, i) !== 0) write(v, i, 1 / read(v, i));
}
