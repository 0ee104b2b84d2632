import { allocateFloats, Floats } from '../parts/floats';
import { accumulate, advance, allocate, allocateRecord, Ints, zeros } from '../sparse/ints';
import { charge } from './effort';
import { addMarked, SparseVector } from './sparse-vector';

/** Once a solve has touched so many entries for each line that is left, marking costs more than looking at them all. */
const DENSE_SHARE = 1;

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
    const at = advance(this.start, this.count);
    this.index[at] = index;
    this.value[at] = value;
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
    for (let at = 0, end = other.entries; at < end; at++) start[crossed[at] + 2] += 1;
    accumulate(start, count + 1);
    for (let line = 0, at = 0; line < other.count; line++) {
      for (const end = other.start[line + 1]; at < end; at++) {
        const place = advance(start, crossed[at] + 1);
        index[place] = line;
        value[place] = other.value[at];
      }
    }
    this.count = count;
    charge(count + 3 * other.entries);
  }

  dot(line: i32, values: Floats): f64 {
    const index = this.index;
    const value = this.value;
    let sum: f64 = 0;
    for (let at = this.start[line], end = this.start[line + 1]; at < end; at++) sum += value[at] * values[index[at]];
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
    for (let at = from; at < end; at++) addMarked(values, marks, index[at], factor * value[at]);
    return end - from;
  }

  /** The same, where the caller sees to the marks. */
  @inline
  addUnmarked(values: Floats, factor: f64, line: i32): i32 {
    const index = this.index;
    const value = this.value;
    const from = this.start[line];
    const end = this.start[line + 1];
    for (let at = from; at < end; at++) values[index[at]] += factor * value[at];
    return end - from;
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
    for (; 32 * word < count && touched <= DENSE_SHARE * (count - 32 * word); word++) {
      for (let bits = marks[word]; bits !== 0;) {
        const bit = ctz(bits);
        if (32 * word + bit >= count) break;
        touched += this.substitute(inverseDiagonal, vector, 32 * word + bit);
        bits = marks[word] & (-2 << bit);
      }
    }
    charge(word + touched);
    if (32 * word < count) this.substituteAll(inverseDiagonal, vector, 32 * word, count, 1);
  }

  /** The same, where the lines hold only earlier indices. */
  solveBackwards(inverseDiagonal: Floats, vector: SparseVector): void {
    const marks = vector.marks;
    let touched = 0;
    let word = (this.count - 1) >> 5;
    vector.count = 0;
    for (; word >= 0 && touched <= DENSE_SHARE * 32 * (word + 1); word--) {
      for (let bits = marks[word]; bits !== 0;) {
        const bit = 31 - clz(bits);
        touched += this.substitute(inverseDiagonal, vector, 32 * word + bit);
        bits = marks[word] & ((1 << bit) - 1);
      }
    }
    charge((this.count >> 5) - word + touched);
    if (word >= 0) this.substituteAll(inverseDiagonal, vector, 32 * word + 31, -1, -1);
  }

  @inline
  private substitute(inverseDiagonal: Floats, vector: SparseVector, line: i32): i32 {
    const known = vector.settle(line, inverseDiagonal[line]);
    return known === 0 ? 2 : 4 + this.addTo(vector, -known, line);
  }

  private substituteAll(inverseDiagonal: Floats, vector: SparseVector, from: i32, end: i32, step: i32): void {
    const values = vector.values;
    let touched = abs(end - from);
    for (let line = from; line !== end; line += step) {
      if (values[line] === 0) continue;
      const known = vector.settle(line, inverseDiagonal[line]);
      if (known === 0) continue;
      vector.marks[line >> 5] |= 1 << line;
      touched += 4 + this.addUnmarked(values, -known, line);
    }
    charge(touched >> 1);
  }
}
