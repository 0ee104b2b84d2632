// A guess is a site and the value that may have been meant there. By Bayes's rule its odds against "nothing is wrong
// here" are the chance of the slip, times how much more usual the new value is than the old among their peers.
import { chanceOfDigits, written } from './digits';
import type { Outline } from './outline';
import type { Expectation } from './peers';
import { heavyTailed } from './sample';
import { SENSES, type Site } from './sites';
import { mistypedWords, slipsBehind } from './slips';

export interface Guess {
  readonly site: Site;
  readonly value: number;
  readonly odds: number;
  /** How it may have come about. */
  readonly words: string;
  /** What speaks for it: the site's peers, or a clause that says something else. */
  readonly grounds: Expectation | string;
}

/** Of all slips, the share that are of each of these kinds. */
const CHANCE = { anyValue: 0.1, mistyped: 0.002, leftAtZero: 0.1, sense: 0.1, equality: 0.1, needlessBound: 0.02 };
/** How far a wrong value of no known kind strays, in powers of ten. */
const STRAY = 0.7;
/** A value stands for those around it. Each entry is a quantile of the peers, and the share of them that it stands for. */
const TYPICAL = [
  [0.5, 0.5],
  [0.25, 0.2],
  [0.75, 0.2],
  [0, 0.05],
  [1, 0.05],
];

/** Words for quantities that often go below 0. */
const SIGNED =
  /(?:^|[^a-z])(?:profit|net|pnl|margin|delta|diff|change|dev|deviation|error|residual|angle|theta|phase|temp|temperature|offset|bias|intercept|balance|position|return|free)(?:$|[^a-z])/i;

/** Those with at least the given odds. */
export function guessesAt(expectation: Expectation, outline: Outline, leastOdds: number): Guess[] {
  const { site } = expectation;
  const guesses = new Map<number, Guess>();
  const add = (value: number, odds: number, words: string, grounds: Guess['grounds'] = expectation): void => {
    const known = guesses.get(value);
    // Two ways to one value add up, and the first named is the more telling.
    if (value !== site.value)
      guesses.set(value, { site, value, words, grounds, ...known, odds: odds + (known?.odds ?? 0) });
  };

  const own = expectation.chanceOf(site.value);
  const oddsOf = (value: number, chance: number): number => (chance * expectation.chanceOf(value)) / own;
  if (site.kind === 'sense') {
    const isEquality = SENSES[site.value] === '=';
    const words = isEquality ? 'it may be meant as an inequality' : 'it may be the wrong way round';
    for (const value of [1, 2]) add(value, oddsOf(value, isEquality ? CHANCE.equality : CHANCE.sense), words);
  } else if (own * leastOdds < 0.2) {
    const slips = slipsBehind(site.value).sort((a, b) => b.chance - a.chance);
    for (const { value, chance, words } of slips) {
      const odds = oddsOf(value, chance);
      if (odds > leastOdds / 4) add(value, odds, words);
    }
    for (const [value, share] of usualValues(expectation)) {
      const mistyped = expectation.groups[0].sample.countOf(value) > 1 && mistypedWords(value, site.value);
      if (mistyped) add(value, oddsOf(value, CHANCE.mistyped), mistyped);
      const { chance, words } = strayFrom(value, site);
      add(value, (chance * share) / own, words);
    }
  }
  if (
    site.side === 'lower' &&
    site.value === 0 &&
    soundsSigned(site, outline) &&
    !((guesses.get(-Infinity)?.odds ?? 0) > 1)
  )
    guesses.set(-Infinity, {
      site,
      value: -Infinity,
      odds: 1.5,
      words: FREE,
      grounds: 'its name suggests a quantity that can be negative',
    });
  return [...guesses.values()].filter(({ odds }) => odds >= leastOdds);
}

const FREE = 'the variable may be meant to be free, and 0 is only the default';

/** Only a variable on its own: where a whole family has the bound, it was meant. */
function soundsSigned({ col }: Site, outline: Outline): boolean {
  const { text } = outline.variable(col);
  return SIGNED.test(text) && !/[\d([]/.test(text);
}

/** The values that the peers suggest, each with the probability of those that it stands for. */
function usualValues(expectation: Expectation): Map<number, number> {
  const values = new Map<number, number>();
  for (const { sample } of expectation.groups.slice(0, 3))
    for (const value of sample.commonest) values.set(value, expectation.chanceOf(value));
  const [{ sample }] = expectation.groups;
  const novelty = expectation.groups.reduce((sum, group) => sum + group.weight * group.novelty, 0);
  for (const [quantile, share] of sample.sorted.length >= 3 ? TYPICAL : []) {
    const value = sample.quantile(quantile)!;
    values.set(value, Math.max(values.get(value) ?? 0, novelty * share * (1 - sample.ignorance)));
  }
  return values;
}

/** The chance that `meant` became the site's value by no rule that could be undone. */
function strayFrom(meant: number, { value: stated, side }: Site): { chance: number; words: string } {
  const isNone = !Number.isFinite(meant);
  if (stated === 0)
    return { chance: CHANCE.leftAtZero, words: isNone && side === 'lower' ? FREE : 'it may have been left at 0' };
  const { digits = 0, span } = written(stated);
  const width = chanceOfDigits(digits) * span;
  if (isNone || meant === 0) {
    const words = isNone ? 'it may not be meant to have one' : 'it may not belong there';
    return { chance: CHANCE.needlessBound * width * heavyTailed(0, 2), words };
  }
  const sign = meant > 0 === stated > 0 ? 0.9 : 0.1;
  const chance = CHANCE.anyValue * sign * width * heavyTailed(Math.log10(Math.abs(stated / meant)), STRAY);
  return { chance, words: 'it is the odd one out' };
}
