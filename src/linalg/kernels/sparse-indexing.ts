import { at } from './parts/simd';
import { Ints } from './sparse/ints';

/** `target[i] = source[index[i]]` */
export function sparseGather(target: usize, source: usize, index: usize, count: i32): void {
  for (const end = at(target, count); target < end; target += 8, index += 4) {
    store<f64>(target, load<f64>(at(source, load<i32>(index))));
  }
}

/** `target[index[i]] = source[i]` */
export function sparseScatter(target: usize, index: usize, source: usize, count: i32): void {
  for (const end = at(source, count); source < end; source += 8, index += 4) {
    store<f64>(at(target, load<i32>(index)), load<f64>(source));
  }
}

/** Numbers the listed nodes from `first` on. */
export function numberInOrder(numbers: Ints, order: Ints, count: i32, first: i32): void {
  for (let k = 0; k < count; k++) numbers[order[k]] = first + k;
}

/** In place. The indices below `mapped` go through the map, and the others are counted on from `first`. */
export function renumber(indices: Ints, count: i32, map: Ints, mapped: i32, first: i32): void {
  for (let k = 0; k < count; k++) indices[k] = indices[k] < mapped ? map[indices[k]] : first + indices[k] - mapped;
}
