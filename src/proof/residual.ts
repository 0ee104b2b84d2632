// A certificate has `A'y = e`, and shows only that `e'x >= b'y` for every solution x. A small e proves nothing by
// itself, since a large enough x makes up for it.
import { passes } from '../linalg/passes';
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
  const { start, heads } = checker.table;
  if (!passes.isInDualCone(start, heads, y, LAST_DIGITS)) return Infinity;
  const { sums, magnitudes } = checker.columnSums(y);
  if (passes.allCancel(sums, magnitudes, LAST_DIGITS)) return 0;
  const residuals = compensatedColumnSums(checker.system.A, y);
  if (passes.allCancel(residuals, magnitudes, LAST_DIGITS)) return 0;
  const ranges = rangeOf?.();
  return ranges ? passes.findLeak(residuals, magnitudes, LAST_DIGITS, ranges.lower, ranges.upper) : Infinity;
}
