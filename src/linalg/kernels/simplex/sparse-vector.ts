import { Floats, zeroFloats } from '../parts/floats';
import { allocate, allocateRecord, Ints, zeros } from '../sparse/ints';
import { charge } from './effort';

/** In scaled units, an entry this small is what is left of a cancellation. */
export const NEGLIGIBLE: f64 = 1e-14;

/**
 * A vector with a mark, one bit, on each entry that may not be 0. Going through the marks gives the nonzeros in order,
 * those that appear on the way included, so a triangular solve needs no search of its graph.
 */
@unmanaged
export class SparseVector {
  values: Floats;
  marks: Ints;
  words: i32;
  /** The nonzeros, as of the latest `list` or solve. */
  indices: Ints;
  count: i32;

  static create(length: i32): SparseVector {
    const vector = allocateRecord<SparseVector>();
    vector.words = (length + 31) >> 5;
    vector.values = zeroFloats(32 * vector.words);
    vector.marks = zeros(vector.words);
    vector.indices = allocate(length);
    return vector;
  }

  add(index: i32, amount: f64): void {
    addMarked(this.values, this.marks, index, amount);
  }

  /** Multiplies the entry by `factor`, and lists it or makes it 0. */
  @inline
  settle(index: i32, factor: f64): f64 {
    const value = this.values[index] * factor;
    if (abs(value) > NEGLIGIBLE) {
      this.indices[this.count++] = index;
      return (this.values[index] = value);
    }
    this.marks[index >> 5] &= ~(1 << index);
    return (this.values[index] = 0);
  }

  clear(): SparseVector {
    const values = this.values;
    const marks = this.marks;
    for (let word = 0, words = this.words; word < words; word++) {
      if (marks[word] === 0) continue;
      const block = changetype<usize>(values) + 256 * word;
      for (let offset = 0; offset < 256; offset += 64) {
        v128.store(block + offset, f64x2.splat(0));
        v128.store(block + offset, f64x2.splat(0), 16);
        v128.store(block + offset, f64x2.splat(0), 32);
        v128.store(block + offset, f64x2.splat(0), 48);
      }
    }
    marks.clear(this.words);
    this.count = 0;
    return this;
  }

  /** Returns the count. */
  list(): i32 {
    const values = this.values;
    const marks = this.marks;
    const indices = this.indices;
    let count = 0;
    for (let word = 0, words = this.words; word < words; word++) {
      for (let bits = marks[word]; bits !== 0; bits &= bits - 1) {
        const index = 32 * word + ctz(bits);
        indices[count] = index;
        count += i32(abs(values[index]) > NEGLIGIBLE);
      }
    }
    charge(this.words + count);
    return (this.count = count);
  }

  /** Brings the largest entry to 1, so that `NEGLIGIBLE` is a share of it. Returns the divisor. */
  normalise(): f64 {
    const values = this.values;
    const marks = this.marks;
    let largest: f64 = 0;
    for (let word = 0, words = this.words; word < words; word++) {
      for (let bits = marks[word]; bits !== 0; bits &= bits - 1)
        largest = max(largest, abs(values[32 * word + ctz(bits)]));
    }
    for (let word = 0, words = this.words; word < words && largest > 0; word++) {
      for (let bits = marks[word]; bits !== 0; bits &= bits - 1) values[32 * word + ctz(bits)] /= largest;
    }
    return largest;
  }

  squaredNorm(): f64 {
    const values = this.values;
    const indices = this.indices;
    let sum: f64 = 0;
    for (let k = 0, count = this.count; k < count; k++) sum += values[indices[k]] * values[indices[k]];
    return sum;
  }
}

export function addMarked(values: Floats, marks: Ints, index: i32, amount: f64): void {
  values[index] += amount;
  marks[index >> 5] |= 1 << index;
}
