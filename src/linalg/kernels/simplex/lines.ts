import { allocateFloats, Floats } from '../parts/floats';
import { at, multiplyAdd } from '../parts/simd';
import { accumulate, advance, allocate, allocateRecord, Ints, zeros } from '../sparse/ints';
import { charge } from './effort';
import { addMarked, NEGLIGIBLE, SparseVector } from './sparse-vector';

/** The rows or the columns of a sparse matrix. Line k has the entries from `start[k]` up to `start[k + 1]`. */
@unmanaged
export class Lines {
  start: Ints;
  index: Ints;
  value: Floats;
  count: i32;
  /** For entries. */
  room: i32;

  static create(mostLines: i32, room: i32): Lines {
    const lines = allocateRecord<Lines>();
    lines.start = zeros(mostLines + 2);
    lines.index = allocate(room);
    lines.value = allocateFloats(room);
    lines.room = room;
    return lines;
  }

  get entries(): i32 {
    return this.start[this.count];
  }

  /** Begins a line after the others. */
  open(): void {
    this.count++;
    this.start[this.count] = this.start[this.count - 1];
  }

  /** Onto the last line. */
  push(index: i32, value: f64): void {
    const entry = advance(this.start, this.count);
    this.index[entry] = index;
    this.value[entry] = value;
  }

  /** A new line, which holds `factor` times the listed entries. */
  append(vector: SparseVector, factor: f64): void {
    this.open();
    for (let k = 0; k < vector.count; k++) this.push(vector.indices[k], factor * vector.values[vector.indices[k]]);
  }

  /** Makes these the `count` lines that cross the other's. */
  transpose(other: Lines, count: i32): void {
    const start = this.start.clear(count + 2);
    const index = this.index;
    const value = this.value;
    const crossed = other.index;
    for (let entry = 0, end = other.entries; entry < end; entry++) start[crossed[entry] + 2] += 1;
    accumulate(start, count + 1);
    for (let line = 0, entry = 0; line < other.count; line++) {
      for (const end = other.start[line + 1]; entry < end; entry++) {
        const place = advance(start, crossed[entry] + 1);
        index[place] = line;
        value[place] = other.value[entry];
      }
    }
    this.count = count;
    charge(count + 3 * other.entries);
  }

  dot(line: i32, values: Floats): f64 {
    const index = this.index;
    const value = this.value;
    let sum: f64 = 0;
    for (let entry = this.start[line], end = this.start[line + 1]; entry < end; entry++)
      sum += value[entry] * values[index[entry]];
    return sum;
  }

  /** `vector += factor * line`. Returns the line's length. */
  @inline
  addTo(vector: SparseVector, factor: f64, line: i32): i32 {
    const values = vector.values;
    const marks = vector.marks;
    const index = this.index;
    const value = this.value;
    const from = this.start[line];
    const end = this.start[line + 1];
    for (let entry = from; entry < end; entry++) addMarked(values, marks, index[entry], factor * value[entry]);
    return end - from;
  }

  /** The same, where the caller sees to the marks. It is the hottest loop, and so takes two entries at a time. */
  @inline
  addUnmarked(values: Floats, factor: f64, line: i32): i32 {
    const from = this.start[line];
    const length = this.start[line + 1] - from;
    const target = changetype<usize>(values);
    const factors = f64x2.splat(factor);
    let index = changetype<usize>(this.index.from(from));
    let value = at(changetype<usize>(this.value), from);
    for (const end = at(value, length & -2); value < end; value += 16, index += 8) {
      const first = at(target, load<i32>(index));
      const second = at(target, load<i32>(index, 4));
      const sums = multiplyAdd(v128.load(value), factors, v128.load64_lane(second, v128.load64_zero(first), 1));
      v128.store64_lane(first, sums, 0);
      v128.store64_lane(second, sums, 1);
    }
    if (length & 1) values[load<i32>(index)] += factor * load<f64>(value);
    return length;
  }

  /**
   * Solves in place with the triangular matrix whose columns these are, apart from the diagonal. The lines hold only
   * later indices, and the vector's entries past the last line are left alone.
   */
  solveForwards(inverseDiagonal: Floats, vector: SparseVector): void {
    const marks = vector.marks;
    const count = this.count;
    let touched = 0;
    let word = 0;
    vector.count = 0;
    for (; 32 * word < count; word++) {
      for (let bits = marks[word]; bits !== 0;) {
        const bit = ctz(bits);
        const line = 32 * word + bit;
        if (line >= count) break;
        if (touched > count - line) {
          charge(touched);
          return this.substituteAll(inverseDiagonal, vector, line, count, 1);
        }
        touched += this.substitute(inverseDiagonal, vector, line);
        bits = marks[word] & (-2 << bit);
      }
    }
    charge(word + touched);
  }

  /** The same, where the lines hold only earlier indices. */
  solveBackwards(inverseDiagonal: Floats, vector: SparseVector): void {
    const marks = vector.marks;
    let touched = 0;
    let word = (this.count - 1) >> 5;
    vector.count = 0;
    for (; word >= 0; word--) {
      for (let bits = marks[word]; bits !== 0;) {
        const bit = 31 - clz(bits);
        const line = 32 * word + bit;
        if (touched > line) {
          charge(touched);
          return this.substituteAll(inverseDiagonal, vector, line, -1, -1);
        }
        touched += this.substitute(inverseDiagonal, vector, line);
        bits = marks[word] & ((1 << bit) - 1);
      }
    }
    charge((this.count >> 5) - word + touched);
  }

  @inline
  private substitute(inverseDiagonal: Floats, vector: SparseVector, line: i32): i32 {
    const known = vector.settle(line, inverseDiagonal[line]);
    return known === 0 ? 2 : 4 + this.addTo(vector, -known, line);
  }

  /** Once a solve has touched more entries than it has lines left, marking costs more than looking at them all. */
  private substituteAll(inverseDiagonal: Floats, vector: SparseVector, from: i32, end: i32, step: i32): void {
    const values = vector.values;
    const marks = vector.marks;
    const indices = vector.indices;
    let count = vector.count;
    let touched = abs(end - from);
    for (let line = from; line !== end; line += step) {
      if (values[line] === 0) continue;
      const known = values[line] * inverseDiagonal[line];
      if (!(abs(known) > NEGLIGIBLE)) {
        values[line] = 0;
        continue;
      }
      values[line] = known;
      indices[count++] = line;
      marks[line >> 5] |= 1 << line;
      touched += 4 + this.addUnmarked(values, -known, line);
    }
    vector.count = count;
    charge(touched >> 1);
  }
}
