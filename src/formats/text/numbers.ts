import { MAX_TAIL_DIGITS, nearestDouble } from './decimal';
import { quote } from './source';

const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const UNICODE_MINUS = 0x2212;
const LOWER_D = 100;
const LOWER_E = 101;

/** Reads decimal numbers in place, correctly rounded: `-1.5e3`, `.5`, `2.`, `1.0D+00`, and with a Unicode minus. */
export class NumberScanner {
  /** The offset after the last number scanned. */
  end = 0;
  /** Whether that number has a decimal mark. */
  marked = false;
  private readonly mark: number;

  constructor(decimalMark: '.' | ',' = '.') {
    this.mark = decimalMark.charCodeAt(0);
  }

  /** The longest number that begins at `start` and stays below `limit`. NaN if there is none; infinite on overflow. */
  scan(text: string, start: number, limit: number): number {
    let at = start;
    // Reading past the end of a string would deoptimise the function for good.
    let code = at < limit ? text.charCodeAt(at) : 0;
    const negative = code === MINUS || code === UNICODE_MINUS;
    if (negative || code === PLUS) at++;

    const first = at;
    let markAt = -1;
    let head = 0;
    let tail = 0;
    let tailDigits = 0;
    for (; at < limit; at++) {
      code = text.charCodeAt(at);
      const digit = code - ZERO;
      if (digit >>> 0 > 9) {
        if (code !== this.mark || markAt >= 0) break;
        markAt = at;
      } else if (head < 1e8) head = head * 10 + digit;
      else {
        tail = tail * 10 + digit;
        tailDigits++;
      }
    }
    if (at - first === (markAt < 0 ? 0 : 1)) {
      this.end = start;
      return NaN;
    }

    this.end = at;
    this.marked = markAt >= 0;
    let power = markAt < 0 ? 0 : markAt + 1 - at;
    if ((code | 32) === LOWER_E || (code | 32) === LOWER_D) power += this.scanExponent(text, at + 1, limit);
    let value = tailDigits <= MAX_TAIL_DIGITS ? nearestDouble(head, tail, tailDigits, power) : NaN;
    if (value !== value) value = Number(`${text.slice(first, at).replace(/[.,]/, '')}e${power}`);
    return negative ? -value : value;
  }

  /** Leaves `end` alone where no digit follows, as in `2e` or `3days`. */
  private scanExponent(text: string, start: number, limit: number): number {
    const sign = start < limit ? text.charCodeAt(start) : 0;
    const negative = sign === MINUS || sign === UNICODE_MINUS;
    let exponent = 0;
    for (let at = negative || sign === PLUS ? start + 1 : start; at < limit;) {
      const digit = text.charCodeAt(at++) - ZERO;
      if (digit >>> 0 > 9) break;
      exponent = Math.min(exponent * 10 + digit, 1e12);
      this.end = at;
    }
    return negative ? 0 - exponent : exponent;
  }

  /** The finite number that fills the whole stretch, or NaN. */
  parse(text: string, start = 0, end = text.length): number {
    const value = this.scan(text, start, end);
    return this.end === end && Number.isFinite(value) ? value : NaN;
  }
}

const scanner = new NumberScanner();

/** The finite number that fills the whole stretch, or NaN. Unlike `Number`, it takes no blank, `0x10` or `Infinity`. */
export function parseNumber(text: string, start = 0, end = text.length): number {
  return scanner.parse(text, start, end);
}

/** The message for a word that `parseNumber` does not take. */
export function notANumber(word: string): string {
  if (/^[-+−]?(nan|na|#n\/a|null|none)$/i.test(word)) return `${quote(word)} is a missing value, not a number`;
  if (/^[-+−]?(inf|infinity|∞)$/i.test(word)) return `${quote(word)} is not a finite number`;
  const overflows = Math.abs(scanner.scan(word, 0, word.length)) === Infinity && scanner.end === word.length;
  return `${quote(word)} is ${overflows ? 'too large for a double-precision number' : 'not a number'}`;
}

/** The shortest text that reads back as exactly this value. Valid JSON too. */
export function formatNumber(value: number): string {
  return String(value).replace('e+', 'e');
}
