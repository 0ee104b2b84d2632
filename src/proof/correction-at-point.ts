import { addRoom, type Block, geometryOf, headAndTail, isLinear, projectionResidual, rowsOf } from '../core/cones';
import type { Norm } from '../core/options';
import { isHard, isUniform, type System } from '../core/system';
import { dot } from '../core/vector';
import type { Point } from './checks';
import type { Prover } from './prover';
import { DROPPED_ROUNDING, VIOLATION } from './tolerances';

/**
 * The correction that goes with a point. It is computed afresh from x wherever that has a closed form, and else
 * mended from `proposed`, so that the rows that may move hold to rounding. With `tidy`, moves that are noise are 0.
 */
export function correctionAt(
  prover: Prover,
  norm: Norm,
  point: Point,
  proposed: Float64Array | undefined,
  tidy: boolean,
): Float64Array {
  const { system, table } = prover;
  const r = new Float64Array(system.b.length);
  const work = new Float64Array(system.b.length);
  for (const k of blocksToCorrect(prover, point, tidy)) {
    const block = table.at(k);
    if (isLinear(block.type) || ((norm === 'l2' || !proposed) && isUniform(system, block))) {
      if (!isHard(system, block.from)) projectionResidual(block, point.slack, r);
      continue;
    }
    for (let i = block.from; i < block.to; i++) {
      const move = proposed && !isHard(system, i) ? proposed[i] : 0;
      r[i] = tidy && Math.abs(move) <= VIOLATION.dropped * prover.noise({ from: i, to: i + 1 }, point) ? 0 : move;
      work[i] = point.slack[i] - r[i];
    }
    mend(system, block, work, r, tidy && prover.nearlyHolds(block, { ...point, slack: work }, VIOLATION.dropped));
  }
  return r;
}

/** Those that are violated: with `tidy`, by more than a slight share of their noise. */
function blocksToCorrect(prover: Prover, point: Point, tidy: boolean): number[] {
  const { table, tolerance } = prover;
  const amounts = table.violations(point.slack);
  const chosen: number[] = [];
  for (let k = 0; k < amounts.length; k++) {
    if (amounts[k] === 0) continue;
    const isSlight = tidy && amounts[k] <= tolerance + DROPPED_ROUNDING * point.productSizes[k];
    if (!(isSlight && prover.nearlyHolds(table.at(k), point, VIOLATION.dropped))) chosen.push(k);
  }
  return chosen;
}

/** Lowers the b of a head that may move until `corrected`, the block's slack under r, is in the cone. */
function mend(system: System, block: Block, corrected: Float64Array, r: Float64Array, nearlyHolds: boolean): void {
  const { type, from, to } = block;
  const { head, tail } = headAndTail(block, corrected);
  if (tail <= head) return;
  const heads = rowsOf({ ...block, to: from + geometryOf(type).heads }).filter((row) => !isHard(system, row));
  const moving = heads.filter((row) => r[row] !== 0);
  if (moving.length === 0 && nearlyHolds) return;
  const chosen = moving.length > 0 ? moving : heads;
  if (chosen.length === geometryOf(type).heads) addRoom(block, r, head - tail);
  else if (chosen.length === 1) {
    const other = corrected[2 * from + 1 - chosen[0]];
    if (other > 0) r[chosen[0]] += corrected[chosen[0]] - dot(corrected, corrected, from + 2, to) / (2 * other);
  }
}
