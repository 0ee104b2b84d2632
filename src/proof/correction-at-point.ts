import type { Norm } from '../core/options';
import { isUniform } from '../core/system';
import { passes } from '../linalg/passes';
import type { Point } from './checks';
import type { Prover } from './prover';
import { DROPPED_ROUNDING } from './tolerances';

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
  const { numbers, table, system } = prover;
  const { b, hard, weights } = system;
  const { slack, products } = point;
  const r = new Float64Array(b.length);
  const projects = norm === 'l2' || !proposed;
  // The rows' units of a dense matrix take longer than its solve.
  const skipsUnits = !tidy || (system.A.kind === 'dense' && projects && hasNothingToTidy(prover, point));
  const units = skipsUnits ? undefined : prover.units();
  passes.findCorrection(
    numbers,
    table.start,
    table.heads,
    b,
    hard,
    weights,
    units,
    slack,
    products,
    proposed,
    projects,
    r,
  );
  return r;
}

/** Whether every cone is projected as a whole, and no violation is slight. */
function hasNothingToTidy({ system, table, tolerance }: Prover, { slack, productSizes }: Point): boolean {
  const isSlight = (amount: number, k: number): boolean =>
    amount !== 0 && amount <= tolerance + DROPPED_ROUNDING * productSizes[k];
  const isEven = (!system.hard && !system.weights) || table.conic.every((k) => isUniform(system, table.at(k)));
  return isEven && !table.violations(slack).some(isSlight);
}
