import { allocateFloats, Floats } from '../parts/floats';
import { allocate, allocateRecord, Ints } from '../sparse/ints';

/** Lines that grow and shrink, in any order within each. One that outgrows its place moves to the end. */
@unmanaged
export class Pool {
  from: Ints;
  length: Ints;
  index: Ints;
  value: Floats;
  private limit: Ints;
  private used: i32;
  private room: i32;

  static create(lines: i32, room: i32): Pool {
    const pool = allocateRecord<Pool>();
    pool.from = allocate(lines);
    pool.length = allocate(lines);
    pool.limit = allocate(lines);
    pool.index = allocate(room);
    pool.value = allocateFloats(room);
    pool.room = room;
    return pool;
  }

  clear(): void {
    this.used = 0;
  }

  /** Makes the line empty, with a place for so many entries. */
  open(line: i32, entries: i32): void {
    this.from[line] = this.used;
    this.length[line] = 0;
    this.limit[line] = this.used += entries;
  }

  /** Says whether there is a place for one more entry. */
  reserveOne(line: i32): bool {
    const from = this.from[line];
    const length = this.length[line];
    if (from + length < this.limit[line]) return true;
    const wanted = length + (length >> 1) + 3;
    if (this.used + wanted > this.room) return false;
    this.open(line, wanted);
    for (let at = from; at < from + length; at++) this.push(line, this.index[at], this.value[at]);
    return true;
  }

  @inline
  push(line: i32, index: i32, value: f64): void {
    const at = this.from[line] + this.length[line];
    this.length[line] += 1;
    this.index[at] = index;
    this.value[at] = value;
  }

  /** The line must have that index. */
  find(line: i32, index: i32): i32 {
    const indices = this.index;
    let at = this.from[line];
    while (indices[at] !== index) at++;
    return at;
  }

  /** Removes the entry, and returns its value. */
  take(line: i32, index: i32): f64 {
    const at = this.find(line, index);
    const value = this.value[at];
    this.length[line] -= 1;
    const last = this.from[line] + this.length[line];
    this.index[at] = this.index[last];
    this.value[at] = this.value[last];
    return value;
  }

  largest(line: i32): f64 {
    const value = this.value;
    let largest: f64 = 0;
    for (let at = this.from[line], end = at + this.length[line]; at < end; at++) {
      if (abs(value[at]) > largest) largest = abs(value[at]);
    }
    return largest;
  }
}
