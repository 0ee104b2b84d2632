import { type Block, geometryOf, isLinear } from '../core/cones';
import { magnitude, wholeMultiples } from '../core/decimal';
import { toSparse, transpose } from '../core/matrix';
import type { Checker } from './checks';
import { LAST_DIGITS } from './tolerances';

/** Whether `y` shows, in exact arithmetic on the data's decimals, that these linear rows cannot hold together. */
export function isExactCertificate({ system, blocks }: Checker, y: readonly bigint[]): boolean {
  const hasRightSign = ({ type, from }: Block): boolean =>
    isLinear(type) && (y[from] >= 0n || !geometryOf(type).isSelfDual);
  if (y.length !== system.b.length || !blocks.every(hasRightSign)) return false;

  const { rows, rowStart, column, values } = transpose(toSparse(system.A));
  for (let j = 0; j < rows; j++) {
    const entries = wholeMultiples(values.subarray(rowStart[j], rowStart[j + 1]));
    if (entries.reduce((sum, entry, k) => sum + entry * y[column[rowStart[j] + k]], 0n) !== 0n) return false;
  }
  // A right-hand side may be a sum of the file's numbers, so its last digits must not be what decides.
  const terms = wholeMultiples(system.b).map((entry, i) => entry * y[i]);
  const bound = terms.reduce((sum, term) => sum + term, 0n);
  return bound * BigInt(1 / LAST_DIGITS) > terms.reduce((sum, term) => sum + magnitude(term), 0n);
}
