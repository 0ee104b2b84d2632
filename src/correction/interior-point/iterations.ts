import { unlessTooLarge } from '../../core/errors';
import { interruptible } from '../../linalg/interruption';
import type { InteriorPoint } from '../../solver/interior-point';
import type { Objectives } from '../../solver/iterate';
import type { Job } from '../job';

export interface Iteration extends Objectives {
  /** The objectives' difference or `s'z`, whichever is larger. */
  readonly spread: number;
  /** That as a share of the objective. */
  readonly gap: number;
}

const MOST_ITERATIONS = 300;
/** The solver has stalled when this many iterations have not halved the spread. */
const PATIENCE = 25;
/** Beyond these, rounding in the data's own products is all that is left. */
const FINEST_GAP = 1e-14;
const FINEST_SHRINK = 1e-36;

/**
 * Steps the solver for as long as it gains, yielding before each step. Where double precision stalls it goes on in
 * extended precision, unless the caller is `content` with what it has.
 */
export function* iterations(job: Job, solver: InteriorPoint, content: () => boolean): Generator<Iteration> {
  const step = (): boolean => interruptible(job.deadline, () => solver.step()) ?? false;
  let first: number | undefined;
  let record = Infinity;
  let waited = 0;
  for (let count = 0; count < MOST_ITERATIONS; count++) {
    const objectives = solver.iterate.objectives();
    const spread = Math.max(Math.abs(objectives.primal - objectives.dual), objectives.complementarity);
    const gap = spread / Math.abs(objectives.primal);
    yield { ...objectives, spread, gap };
    first ??= spread;
    if (job.deadline.hasPassed || (count > 0 && gap < FINEST_GAP) || spread < FINEST_SHRINK * first) return;
    if (spread < record / 2) [record, waited] = [spread, 0];
    if (++waited > PATIENCE || !step()) {
      if (job.deadline.hasPassed || content() || !unlessTooLarge(() => solver.extendPrecision()) || !step()) return;
      waited = 0;
    }
    job.tally.iterations++;
  }
}
