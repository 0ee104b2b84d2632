// A certificate has `A'y = e`, and shows only that `e'x >= b'y` for every solution x. A small e proves nothing by
// itself, since a large enough x makes up for it.
import { type BlockTable, relativeRoom } from '../core/cones';
import { compensatedColumnSums } from '../linalg/sums';
import type { Checker } from './checks';
import { LAST_DIGITS } from './tolerances';

/**
 * The most that `e'x` can be. A column in which e is within the last digits of its terms counts as 0: y is exact for
 * data that differ from these by rounding. Any other column needs a bound on its variable, which `rangeOf` is asked for.
 */
export function largestLeak(
  checker: Checker,
  y: Float64Array,
  rangeOf?: () => Record<'lower' | 'upper', Float64Array>,
): number {
  if (!isInDualCone(checker.table, y)) return Infinity;
  const { sums, magnitudes } = checker.columnSums(y);
  const cancels = (residual: number, j: number): boolean => Math.abs(residual) <= LAST_DIGITS * magnitudes[j];
  if (sums.every(cancels)) return 0;
  const residuals = compensatedColumnSums(checker.system.A, y);
  let leak = 0;
  for (let j = 0; j < residuals.length && leak < Infinity; j++) {
    if (cancels(residuals[j], j)) continue;
    leak += rangeOf ? Math.max(0, residuals[j] * rangeOf()[residuals[j] > 0 ? 'upper' : 'lower'][j]) : Infinity;
  }
  return leak;
}

function isInDualCone({ isHead, conic }: BlockTable, y: Float64Array): boolean {
  for (let i = 0; i < y.length; i++) if (isHead[i] === 1 && y[i] < 0) return false;
  return conic.every((block) => relativeRoom(block, y) >= -LAST_DIGITS * Math.sqrt(block.to - block.from));
}
