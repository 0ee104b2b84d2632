// The ways in which a number goes wrong, each run backwards: from what the file has to what may have been meant.
import { roundedTo, written } from './digits';

export interface Slip {
  /** What was meant. */
  readonly value: number;
  /** The chance that a slip in that number gives just the one in the file. These are judgements, not measurements. */
  readonly chance: number;
  /** To end a reason with. */
  readonly words: string;
}

const POWERS: readonly [power: number, chance: number, words: string][] = [
  [1, 0.08, 'the decimal point may be one place out'],
  [2, 0.04, 'the decimal point may be two places out, as between a percentage and a fraction'],
  [3, 0.04, 'its unit may be out by a factor of 1,000'],
  [4, 0.002, 'the decimal point may be four places out'],
  [6, 0.005, 'its unit may be out by a factor of a million'],
];

const UNIT_PAIRS: readonly [factor: number, pair: string][] = [
  [60, 'minutes and hours'],
  [3600, 'seconds and hours'],
  [24, 'hours and days'],
  [7, 'days and weeks'],
  [12, 'months and years'],
  [52, 'weeks and years'],
  [365, 'days and years'],
  [8760, 'hours and years'],
  [1024, 'binary prefixes'],
  [3.6, 'megajoules and kilowatt-hours'],
  [2.20462, 'pounds and kilograms'],
  [2.54, 'inches and centimetres'],
  [3.28084, 'feet and metres'],
  [1.60934, 'miles and kilometres'],
  [3.78541, 'gallons and litres'],
  [180 / Math.PI, 'degrees and radians'],
];
const UNITS = UNIT_PAIRS.map(([factor, pair]) => [factor, `${pair} may be mixed up`] as const);
const UNIT_CHANCE = 0.002;

/** Takes off what binary arithmetic adds. */
const tidy = (value: number): number => roundedTo(value, 14);

export function slipsBehind(stated: number): Slip[] {
  if (stated === 0) return [];
  const slips: Slip[] = [{ value: -stated, chance: 0.12, words: 'its sign may be wrong' }];
  for (const [power, chance, words] of POWERS)
    for (const exact of [stated * 10 ** power, stated / 10 ** power]) slips.push({ value: tidy(exact), chance, words });

  const length = Math.max(3, written(stated).digits!);
  const addRounded = (exact: number, chance: number, words: string): void => {
    const value = roundedTo(exact, length);
    // Rounding can end in zeros by luck, which must not pass for a round figure.
    const luck = Math.abs(value / exact - 1) < 1e-5 ? 1 : 10 ** (length - written(value).digits!);
    slips.push({ value, chance: chance / luck, words });
  };
  for (const [factor, words] of UNITS)
    for (const exact of [stated * factor, stated / factor]) addRounded(exact, UNIT_CHANCE, words);
  addRounded(1 / stated, 0.004, 'it may be the reciprocal of what was meant');
  if (stated > 0 && stated < 1)
    slips.push({
      value: tidy(1 - stated),
      chance: 0.004,
      words: 'it may be the share that is left, and not the share itself',
    });
  return [...slips, ...typingSlips(stated)].filter(({ value }) => value !== stated && Number.isFinite(value));
}

function typingSlips(stated: number): Slip[] {
  const text = String(stated);
  if (text.length > 9 || text.includes('e')) return [];
  const slips: Slip[] = [];
  const add = (typed: string, chance: number, words: string): void => {
    if (!/^-?0\d/.test(typed)) slips.push({ value: Number(typed), chance, words });
  };
  for (let at = 0; at + 1 < text.length; at++) {
    const next = text[at + 1] === '.' ? at + 2 : at + 1;
    if (!isDigit(text[at]) || !isDigit(text[next])) continue;
    const [before, between, after] = [text.slice(0, at), text.slice(at + 1, next), text.slice(next + 1)];
    if (text[at] !== text[next])
      add(before + text[next] + between + text[at] + after, 0.02, 'two digits may be swapped');
    else if (!between) add(before + text[at] + after, 0.015, 'a digit may be doubled');
  }
  return slips;
}

function isDigit(character: string): boolean {
  return character >= '0' && character <= '9';
}

/** The words for one key pressed wrongly, in excess or not at all, if that turns `meant` into `stated`. */
export function mistypedWords(meant: number, stated: number): string | undefined {
  const [one, other] = [String(meant), String(stated)];
  if (Math.max(one.length, other.length) < 3) return undefined;
  let start = 0;
  while (start < one.length && one[start] === other[start]) start++;
  const agree = (skipped: number, extra: number): boolean => one.slice(start + skipped) === other.slice(start + extra);
  if (agree(1, 1)) return 'one digit may be mistyped';
  if (agree(1, 0)) return 'a digit may be missing';
  return agree(0, 1) ? 'it may have a digit too many' : undefined;
}
