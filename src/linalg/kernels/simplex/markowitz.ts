// Gaussian elimination of a basis, with Markowitz's choice of pivots among those that are large enough.
import { Floats, zeroFloats } from '../parts/floats';
import { BucketQueue } from '../sparse/bucket-queue';
import { allocate, allocateRecord, Ints, zeros } from '../sparse/ints';
import { charge, effort } from './effort';
import { Lines } from './lines';
import { Pool } from './pool';

/** A pivot is at least this share of its column's largest entry. */
const THRESHOLD: f64 = 0.1;
const LEAST_PIVOT: f64 = 1e-11;
/** The search ends when so many lines have had a pivot to offer. */
const LINES_SEARCHED = 4;

/** Each pivot takes the next position. The basis is `L U`, with its rows and its variables in the order of those. */
@unmanaged
export class Elimination {
  /** By position. */
  rowAt: Ints;
  variableAt: Ints;
  inversePivots: Floats;
  /** By row. */
  positionOfRow: Ints;
  /** Without their diagonals, and indexed by position. That of L is all ones. */
  lowerByColumn: Lines;
  upperByColumn: Lines;

  private size: i32;
  private done: i32;
  /** What is left to eliminate. Column k is that of `variables[k]`. Only the columns hold values. */
  private variables: Ints;
  private columns: Pool;
  private rows: Pool;
  private columnsByLength: BucketQueue;
  private rowsByLength: BucketQueue;
  /** By row, for the pivot's column. */
  private multipliers: Floats;
  private isUpdated: Ints;
  private columnAt: Ints;
  private pivotRow: i32;
  private pivotColumn: i32;
  private leastFill: f64;

  /** `positions` counts those that updates will add. */
  static create(size: i32, positions: i32, room: i32): Elimination {
    const made = allocateRecord<Elimination>();
    made.size = size;
    made.rowAt = allocate(size);
    made.variableAt = allocate(positions);
    made.inversePivots = zeroFloats(positions);
    made.positionOfRow = allocate(size);
    made.lowerByColumn = Lines.create(size, room);
    made.upperByColumn = Lines.create(positions, room);
    made.variables = allocate(size);
    made.columns = Pool.create(size, room);
    made.rows = Pool.create(size, room);
    made.columnsByLength = BucketQueue.create(size, size);
    made.rowsByLength = BucketQueue.create(size, size);
    made.multipliers = zeroFloats(size);
    made.isUpdated = zeros(size);
    made.columnAt = allocate(size);
    return made;
  }

  /**
   * `matrix` has the columns of `[A -I]`, and `basic` the variables. It fails where the basis is singular, the factor
   * has no room, or the effort passes `mostEffort`.
   */
  run(matrix: Lines, basic: Ints, mostEffort: f64): bool {
    const count = this.load(matrix, basic);
    let isSound = true;
    while (isSound && this.done < this.size) isSound = this.choosePivot() && this.eliminate() && effort() < mostEffort;
    for (let k = 0; !isSound && k < this.size; k++) {
      this.columnsByLength.remove(k);
      this.rowsByLength.remove(k);
      this.multipliers[k] = 0;
    }
    return isSound && this.collect(matrix, this.size - count);
  }

  /** A slack is a pivot as it stands. Returns how many other columns there are. */
  private load(matrix: Lines, basic: Ints): i32 {
    const size = this.size;
    const positionOfRow = this.positionOfRow;
    const columns = this.columns;
    const rows = this.rows;
    memory.fill(changetype<usize>(positionOfRow), 0xff, 4 * size);
    this.done = this.lowerByColumn.count = this.upperByColumn.count = 0;
    let count = 0;
    for (let k = 0, firstSlack = matrix.count - size; k < size; k++) {
      if (basic[k] < firstSlack) this.variables[count++] = basic[k];
      else this.place(basic[k] - firstSlack, basic[k], -1);
    }
    columns.clear();
    rows.clear();
    const lengths = rows.length.clear(size);
    for (let k = 0; k < count; k++) {
      const from = matrix.start[this.variables[k]];
      const end = matrix.start[this.variables[k] + 1];
      columns.open(k, end - from);
      for (let at = from; at < end; at++) {
        const row = matrix.index[at];
        if (positionOfRow[row] >= 0) continue;
        columns.push(k, row, matrix.value[at]);
        lengths[row] += 1;
      }
      this.columnsByLength.insert(k, columns.length[k]);
      charge(8 + 3 * (end - from));
    }
    for (let row = 0; row < size; row++) {
      if (positionOfRow[row] >= 0) continue;
      this.rowsByLength.insert(row, lengths[row]);
      rows.open(row, lengths[row]);
    }
    for (let k = 0; k < count; k++) {
      for (let at = columns.from[k], end = at + columns.length[k]; at < end; at++) rows.push(columns.index[at], k, 0);
    }
    charge(4 * size);
    return count;
  }

  private place(row: i32, variable: i32, pivot: f64): void {
    const position = this.done++;
    this.rowAt[position] = row;
    this.variableAt[position] = variable;
    this.inversePivots[position] = 1 / pivot;
    this.positionOfRow[row] = position;
    this.lowerByColumn.open();
  }

  private choosePivot(): bool {
    const size = this.size;
    const columns = this.columns;
    const rows = this.rows;
    this.leastFill = Infinity;
    for (let length = 1, searched = 0; length <= size - this.done; length++) {
      const fillBound = <f64>(length - 1) * <f64>(length - 1);
      for (let k = this.columnsByLength.first(length); k < size; k = this.columnsByLength.after(k)) {
        const least = THRESHOLD * columns.largest(k);
        for (let at = columns.from[k], end = at + length; at < end; at++) {
          this.consider(columns.index[at], k, abs(columns.value[at]), least);
        }
        charge(2 * length);
        if (this.leastFill <= fillBound || (this.leastFill < Infinity && ++searched >= LINES_SEARCHED)) return true;
      }
      for (let row = this.rowsByLength.first(length); row < size; row = this.rowsByLength.after(row)) {
        for (let at = rows.from[row], end = at + length; at < end; at++) {
          const k = rows.index[at];
          // A row of one entry alters no other, so any size will do.
          const least = length === 1 ? 0 : THRESHOLD * columns.largest(k);
          this.consider(row, k, abs(columns.value[columns.find(k, row)]), least);
          charge(2 * columns.length[k]);
        }
        if (this.leastFill <= fillBound || (this.leastFill < Infinity && ++searched >= LINES_SEARCHED)) return true;
      }
    }
    return this.leastFill < Infinity;
  }

  private consider(row: i32, column: i32, magnitude: f64, least: f64): void {
    const fill = <f64>(this.rows.length[row] - 1) * <f64>(this.columns.length[column] - 1);
    if (fill >= this.leastFill || !(magnitude >= least && magnitude > LEAST_PIVOT)) return;
    this.leastFill = fill;
    this.pivotRow = row;
    this.pivotColumn = column;
  }

  /** The pivot's row is left in `rows`, with its values: it is a row of U. */
  private eliminate(): bool {
    const columns = this.columns;
    const rows = this.rows;
    const lower = this.lowerByColumn;
    const row = this.pivotRow;
    const column = this.pivotColumn;
    const pivot = columns.take(column, row);
    rows.take(row, column);
    if (lower.entries + columns.length[column] > lower.room) return false;
    this.columnsByLength.remove(column);
    this.rowsByLength.remove(row);
    this.columnAt[this.done] = column;
    this.place(row, this.variables[column], pivot);

    const first = lower.entries;
    for (let at = columns.from[column], end = at + columns.length[column]; at < end; at++) {
      const other = columns.index[at];
      rows.take(other, column);
      lower.push(other, (this.multipliers[other] = columns.value[at] / pivot));
      charge(6 + (rows.length[other] >> 1));
    }
    for (let at = rows.from[row], end = at + rows.length[row]; at < end; at++) {
      const k = rows.index[at];
      rows.value[at] = columns.take(k, row);
      if (first < lower.entries && !this.subtractFrom(k, rows.value[at], first)) return false;
      this.columnsByLength.remove(k);
      this.columnsByLength.insert(k, columns.length[k]);
      charge(6 + (columns.length[k] >> 1));
    }
    for (let at = first; at < lower.entries; at++) {
      const other = lower.index[at];
      this.multipliers[other] = 0;
      this.rowsByLength.remove(other);
      this.rowsByLength.insert(other, rows.length[other]);
    }
    return true;
  }

  /** Subtracts `factor` times the latest column of L, which begins at `first`. */
  private subtractFrom(column: i32, factor: f64, first: i32): bool {
    const columns = this.columns;
    const lower = this.lowerByColumn;
    const multipliers = this.multipliers;
    const isUpdated = this.isUpdated;
    const index = columns.index;
    const value = columns.value;
    const end = lower.entries;
    for (let at = first; at < end; at++) isUpdated[lower.index[at]] = 0;
    for (let at = columns.from[column], last = at + columns.length[column]; at < last; at++) {
      value[at] -= factor * multipliers[index[at]];
      isUpdated[index[at]] = 1;
    }
    for (let at = first; at < end; at++) {
      const row = lower.index[at];
      if (isUpdated[row]) continue;
      if (!columns.reserveOne(column) || !this.rows.reserveOne(row)) return false;
      columns.push(column, row, -factor * lower.value[at]);
      this.rows.push(row, column, 0);
    }
    charge(columns.length[column] + 2 * (end - first));
    return true;
  }

  /** Numbers L by position, and gathers U: the slacks' rows from the matrix, and the others from the elimination. */
  private collect(matrix: Lines, slacks: i32): bool {
    const columns = this.columns;
    const rows = this.rows;
    const lower = this.lowerByColumn;
    const upper = this.upperByColumn;
    const positionOfRow = this.positionOfRow;
    for (let at = 0; at < lower.entries; at++) lower.index[at] = positionOfRow[lower.index[at]];
    // The elimination keeps U by rows, so each column's entries have to be counted.
    const counts = this.isUpdated.clear(this.size);
    for (let position = slacks; position < this.size; position++) {
      const row = this.rowAt[position];
      for (let at = rows.from[row], end = at + rows.length[row]; at < end; at++) counts[rows.index[at]] += 1;
    }
    const next = columns.from;
    for (let position = 0; position < this.size; position++) {
      upper.open();
      if (position < slacks) continue;
      const variable = this.variableAt[position];
      const column = this.columnAt[position];
      const end = matrix.start[variable + 1];
      if (upper.entries + end - matrix.start[variable] + counts[column] > upper.room) return false;
      for (let at = matrix.start[variable]; at < end; at++) {
        if (positionOfRow[matrix.index[at]] < slacks) upper.push(positionOfRow[matrix.index[at]], matrix.value[at]);
      }
      next[column] = upper.entries;
      upper.start[upper.count] += counts[column];
    }
    for (let position = slacks; position < this.size; position++) {
      const row = this.rowAt[position];
      for (let at = rows.from[row], end = at + rows.length[row]; at < end; at++) {
        const place = next[rows.index[at]];
        next[rows.index[at]] = place + 1;
        upper.index[place] = position;
        upper.value[place] = rows.value[at];
      }
    }
    charge(2 * this.size + 3 * upper.entries + lower.entries);
    return true;
  }
}
