// The suspects of one infeasible system: its likely slips, or failing those the numbers that merely can repair it.
import { type Candidate, candidatesIn } from './candidates';
import type { Finding } from './finding';
import { nearestValue } from './nearest';
import type { Outline } from './outline';
import { PlainRepairs } from './plain-repairs';
import { reasonForSlip } from './reasons';
import type { Repairs } from './repairs';
import { keyOf } from './sites';

/** A guess is a likely slip from these odds on, unless another that works is so many times likelier. */
const LIKELY = { odds: 0.5, behindBest: 30 };
/** A faint guess may still be listed, among the alternatives. */
const FAINT = { odds: 0.15, behindBest: 1000, listed: 2 };
const LISTED_WITH_A_SLIP = 3;
/** The effort after which no more solves are begun. */
const ALLOWED = {
  forGuesses: { solves: 12, least: 300_000 },
  forFaintGuesses: { solves: 6, least: 100_000 },
  withASlip: { solves: 2, least: 3000 },
  withARepair: { solves: 6, least: 200_000 },
  withNothing: { solves: 40, least: 2_000_000 },
};

/** `outline` is the whole model's, while the system of `repairs` may have some of its rows set aside. */
export async function searchSuspects(
  repairs: Repairs,
  outline: Outline,
  rows: readonly number[],
  most: number,
): Promise<Finding[]> {
  const { trials, system } = repairs;
  const plain = new PlainRepairs(repairs, outline);
  const guesses = candidatesIn(plain.promising(rows), outline, repairs.refuter, FAINT.odds, trials.deadline);
  const [forGuesses, withASlip] = [ALLOWED.forGuesses, ALLOWED.withASlip].map((allowed) =>
    trials.budget(allowed, system),
  );
  const found = new Map<string, Finding>();
  const add = (findings: readonly Finding[]): void => {
    for (const finding of findings) if (!found.has(keyOf(finding.site))) found.set(keyOf(finding.site), finding);
  };
  const test = async (guess: Candidate, likely: boolean, affords: () => boolean): Promise<boolean> => {
    const { site, value } = guess;
    if (found.has(keyOf(site)) || !(await repairs.prove(site, value))) return false;
    const isFree = site.kind !== 'coefficient' && repairs.knows(site.row);
    const nearest = isFree || affords() ? await nearestValue(repairs, site) : undefined;
    add([{ site, value, nearest, reason: reasonForSlip(guess, outline), likely }]);
    return true;
  };

  let [next, best] = [0, 0];
  const isNext = (level: { odds: number; behindBest: number }): boolean =>
    next < guesses.length && guesses[next].odds >= Math.max(level.odds, best / level.behindBest);
  for (; isNext(LIKELY) && found.size < most && forGuesses(); next++)
    if (await test(guesses[next], true, best > 0 ? withASlip : forGuesses)) best ||= guesses[next].odds;

  if (best > 0) {
    for (; isNext(FAINT) && found.size < LISTED_WITH_A_SLIP && withASlip(); next++)
      await test(guesses[next], false, withASlip);
    const others = rows.filter((row) => !found.has(keyOf(repairs.sites.limitOf(row))));
    add(await plain.find(others, LISTED_WITH_A_SLIP - found.size, withASlip));
    return [...found.values()].slice(0, Math.max(LISTED_WITH_A_SLIP, most));
  }

  const [withARepair, withNothing] = [ALLOWED.withARepair, ALLOWED.withNothing].map((allowed) =>
    trials.budget(allowed, system),
  );
  const listed = await plain.find(rows, most, (count) => (count > 0 ? withARepair() : withNothing()));
  // In a model with many numbers that can repair it, one that would stand out among few says more than the second least
  // change does.
  add(listed.slice(0, 1));
  const forFaint = trials.budget(ALLOWED.forFaintGuesses, system);
  for (const guess of guesses.slice(next).filter(({ oddsAlone }) => oddsAlone >= LIKELY.odds))
    if (found.size <= FAINT.listed && forFaint()) await test(guess, false, forFaint);
  add(listed);
  return [...found.values()].slice(0, most);
}
