import type { BlockTable } from '../../core/cones';
import { type SparseMatrix, transpose } from '../../core/matrix';

/** The constraints in breadth-first order. Two that share a variable lie in the same level or in neighbouring ones. */
export interface Levels {
  /** Indices of blocks. Level k is from `start[k]` up to `start[k + 1]`. */
  readonly order: Int32Array;
  readonly start: readonly number[];
}

/** A bound ties nothing together, so it goes with the first constraint that has its variable. */
export function levelsOf(A: SparseMatrix, { count: blocks, start: firstRow }: BlockTable): Levels {
  const { rowStart, column } = A;
  const columns = transpose(A);
  const blockOf = new Int32Array(A.rows);
  for (let k = 0; k < blocks; k++) for (let i = firstRow[k]; i < firstRow[k + 1]; i++) blockOf[i] = k;
  const [isQueued, isReached] = [new Uint8Array(blocks), new Uint8Array(A.cols)];
  const order = new Int32Array(blocks);
  const start = [0];
  let count = 0;
  for (let seed = 0; seed < blocks; seed++) {
    if (isQueued[seed]) continue;
    isQueued[seed] = 1;
    for (let level = [seed], next: number[] = []; level.length > 0; [level, next] = [next, []]) {
      for (const block of level) {
        order[count++] = block;
        for (let k = rowStart[firstRow[block]]; k < rowStart[firstRow[block + 1]]; k++) {
          const col = column[k];
          if (isReached[col]) continue;
          isReached[col] = 1;
          for (let at = columns.rowStart[col]; at < columns.rowStart[col + 1]; at++) {
            const other = blockOf[columns.column[at]];
            if (isQueued[other]) continue;
            isQueued[other] = 1;
            if (rowStart[firstRow[other + 1]] - rowStart[firstRow[other]] === 1) order[count++] = other;
            else next.push(other);
          }
        }
      }
      start.push(count);
    }
  }
  return { order, start };
}
