import type { Block } from '../core/cones';
import type { SparseMatrix } from '../core/matrix';
import { norm2 } from '../core/vector';

/** `rows[i] * A[i][j] * cols[j]` is near 1 for the larger entries. All are powers of two, so scaling is exact. */
export interface Scales {
  /** One value for all rows of a block; 0 where the block has no entries. */
  readonly rows: Float64Array;
  readonly cols: Float64Array;
}

const MOST_PASSES = 6;
/** Entries this many binary digits below their neighbours count as no smaller: they are often rounding noise. */
const DEEPEST_LOG = -12;

const LIMITLESS = 1e8;

const bits = new DataView(new ArrayBuffer(8));
const POWERS = Float64Array.from({ length: 2048 }, (_, k) => 2 ** (k - 1023));

/** The nearest whole power, read off the number's exponent, which is several times as fast as a logarithm. */
function roundedLog(value: number): number {
  bits.setFloat64(0, value * Math.SQRT2, true);
  return ((bits.getUint16(6, true) >>> 4) & 0x7ff) - 1023;
}

export function powerOfTwo(value: number): number {
  return POWERS[roundedLog(value) + 1023];
}

/** Geometric scaling, after which each block's largest entry is brought to 1. */
export function balance(A: SparseMatrix, blocks: readonly Block[]): Scales {
  const { rowStart, column, values } = A;
  const logs = new Int16Array(values.length);
  for (let k = 0; k < values.length; k++) logs[k] = roundedLog(values[k]);
  const start = new Int32Array(blocks.length + 1);
  for (let g = 0; g < blocks.length; g++) start[g + 1] = rowStart[blocks[g].to];

  const colLog = columnLogs(logs, column, start, A.cols);
  const [rows, cols] = [new Float64Array(A.rows), new Float64Array(A.cols)];
  for (let j = 0; j < cols.length; j++) cols[j] = POWERS[1023 + Math.round(colLog[j])];
  for (let g = 0; g < blocks.length; g++) {
    let largest = 0;
    for (let k = start[g]; k < start[g + 1]; k++) largest = Math.max(largest, Math.abs(values[k]) * cols[column[k]]);
    if (largest > 0) for (let i = blocks[g].from; i < blocks[g].to; i++) rows[i] = 1 / powerOfTwo(largest);
  }
  return { rows, cols };
}

/** Centres the logarithms of each group of entries, and then of each column, until they settle. */
function columnLogs(logs: Int16Array, column: Int32Array, start: Int32Array, cols: number): Float64Array {
  const groupLog = new Float64Array(start.length - 1);
  const [colLog, colTotal, colCount] = [0, 1, 2].map(() => new Float64Array(cols));
  for (let pass = 0, moved = Infinity; pass < MOST_PASSES && moved > 1; pass++) {
    const deepest = pass < 2 ? -Infinity : DEEPEST_LOG;
    for (let g = 0; g < groupLog.length; g++) {
      const from = start[g];
      const to = start[g + 1];
      // A lone entry, such as a bound's, says nothing about its column's scale.
      if (to - from < 2) continue;
      const floor = deepest - groupLog[g];
      let total = 0;
      for (let k = from; k < to; k++) {
        const log = logs[k] + colLog[column[k]];
        total += log > floor ? log : floor;
      }
      const shift = (groupLog[g] = -total / (to - from));
      for (let k = from; k < to; k++) {
        const log = logs[k] + shift + colLog[column[k]];
        colTotal[column[k]] += log > deepest ? log : deepest;
        if (pass === 0) colCount[column[k]]++;
      }
    }
    moved = 0;
    for (let j = 0; j < cols; j++) {
      const change = colCount[j] > 0 ? colTotal[j] / colCount[j] : 0;
      colLog[j] = Math.max(-900, Math.min(900, colLog[j] - change));
      colTotal[j] = 0;
      moved = Math.max(moved, Math.abs(change));
    }
  }
  return colLog;
}

/**
 * The size that each row's b would have if the system were balanced and its b at the upper quartile. Numbers that
 * just stand for "no limit" count only if nothing else does.
 */
export function rowUnits(b: Float64Array, blocks: readonly Block[], { rows }: Scales): Float64Array {
  const [ofLimitless, ofOthers] = [0, 1].map(() => new Int32Array(POWERS.length));
  for (const { type, from, to } of blocks) {
    const counts = type === 'nonneg' && b[from] <= -LIMITLESS ? ofLimitless : ofOthers;
    for (let i = from; i < to; i++) if (b[i] !== 0 && rows[i] > 0) counts[1023 + roundedLog(b[i] * rows[i])]++;
  }
  const usual = upperQuartile(ofOthers) ?? upperQuartile(ofLimitless) ?? 1;
  const units = new Float64Array(b.length);
  for (const { from, to } of blocks) {
    // A block without entries has only its b to give it a scale.
    const unit = rows[from] > 0 ? usual / rows[from] : norm2(b, from, to) || usual;
    for (let i = from; i < to; i++) units[i] = unit;
  }
  return units;
}

function upperQuartile(countsByPower: Int32Array): number | undefined {
  let wanted = 0;
  for (let k = 0; k < countsByPower.length; k++) wanted += countsByPower[k] / 4;
  for (let k = countsByPower.length - 1; k >= 0; k--) {
    if (countsByPower[k] > 0 && (wanted -= countsByPower[k]) <= 0) return POWERS[k];
  }
  return undefined;
}

/** About the geometric mean of the nonzero magnitudes, or 1 if there are none. */
export function typicalSize(values: Float64Array): number {
  let total = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === 0) continue;
    total += roundedLog(values[i]);
    count++;
  }
  return count === 0 ? 1 : 2 ** (total / count);
}
