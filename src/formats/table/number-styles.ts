import { formatNumber, parseNumber } from '../text/numbers';

export type DecimalMark = '.' | ',';

export interface StyledNumber {
  /** NaN where the cell is no number. */
  readonly value: number;
  /** The decimal mark that it shows, or implies by its thousands. */
  readonly mark?: DecimalMark;
  /** For a number such as 1,234: its value if the mark stands between thousands. */
  readonly whole?: number;
}

/** A decimal or a thousand, depending on the country. */
export const EITHER = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;
/** With a separator between thousands, and perhaps another mark before the decimals. */
const GROUPED = /^([1-9]\d{0,2}([., '’\u00a0\u202f])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d*))?$/;
const FRACTION = /^(?:(\d+) )?(\d+) ?[/⁄] ?(0*[1-9]\d*)$/;
const VULGAR_FRACTION = /[¼-¾⅐-⅞]/;
const MISSING = /^([-+−]?(nan|inf|infinity|∞)|n\/?a|null|none|#[\w/]+[!?]?)$/i;
const DASHES = /[−‐-―﹣－]/g;
const CODES = 'USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|kr|zł';
const CURRENCY = new RegExp(`(?:US|CA|AU|NZ|HK|R)?\\p{Sc}|(?:${CODES})\\s|\\s(?:${CODES})`, 'u');
const LONGEST_STYLED = 400;
const NO_NUMBER: StyledNumber = { value: NaN };

interface Parts {
  readonly before: string;
  readonly digits: string;
  readonly after: string;
  readonly isNegative: boolean;
}

/** Takes off the sign, a currency, a percent sign, and an accountant's brackets. */
function split(word: string): Parts | undefined {
  if (word.length > LONGEST_STYLED) return undefined;
  const plain = word.replace(DASHES, '-').replace(VULGAR_FRACTION, (sign, at: number) => {
    return (/\d/.test(word.charAt(at - 1)) ? ' ' : '') + sign.normalize('NFKD');
  });
  const [, before, digits, after] = /^([^\d.,]*)([\d.,](?:.*[\d.,])?)([^\d.,]*)$/.exec(plain) ?? [];
  if (digits === undefined) return undefined;
  const shape = `${before}0${after}`.replace(CURRENCY, '').replace(/\s/g, '');
  return /^([-+]?0%?|\(0%?\))$/.test(shape) ? { before, digits, after, isNegative: /^[-(]/.test(shape) } : undefined;
}

function readDigits(digits: string): StyledNumber {
  const fraction = FRACTION.exec(digits);
  if (fraction) {
    const [, whole = 0, above, below] = fraction;
    return { value: (Number(whole) * Number(below) + Number(above)) / Number(below) };
  }
  const isEither = EITHER.test(digits);
  const grouped = isEither ? null : GROUPED.exec(digits);
  if (grouped) {
    const [, whole, separator, mark, decimals = ''] = grouped;
    const implied = mark ?? { '.': ',', ',': '.' }[separator];
    return { value: parseNumber(`${whole.replaceAll(separator, '')}.${decimals}`), mark: implied as DecimalMark };
  }
  if (digits.endsWith(',')) return NO_NUMBER;
  return {
    value: parseNumber(digits.replace(',', '.')),
    mark: /[.,]/.exec(digits)?.[0] as DecimalMark,
    whole: isEither ? Number(digits.replace(/[.,]/, '')) : undefined,
  };
}

/** A number in any style that a table may have. */
export function parseStyled(word: string): StyledNumber {
  const parts = split(word);
  if (!parts) return isBlank(word) && CURRENCY.test(word) ? { value: 0 } : NO_NUMBER;
  const { value, mark, whole } = readDigits(parts.digits);
  const dressed = (size: number): number =>
    (parts.isNegative ? -1 : 1) * (parts.after.includes('%') ? timesPowerOfTen(size, -2) : size);
  return { value: dressed(value), mark, whole: whole && dressed(whole) };
}

/** Moves the decimal point, so that 7% is the very number that 0.07 is. */
export function timesPowerOfTen(value: number, power: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + power}`);
}

/** Whether a cell is meant as a number, even if it is a bad one such as NaN. */
export function looksNumeric(word: string): boolean {
  return !Number.isNaN(parseNumber(word)) || MISSING.test(word) || !Number.isNaN(parseStyled(word).value);
}

/** Empty, or the dash that accountants put for nothing. */
export function isBlank(word: string): boolean {
  return word === '' || (word.length < 12 && /^\p{Sc}?\s*[-−–—]\s*\p{Sc}?$/u.test(word));
}

/** `value` with the currency or percent sign of the cell `old`. `localise` gives digits their decimal mark. */
export function styledLike(old: string, value: number, localise: (digits: string) => string): string {
  const parts = split(old.trim());
  const [before, after] = [parts?.before ?? '', parts?.after ?? ''].map((side) => side.replace(/[-+()]/g, ''));
  if (!parts || !(before + after).trim()) return localise(formatNumber(value));
  const size = after.includes('%') ? timesPowerOfTen(Math.abs(value), 2) : Math.abs(value);
  const hasCents = /[.,]\d\d$/.test(parts.digits) && Number(size.toFixed(2)) === size;
  return (value < 0 ? '-' : '') + before + localise(hasCents ? size.toFixed(2) : formatNumber(size)) + after;
}
