import type { SparseMatrix } from '../../core/matrix';
import type { BlockTable } from '../../linalg/block-table';

/** The constraints in breadth-first order. Two that share a variable lie in the same level or in neighbouring ones. */
export interface Levels {
  /** Indices of blocks. Level k is from `start[k]` up to `start[k + 1]`. */
  readonly order: Int32Array;
  readonly start: readonly number[];
}

/** A bound ties nothing together, so it goes with the first constraint that has its variable. */
export function levelsOf(A: SparseMatrix, table: BlockTable): Levels {
  const { rowStart, column } = A;
  const { count: blocks, start: firstRow } = table;
  const columns = blocksByColumn(A, table);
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
          for (let at = columns.start[col]; at < columns.start[col + 1]; at++) {
            const other = columns.blocks[at];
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

/** The blocks that have column j are those from `start[j]` up to `start[j + 1]`. */
function blocksByColumn(
  { cols, rowStart, column }: SparseMatrix,
  table: BlockTable,
): Record<'start' | 'blocks', Int32Array> {
  const [start, blocks] = [new Int32Array(cols + 1), new Int32Array(column.length)];
  for (let k = 0; k < column.length; k++) start[column[k] + 1]++;
  for (let j = 0; j < cols; j++) start[j + 1] += start[j];
  const next = start.slice(0, cols);
  for (let block = 0, k = 0; block < table.count; block++) {
    for (const end = rowStart[table.start[block + 1]]; k < end; k++) blocks[next[column[k]]++] = block;
  }
  return { start, blocks };
}
