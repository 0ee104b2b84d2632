// Arithmetic on whole vectors, by passes. For a few entries, such as one cone's, core/vector.ts is the quicker.
import { passes } from './passes';

function matching(u: Float64Array, v: Float64Array): Float64Array {
  if (v.length < u.length) throw new RangeError(`A vector of ${v.length} cannot go with one of ${u.length}`);
  return v;
}

export function innerProduct(u: Float64Array, v: Float64Array): number {
  return passes.innerProductOf(u, matching(u, v));
}

/** `|u|'|v|` */
export function absDot(u: Float64Array, v: Float64Array): number {
  return passes.absDotOf(u, matching(u, v));
}

/** NaN if any entry is. */
export function largestMagnitude(v: Float64Array): number {
  return passes.largestOf(v);
}

export function totalMagnitude(v: Float64Array): number {
  return passes.totalOf(v);
}

export function euclideanNorm(v: Float64Array): number {
  return passes.normOf(v);
}

/** `target += factor * v` */
export function addScaled(target: Float64Array, factor: number, v: Float64Array): void {
  passes.addMultiple(target, factor, matching(target, v));
}

export function scale(target: Float64Array, factor: number): void {
  passes.takeMultiple(target, factor, target);
}

export function scaled(v: Float64Array, factor: number): Float64Array {
  const out = new Float64Array(v.length);
  passes.takeMultiple(v, factor, out);
  return out;
}

export function difference(u: Float64Array, v: Float64Array): Float64Array {
  const out = u.slice();
  addScaled(out, -1, v);
  return out;
}

export function eachTimes(u: Float64Array, v: Float64Array): Float64Array {
  const out = new Float64Array(u.length);
  passes.takeProducts(u, matching(u, v), out);
  return out;
}

export function countNonzero(v: Float64Array): number {
  return passes.nonzerosIn(v);
}

export function nonzeroIndices(v: Float64Array): Int32Array {
  const indices = new Int32Array(countNonzero(v));
  passes.listNonzeros(v, indices);
  return indices;
}

export function consecutive(first: number, count: number): Int32Array {
  const indices = new Int32Array(count);
  passes.countFrom(first, indices);
  return indices;
}

/** For many of the values, since all are copied. */
export function gather<Values extends Float64Array | Int32Array | Int8Array>(
  values: Values,
  indices: Int32Array,
): Values {
  const out = new (values.constructor as new (length: number) => Values)(indices.length);
  if (values instanceof Float64Array) passes.gatherReals(values, indices, out as Float64Array);
  else if (values instanceof Int32Array) passes.gatherIndices(values, indices, out as Int32Array);
  else passes.gatherFlags(values, indices, out as Int8Array);
  return out;
}

/** The inverse of `gather`, with zeros elsewhere. */
export function spread(values: Float64Array, indices: Int32Array, length: number): Float64Array {
  const all = new Float64Array(length);
  passes.scatterReals(values, indices, all);
  return all;
}

/** What a pass lists, given room for so many indices. */
export function listed(most: number, list: (indices: Int32Array) => number): Int32Array {
  const indices = new Int32Array(most);
  return indices.subarray(0, list(indices));
}
