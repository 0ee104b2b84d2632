// A set of constraints repairs a model exactly when it meets every conflict. So a cover that works bounds the fewest
// from above, the least hitting set of the conflicts found so far bounds it from below, and the search ends where they meet.
import { Deadline } from '../../core/deadline';
import type { CorrectOptions, Result } from '../../core/result';
import type { System } from '../../core/system';
import { SEARCH_SECONDS } from '../../correction/integer';
import { Trials } from '../trials';
import { Covers } from './covers';
import { Exchange } from './exchange';
import { type Correct, Incumbent } from './incumbent';
import { LowerBound } from './lower-bound';

/** How many constraints a greedy step tries. The quick search gives an answer to fall back on. */
const WIDTH = { quick: 1, thorough: 7 };

/** Moves as few constraints as can be found in time, and those by the least norm. `correct` finds a least correction. */
export async function correctFewest(system: System, options: CorrectOptions, correct: Correct): Promise<Result> {
  const started = performance.now();
  const least = await correct(system, { ...options, fewest: false, optimize: false, onInterim: undefined });
  const seconds = (performance.now() - started) / 1000;
  // Without a limit of the user's, a slow first solve must not use up the search's time.
  const deadline = Deadline.after(
    options.timeLimit === undefined ? SEARCH_SECONDS : options.timeLimit - seconds,
    options.isStopped,
  );
  const trials = new Trials(options, deadline);
  const incumbent = new Incumbent(system, least, { options, correct, trials, started });
  if (least.status === 'infeasible') await search(incumbent, trials);
  return incumbent.finish();
}

async function search(incumbent: Incumbent, trials: Trials): Promise<void> {
  const exchange = new Exchange(incumbent, trials);
  const covers = new Covers(incumbent, trials);
  const bound = new LowerBound(incumbent, trials);
  const isOpen = (): boolean => !incumbent.isProven && !trials.deadline.hasPassed;
  incumbent.announce();
  const steps = [
    () => covers.byReweighting(),
    () => exchange.findSingle(),
    () => bound.byDisjointConflicts(),
    () => covers.greedily(WIDTH.quick),
    () => bound.byHittingSet(),
    () => covers.greedily(WIDTH.thorough),
  ];
  for (const step of steps) if (isOpen()) await step();

  // From here on the two bounds get equal effort.
  for (let lead = 0; isOpen() && !bound.isStuck;) {
    const [before, isBoundsTurn] = [trials.effort, lead <= 0];
    await (isBoundsTurn ? bound.byHittingSet() : covers.byRebuilding());
    lead += (isBoundsTurn ? 1 : -1) * Math.max(1, trials.effort - before);
  }
  await exchange.lowerDistance();
}
