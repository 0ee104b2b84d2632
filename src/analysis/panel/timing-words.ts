/** How the methods compare, claiming no more than the repeated runs bear out. */
import type { Timing } from '../../core/result';
import { countOf, formatNumber, formatSeconds } from '../numbers';

/** Medians closer than this are not told apart, whatever their spread. */
const CLEAR_RATIO = 1.1;
/** A single run has no spread to go by, and one may be off by this much. */
const CLEAR_RATIO_OF_ONE_RUN = 1.5;
/** From so many runs on, chance seldom puts most of one method's ahead of all of the other's. */
const MANY_RUNS = 7;

export const METHOD_WORDS: Record<Timing['method'], string> = {
  full: 'The paper’s model (6): the change r is among the solver’s variables.',
  reduced: 'r is eliminated first, as in the paper’s model (13). Same solver, same tolerance.',
  direct: 'No interior-point solver: a closed form for one cone, Newton’s method for several.',
};

export const PAPER_RATIO_WORDS =
  'The paper found reduced 2 to 13 × as fast, with SeDuMi in 2011. Our solver’s sparse factorisation makes r almost free, so full loses far less.';

/** A time counts only where the method reached a proven verdict. */
export function provenTiming(timings: readonly Timing[], method: Timing['method']): Timing | undefined {
  return timings.find((each) => each.method === method && each.status !== 'skipped' && each.status !== 'undecided');
}

/**
 * The median of full over that of reduced, or undefined where the runs do not tell them apart. A busy machine only
 * slows a run down, so among many runs the slowest are passed over.
 */
export function clearRatio(full: Timing, reduced: Timing): number | undefined {
  const [quick, slow] = full.seconds < reduced.seconds ? [full, reduced] : [reduced, full];
  const runs = Math.min(quick.runs, slow.runs);
  const least = runs > 1 ? CLEAR_RATIO : CLEAR_RATIO_OF_ONE_RUN;
  const isAhead = (runs >= MANY_RUNS ? quick.seconds : quick.slowest) < slow.fastest;
  return isAhead && slow.seconds >= least * quick.seconds ? full.seconds / reduced.seconds : undefined;
}

/** How reduced did against full, without a full stop. Undefined until both have a proven verdict. */
export function timingSentence(timings: readonly Timing[]): string | undefined {
  const [full, reduced] = [provenTiming(timings, 'full'), provenTiming(timings, 'reduced')];
  if (!full || !reduced) return undefined;
  const ratio = clearRatio(full, reduced);
  if (ratio === undefined) return 'No clear difference between full and reduced';
  return `Reduced is ${formatNumber(Math.max(ratio, 1 / ratio), 2)} × as ${ratio > 1 ? 'fast' : 'slow'} as full`;
}

/** As in "1.4 ms to 2.1 ms in 9 runs". */
export function timingSpread({ runs, fastest, slowest }: Timing): string {
  return runs > 1 ? `${formatSeconds(fastest)} to ${formatSeconds(slowest)} in ${countOf(runs, 'run')}` : 'one run';
}
