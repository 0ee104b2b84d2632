// Small pieces that the kernels share. The compiler inlines all of them. T is f64 or f32.

/** `a * b + c` in each lane, in one instruction in the build for hosts that have it. */
export function multiplyAdd<T = f64>(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? v128.relaxed_madd<T>(a, b, c) : v128.add<T>(v128.mul<T>(a, b), c);
}

export function lanes<T>(): i32 {
  return 16 / sizeof<T>();
}

export function sumLanes<T = f64>(v: v128): f64 {
  if (sizeof<T>() === 8) return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
  return f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1) + f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3);
}

/** The address of entry `index` of an array. */
export function at<T = f64>(array: usize, index: i32): usize {
  return array + ((index as usize) << alignof<T>());
}

export function read<T = f64>(array: usize, index: i32): f64 {
  return load<T>(at<T>(array, index)) as f64;
}

export function write<T = f64>(array: usize, index: i32, value: f64): void {
  store<T>(at<T>(array, index), value as T);
}

export function increase<T = f64>(array: usize, index: i32, amount: f64): void {
  write<T>(array, index, read<T>(array, index) + amount);
}

/** Without the branches that `max` takes for the sake of NaN. */
export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}
