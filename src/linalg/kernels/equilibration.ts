// Scaling by powers of two, which is exact. Logarithms are to base 2.
import { Floats, zeroFloats } from './parts/floats';
import { allocate, Ints, zeros } from './sparse/ints';

const MOST_PASSES = 6;
/** Entries this many binary digits below their neighbours count as no smaller: they are often rounding noise. */
const DEEPEST_LOG: f64 = -12;
/** An inequality's limit from this size on just stands for "no limit". */
const LIMITLESS: f64 = 1e8;
const BIAS = 1023;
const EXPONENTS = 2048;

/** The nearest whole power, read off the number's exponent. */
function roundedLog(value: f64): i32 {
  return ((<i32>(reinterpret<u64>(value * Math.SQRT2) >> 52)) & (EXPONENTS - 1)) - BIAS;
}

function twoTo(log: i32): f64 {
  return reinterpret<f64>((<u64>max(1, log + BIAS)) << 52);
}

function inversePower(value: f64): f64 {
  return 1 / twoTo(roundedLog(value));
}

/** The mean over the nonzero magnitudes, or 0 if there are none. */
export function meanLog(values: Floats, length: i32): f64 {
  let total: f64 = 0;
  let count = 0;
  for (let i = 0; i < length; i++) {
    if (values[i] === 0) continue;
    total += roundedLog(values[i]);
    count++;
  }
  return total / max(1, count);
}

/** Geometric scaling, after which each block's largest entry is brought to 1. Block g starts at row `firstRow[g]`. */
export function balanceBlocks(
  rowStart: Ints,
  column: Ints,
  values: Floats,
  cols: i32,
  blocks: i32,
  firstRow: Ints,
  rowScales: Floats,
  colScales: Floats,
): void {
  const colLog = zeroFloats(cols);
  const start = allocate(blocks + 1);
  for (let g = 0; g <= blocks; g++) start[g] = rowStart[firstRow[g]];
  centreLogs(start, column, values, cols, blocks, colLog);
  for (let j = 0; j < cols; j++) colScales[j] = twoTo(<i32>floor(colLog[j] + 0.5));
  for (let g = 0; g < blocks; g++) {
    const largest = largestScaled(column, values, start[g], start[g + 1], colScales, cols);
    for (let i = firstRow[g]; i < firstRow[g + 1]; i++) rowScales[i] = largest > 0 ? inversePower(largest) : 0;
  }
}

/** Among the entries `from` up to `to` that lie in the first `cols` columns. */
function largestScaled(column: Ints, values: Floats, from: i32, to: i32, colScales: Floats, cols: i32): f64 {
  let largest: f64 = 0;
  for (let k = from; k < to; k++) {
    const size = column[k] < cols ? abs(values[k]) * colScales[column[k]] : 0;
    if (size > largest) largest = size;
  }
  return largest;
}

/** Centres the logarithms of each block's entries, and then of each column, until they settle. */
function centreLogs(start: Ints, column: Ints, values: Floats, cols: i32, blocks: i32, colLog: Floats): void {
  const blockLog = zeroFloats(blocks);
  const colTotal = zeroFloats(cols);
  const colCount = zeros(cols);
  const logs = allocate(start[blocks]);
  for (let g = 0; g < blocks; g++) {
    // A lone entry, such as a bound's, says nothing about its column's scale.
    for (let k = start[g], to = start[g + 1], isLone = to - k < 2; k < to && !isLone; k++) {
      logs[k] = roundedLog(values[k]);
      colCount[column[k]] += 1;
    }
  }
  for (let pass = 0, moved = Infinity; pass < MOST_PASSES && moved > 1; pass++) {
    const deepest = pass < 2 ? -Infinity : DEEPEST_LOG;
    for (let g = 0; g < blocks; g++) {
      if (start[g + 1] - start[g] < 2) continue;
      blockLog[g] = centreBlock(start[g], start[g + 1], column, logs, colLog, colTotal, deepest, blockLog[g]);
    }
    moved = 0;
    for (let j = 0; j < cols; j++) {
      const change = colCount[j] > 0 ? colTotal[j] / colCount[j] : 0;
      colLog[j] = max(-900.0, min(900.0, colLog[j] - change));
      colTotal[j] = 0;
      moved = max(moved, abs(change));
    }
  }
}

/** Returns the block's new shift, and adds what that leaves of each entry to its column's total. */
function centreBlock(
  from: i32,
  to: i32,
  column: Ints,
  logs: Ints,
  colLog: Floats,
  colTotal: Floats,
  deepest: f64,
  oldShift: f64,
): f64 {
  const least = deepest - oldShift;
  let total: f64 = 0;
  for (let k = from; k < to; k++) {
    const log = <f64>logs[k] + colLog[column[k]];
    total += log > least ? log : least;
  }
  const shift = -total / (to - from);
  for (let k = from; k < to; k++) {
    const j = column[k];
    const log = <f64>logs[k] + shift + colLog[j];
    colTotal[j] += log > deepest ? log : deepest;
  }
  return shift;
}

/** The size that each row's b would have if the system were balanced and its b at the upper quartile. */
export function findRowUnits(
  b: Floats,
  blocks: i32,
  firstRow: Ints,
  isInequality: Ints,
  rowScales: Floats,
  units: Floats,
): void {
  const ofLimitless = zeros(EXPONENTS);
  const ofOthers = zeros(EXPONENTS);
  for (let g = 0; g < blocks; g++) {
    const counts = isInequality[firstRow[g]] && b[firstRow[g]] <= -LIMITLESS ? ofLimitless : ofOthers;
    for (let i = firstRow[g]; i < firstRow[g + 1]; i++) {
      if (b[i] !== 0 && rowScales[i] > 0) counts[BIAS + roundedLog(b[i] * rowScales[i])] += 1;
    }
  }
  const usual = upperQuartile(ofOthers, upperQuartile(ofLimitless, 1));
  for (let g = 0; g < blocks; g++) {
    const from = firstRow[g];
    const to = firstRow[g + 1];
    // A block without entries has only its b to give it a scale.
    let unit: f64 = 0;
    if (rowScales[from] > 0) unit = usual / rowScales[from];
    else for (let i = from; i < to; i++) unit = Math.hypot(unit, b[i]);
    for (let i = from; i < to; i++) units[i] = unit > 0 ? unit : usual;
  }
}

function upperQuartile(countsByExponent: Ints, ofNone: f64): f64 {
  let total = 0;
  for (let k = 0; k < EXPONENTS; k++) total += countsByExponent[k];
  for (let k = EXPONENTS - 1, seen = 0; k >= 0 && total > 0; k--) {
    seen += countsByExponent[k];
    if (4 * seen >= total) return twoTo(k - BIAS);
  }
  return ofNone;
}

/**
 * Scales a solver's G in place. The first `known` variables have their units. Each linear row, or cone, is scaled by its
 * largest entry among those, and gives a unit to its other variables; a second round does the rows that this leaves.
 */
export function scaleProgram(
  rowStart: Ints,
  column: Ints,
  values: Floats,
  cols: i32,
  known: i32,
  cones: i32,
  socStart: Ints,
  rowUnits: Floats,
  colUnits: Floats,
): void {
  const linear = socStart[0];
  for (let round = 0; round < 2; round++) {
    for (let g = 0; g < linear + cones; g++) {
      const from = g < linear ? g : socStart[g - linear];
      const to = g < linear ? g + 1 : socStart[g - linear + 1];
      if (rowUnits[from] !== 0) continue;
      const largest = largestScaled(column, values, rowStart[from], rowStart[to], colUnits, round === 0 ? known : cols);
      if (largest === 0 && round === 0) continue;
      const unit = largest > 0 ? inversePower(largest) : 1;
      for (let i = from; i < to; i++) rowUnits[i] = unit;
      for (let k = rowStart[from], end = rowStart[to]; k < end; k++) {
        const j = column[k];
        if (colUnits[j] === 0) colUnits[j] = inversePower(abs(values[k]) * unit);
        values[k] = values[k] * unit * colUnits[j];
      }
    }
  }
  for (let j = known; j < cols; j++) if (colUnits[j] === 0) colUnits[j] = 1;
}
