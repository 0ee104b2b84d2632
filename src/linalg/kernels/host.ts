// What the loader needs to know of the module. This file is also compiled alone, as a quick probe of the host.
import { multiplyAdd } from './parts/simd';

/** Everything below this address is the kernels' own scratch space. */
export function firstFreeByte(): usize {
  return __heap_base;
}

export function probeMultiplyAdd(a: f64, b: f64, c: f64): f64 {
  return f64x2.extract_lane(multiplyAdd(f64x2.splat(a), f64x2.splat(b), f64x2.splat(c)), 0);
}
