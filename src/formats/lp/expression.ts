import { widened } from '../algebraic/limited';
import type { Span } from '../text/source';
import { keywordAt } from './keywords';
import type { VariableNames } from './names';
import type { Scanner } from './scanner';

const INFINITY = /inf(?:inity)?/iy;

/** Walks a sum of linear terms, constants and bracketed quadratic terms. A subclass says what becomes of each. */
export abstract class SumReader {
  /** Where the current term begins, with its sign, and where its number does and ends. Those are equal if it has none. */
  protected termStart = 0;
  protected numberStart = 0;
  protected numberEnd = 0;

  constructor(protected readonly scanner: Scanner) {}

  /** The scanner is on the variable's name. */
  protected abstract linearTerm(value: number): void;
  protected abstract constant(value: number): void;
  /** The scanner is on the opening bracket, and must be left after the group. */
  protected abstract brackets(factor: number): void;
  /** Whether the name that the scanner is on begins the next section. */
  protected abstract endsSum(afterNumber: boolean): boolean;

  /** The sum may be empty. */
  protected readSum(): void {
    const { scanner } = this;
    const startsTerm = scanner.is('name') || scanner.is('number') || scanner.is('sign') || scanner.isMark('[');
    if (!startsTerm || this.endsSum(false)) return;
    do {
      this.termStart = scanner.start;
      let factor = takeSigns(scanner);
      this.numberStart = this.numberEnd = scanner.start;
      const hasNumber = scanner.is('number');
      if (hasNumber) {
        factor *= scanner.value;
        this.numberEnd = scanner.end;
        scanner.advance();
      }
      const multiplies = hasNumber && scanner.take('*');
      if (scanner.isMark('[')) this.brackets(factor);
      else if (hasNumber && !multiplies && (!scanner.is('name') || this.endsSum(true))) this.constant(factor);
      else {
        this.linearTerm(factor);
        scanner.advance();
      }
      if (scanner.isMark('^') || scanner.isMark('*'))
        throw scanner.source.error('a quadratic term must stand between [ and ]', scanner.span);
    } while (scanner.is('sign'));
  }
}

/** After a number, a keyword on the same line is rather the variable that the number multiplies. */
export function endsObjective(scanner: Scanner, names: VariableNames, afterNumber: boolean): boolean {
  const keyword = keywordAt(scanner);
  if (!keyword || !afterNumber) return keyword !== undefined;
  return (scanner.opensLine && !names.isKnown()) || keyword.section === 'constraints';
}

/** Reads `[ ... ]`. */
export function readProducts(
  scanner: Scanner,
  names: VariableNames,
  visit: (first: number, second: number, value: number) => void,
): void {
  scanner.advance();
  for (let isFirst = true; !scanner.take(']'); isFirst = false) {
    if (!isFirst && !scanner.is('sign')) throw scanner.expected('+, - or ]');
    let value = takeSigns(scanner);
    if (scanner.is('number')) {
      value *= scanner.value;
      scanner.advance();
      scanner.take('*');
    }
    const first = names.take();
    if (scanner.take('*')) visit(first, names.take(), value);
    else if (scanner.take('^')) {
      takeTwo(scanner, 'the power 2');
      visit(first, first, value);
    } else throw scanner.expected('^ 2 or * and a variable, since only quadratic terms stand in brackets');
  }
}

/** Takes the `/ 2` that may follow brackets, and returns the slash's span. */
export function takeHalving(scanner: Scanner): Span | undefined {
  const slash = scanner.span;
  if (!scanner.take('/')) return undefined;
  takeTwo(scanner, '2 after /');
  return slash;
}

function takeTwo(scanner: Scanner, what: string): void {
  if (!scanner.is('number') || scanner.value !== 2) throw scanner.expected(what);
  scanner.advance();
}

function takeSigns(scanner: Scanner): number {
  let sign = 1;
  for (; scanner.is('sign'); scanner.advance()) sign *= scanner.value;
  return sign;
}

/** A number or infinity, with the comparison that goes with it. */
export interface Comparison {
  readonly value: number;
  readonly valueAt: Span;
  /** The comparison's own span. */
  readonly statedAt: Span;
  /** 1 for a lower limit, -1 for an upper one, and 0 for both. */
  readonly direction: number;
}

/** Takes `comparison limit`. */
export function takeTrailingLimit(scanner: Scanner): Comparison {
  const { span: statedAt, value: direction } = scanner;
  scanner.advance();
  const { start } = scanner;
  const value = takeLimit(scanner);
  return { value, valueAt: { start, end: scanner.previousEnd }, statedAt, direction };
}

/** Takes `limit comparison` where a statement begins so, as in `2 <= x`. */
export function takeLeadingLimit(scanner: Scanner): Comparison | undefined {
  const { start, previousEnd } = scanner;
  if (!scanner.is('sign') && !isLimit(scanner)) return undefined;
  const sign = takeSigns(scanner);
  const value = isLimit(scanner) ? sign * takeLimit(scanner) + 0 : NaN;
  if (Number.isNaN(value) || !scanner.is('comparison') || scanner.match(LAST_NUMBER, scanner.end)) {
    scanner.resumeAt(previousEnd);
    return undefined;
  }
  const limit = {
    value,
    valueAt: { start, end: scanner.previousEnd },
    statedAt: scanner.span,
    direction: 0 - scanner.value,
  };
  scanner.advance();
  return limit;
}

function takeLimit(scanner: Scanner): number {
  const sign = takeSigns(scanner);
  if (!isLimit(scanner)) throw scanner.expected('a number');
  const value = sign * (scanner.is('number') ? widened(scanner.value) : Infinity) + 0;
  scanner.advance();
  return value;
}

function isLimit(scanner: Scanner): boolean {
  if (scanner.is('number')) return true;
  const length = scanner.end - scanner.start;
  return (length === 3 || length === 8) && scanner.match(INFINITY)?.[0].length === length;
}

/** In `0 >= 1`, a row without variables, the number that ends the line is the limit. */
const LAST_NUMBER = /[ \t]*[-+]?[ \t]*[\d.]+(?:e[-+]?\d+)?[ \t]*(?:[\\\r\n]|$)/iy;

/** Takes the limit that follows a sum or a variable. After a leading one there may be none. */
export function takeClosingLimit(
  scanner: Scanner,
  leading: Comparison | undefined,
  expected: string,
): Comparison | undefined {
  if (!scanner.is('comparison')) {
    if (leading) return undefined;
    throw scanner.expected(expected);
  }
  if (leading && (scanner.value === 0 || scanner.value !== -leading.direction))
    throw scanner.source.error('the two comparisons of a range must both be <=, or both >=', scanner.span);
  return takeTrailingLimit(scanner);
}
