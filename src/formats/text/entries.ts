import { NumberList } from '../../core/number-list';

/** The entries of a matrix as a file lists them, each with the offset of its line. */
export class Entries {
  readonly row = new NumberList<Int32Array>(Int32Array);
  readonly col = new NumberList<Int32Array>(Int32Array);
  readonly value = new NumberList<Float64Array>(Float64Array);
  readonly offset = new NumberList<Int32Array>(Int32Array);

  get length(): number {
    return this.row.length;
  }

  add(row: number, col: number, value: number, offset: number): void {
    this.row.push(row);
    this.col.push(col);
    this.value.push(value);
    this.offset.push(offset);
  }

  /** The offsets of two entries at one position, in the order of the file, if there are such. Takes linear time. */
  findRepeat(rows: number, cols: number): [first: number, second: number] | undefined {
    const [row, col, offset] = [this.row.view(), this.col.view(), this.offset.view()];
    // Each row's entries are chained from last to first. Links count from 1, so that 0 ends a chain.
    const lastInRow = new Int32Array(rows);
    const before = new Int32Array(row.length);
    for (let k = 0; k < row.length; k++) {
      before[k] = lastInRow[row[k]];
      lastInRow[row[k]] = k + 1;
    }
    const seenInCol = new Int32Array(cols).fill(-1);
    for (let i = 0; i < rows; i++) {
      for (let k = lastInRow[i] - 1; k >= 0; k = before[k] - 1) {
        const later = seenInCol[col[k]];
        if (later >= 0 && row[later] === i) return [offset[k], offset[later]];
        seenInCol[col[k]] = k;
      }
    }
    return undefined;
  }
}
