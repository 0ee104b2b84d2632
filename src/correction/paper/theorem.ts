import { headAndTail } from '../../core/cones';
import type { TheoremCase } from '../../core/result';
import { isUniform } from '../../core/system';
import type { Job } from '../job';

/** The paper's setting: the l2 norm, and one cone whose rows all move at one weight. */
export function isPaperSetting({ system, prover, norm }: Job): boolean {
  const { count, conic } = prover.table;
  return norm === 'l2' && count === 1 && conic.length === 1 && isUniform(system, prover.table.at(0));
}

/** Which case of Theorem 1 holds at a point with this `A x - b`. */
export function theoremCase({ prover }: Job, slack: Float64Array): TheoremCase {
  const { head, tail } = headAndTail(prover.table.at(0), slack);
  return -head > tail ? { case: 2, corollary: false } : { case: 1, corollary: true };
}
