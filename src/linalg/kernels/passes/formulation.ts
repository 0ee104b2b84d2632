// The loops that write a correction problem for a solver, and read its answer back.
import { rotate } from '../parts/geometry';
import {
  ChangedReals,
  Flags,
  Indices,
  isHard,
  NewIndices,
  NewReals,
  OptionalFlags,
  OptionalReals,
  Reals,
  weightOf,
} from '../parts/lists';

/** Of a unit move of each row. */
export function findPrices(hard: OptionalFlags, weights: OptionalReals, prices: NewReals): void {
  for (let i = 0; i < prices.length; i++) prices[i] = isHard(hard, i) ? Infinity : weightOf(weights, i);
}

/** Returns how many rows may move. */
export function listSoftRows(hard: OptionalFlags, rows: NewIndices): i32 {
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (!isHard(hard, i)) rows[count++] = i;
  return count;
}

/** The same, with the heads of rotated cones last. `counts` gets where those begin and end. */
export function listSoftRowsByKind(
  hard: OptionalFlags,
  start: Indices,
  heads: Flags,
  rows: NewIndices,
  counts: NewIndices,
): void {
  let count = 0;
  for (let kind = 0; kind < 2; kind++) {
    for (let k = 0; k < heads.length; k++) {
      const split = start[k] + (heads[k] === 2 ? 2 : 0);
      const end = kind === 0 ? start[k + 1] : split;
      for (let i = kind === 0 ? split : start[k]; i < end; i++) if (!isHard(hard, i)) rows[count++] = i;
    }
    counts[kind] = count;
  }
}

/** Each of those rows with each way that it may move. Raising the b of an inequality or of a cone's head never helps. */
export function listSignedParts(hard: OptionalFlags, isHead: Flags, rows: NewIndices, signs: NewReals): i32 {
  let count = 0;
  for (let i = 0; i < isHead.length; i++) {
    if (isHard(hard, i)) continue;
    for (let sign = -1, highest = isHead[i] ? -1 : 1; sign <= highest; sign += 2) {
      rows[count] = i;
      signs[count++] = sign;
    }
  }
  return count;
}

export function addUpMoves(rows: Indices, variables: Indices, signs: Reals, values: Reals, r: NewReals): void {
  for (let k = 0; k < rows.length; k++) r[rows[k]] += signs[k] * values[variables[k]];
}

/**
 * The solver's place for each row: the equalities, then the inequalities, then the other cones. `socStart` gets the
 * places of those and their end, and `rotated` those of the rotated ones. `counts` gets how many there are of all four.
 */
export function arrangeRows(
  start: Indices,
  heads: Flags,
  place: NewIndices,
  socStart: NewIndices,
  rotated: NewIndices,
  counts: NewIndices,
): void {
  for (let k = 0; k < heads.length; k++) if (start[k + 1] === start[k] + 1) counts[heads[k]] += 1;
  let equality = 0;
  let inequality = counts[0];
  let next = counts[0] + counts[1];
  for (let k = 0; k < heads.length; k++) {
    if (start[k + 1] === start[k] + 1) {
      place[start[k]] = heads[k] === 0 ? equality++ : inequality++;
      continue;
    }
    socStart[counts[2]] = next;
    counts[2] += 1;
    if (heads[k] === 2) {
      rotated[counts[3]] = next;
      counts[3] += 1;
    }
    for (let i = start[k]; i < start[k + 1]; i++) place[i] = next++;
  }
  socStart[counts[2]] = next;
}

/** A rotated cone is unchanged when one head grows as the other shrinks. Heads of like size lose least in the rotation. */
export function boostAndRotate(h: ChangedReals, firstRows: Indices, boosts: NewReals): void {
  for (let k = 0; k < firstRows.length; k++) {
    const row = firstRows[k];
    const exponent = h[row] === 0 || h[row + 1] === 0 ? 0 : Math.round(Math.log2(abs(h[row + 1] / h[row])) / 2);
    boosts[k] = NativeMath.scalbn(1, <i32>max<f64>(-1000, min<f64>(1000, exponent)));
    boost(h, row, boosts[k]);
    rotate(h, row);
  }
}

/** Takes the solver's multipliers back through that. */
export function rotateAndBoost(z: ChangedReals, firstRows: Indices, boosts: Reals): void {
  for (let k = 0; k < firstRows.length; k++) {
    rotate(z, firstRows[k]);
    boost(z, firstRows[k], boosts[k]);
  }
}

function boost(v: Reals, row: i32, factor: f64): void {
  v[row] *= factor;
  v[row + 1] /= factor;
}

/** Lists the inequalities that x = 0 satisfies by `factor` times their unit, and returns how many there are. */
export function listFarRows(b: Reals, isInequality: Flags, units: Reals, factor: f64, rows: NewIndices): i32 {
  let count = 0;
  for (let i = 0; i < b.length; i++) if (isInequality[i] && -b[i] > factor * units[i]) rows[count++] = i;
  return count;
}

/** The hard bounds that meet the one before them. `earlier` has a place for each column. */
export function countFixedVariables(
  rowStart: Indices,
  column: Indices,
  values: Reals,
  b: Reals,
  hard: Flags,
  earlier: Reals,
): i32 {
  let fixed = 0;
  for (let row = 0; row < b.length; row++) {
    const at = rowStart[row];
    if (!hard[row] || rowStart[row + 1] !== at + 1) continue;
    if (earlier[column[at]] === b[row] / values[at]) fixed++;
    earlier[column[at]] = b[row] / values[at];
  }
  return fixed;
}
