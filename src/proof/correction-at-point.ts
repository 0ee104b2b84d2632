import type { Norm } from '../core/options';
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
  // The rows' units of a dense matrix take longer than its solve, and a projection that is no mere trace needs none.
  const isPlain = system.A.kind === 'dense' && projects && !hard && !weights && !hasSlightViolation(prover, point);
  const units = tidy && !isPlain ? prover.units() : undefined;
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

function hasSlightViolation({ table, tolerance }: Prover, { slack, productSizes }: Point): boolean {
  return table
    .violations(slack)
    .some((amount, k) => amount !== 0 && amount <= tolerance + DROPPED_ROUNDING * productSizes[k]);
}
