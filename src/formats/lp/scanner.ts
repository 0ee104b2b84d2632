import type { InputError } from '../../core/errors';
import { notANumber, NumberScanner } from '../text/numbers';
import { quote, type Source, type Span } from '../text/source';
import { beginsNumber, Code, isBlank, isComparison, isMark, Role, roleOf } from './characters';

export type TokenKind =
  | 'name'
  | 'number'
  | 'sign'
  | 'comparison'
  /** `->`, or one of `[ ] * ^ : , /` */
  | 'mark'
  | 'end';

/** What ends a name. CPLEX reads `2x-y` as two terms; Gurobi reads it as one name, and others write such names. */
export type Splitting = 'operators' | 'blanks';

/** A name's brackets must close within this many characters, the longest name that CPLEX and Gurobi take. */
const MAX_NAME_LENGTH = 255;

const SOS_TYPE = /S([12])[ \t]*::/iy;
const SIGNED_WORD = /[-+](?!inf(?:inity)?\b)[a-z_]/iy;
const FOREIGN_COMMENT = /\/\*[^]*?\*\/|\/\/(?:[ \t].*)?(?!\S)/y;

/** Holds one token at a time, and makes no object or string for it. */
export class Scanner {
  kind: TokenKind = 'end';
  start = 0;
  end = 0;
  /** A number's value; 1 or -1 for a sign; for a comparison -1 (at most), 0 (equal) or 1 (at least). */
  value = 0;
  /** The token is the first on its line. */
  opensLine = true;
  /** The token is a name that operators would have split. */
  isJoined = false;
  previousEnd = 0;
  /** The first comment in the manner of C, which is skipped. */
  foreignComment: Span | undefined;
  readonly text: string;
  private inBrackets = false;
  private readonly numbers = new NumberScanner();

  constructor(
    readonly source: Source,
    readonly splitting: Splitting,
    offset = 0,
  ) {
    this.text = source.text;
    this.resumeAt(offset);
  }

  get word(): string {
    return this.text.slice(this.start, this.end);
  }

  get span(): Span {
    return { start: this.start, end: this.end };
  }

  /** A name that does not end in a digit or a bracket, as most that programs make do. It spares them the patterns. */
  get isWord(): boolean {
    const last = this.codeAt(this.end - 1);
    return (
      this.kind === 'name' &&
      (last - Code.Digit0) >>> 0 > 9 &&
      last !== Code.CloseParenthesis &&
      last !== Code.CloseBracket
    );
  }

  get isIndented(): boolean {
    const before = this.codeAt(this.start - 1);
    return this.start > 0 && before !== Code.LineFeed && before !== Code.Return;
  }

  is(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  isMark(mark: string): boolean {
    return this.kind === 'mark' && this.text[this.start] === mark[0];
  }

  take(mark: string): boolean {
    const found = this.isMark(mark);
    if (found) this.advance();
    return found;
  }

  /** Matches a sticky pattern at an offset, by default where the token begins. */
  match(pattern: RegExp, offset = this.start): RegExpExecArray | null {
    pattern.lastIndex = offset;
    return pattern.exec(this.text);
  }

  /** Matches `S1::` or `S2::`. */
  matchSosType(): RegExpExecArray | null {
    return (this.codeAt(this.start + 1) - Code.Digit0) >>> 0 <= 2 ? this.match(SOS_TYPE) : null;
  }

  atLabel(): boolean {
    return this.labelEnd() >= 0;
  }

  /** Takes `name:` if it comes next, and returns the name's span. MOSEK gives a range two colons. */
  takeLabel(): Span | undefined {
    const { start } = this;
    const end = this.labelEnd();
    if (end < 0) return undefined;
    const colon = this.afterSpaces(end);
    this.resumeAt(this.codeAt(colon + 1) === Code.Colon ? colon + 2 : colon + 1);
    return { start, end };
  }

  /** Goes on with the first token from this offset. */
  resumeAt(offset: number): void {
    this.end = offset;
    this.inBrackets = false;
    this.advance();
  }

  skipLine(): void {
    this.resumeAt(this.source.lineEnd(this.source.lineAt(this.start)));
  }

  expected(what: string): InputError {
    if (!this.is('end')) return this.source.error(`expected ${what}, found ${quote(this.word)}`, this.span);
    const at = { start: Math.max(0, this.previousEnd - 1), end: this.previousEnd };
    return this.source.error(`expected ${what}, but the file ends`, at);
  }

  advance(): void {
    this.previousEnd = this.end;
    const start = (this.start = this.skipBlanks(this.end));
    if (start >= this.text.length) return this.set('end', start, 0);
    const code: Code = this.text.charCodeAt(start);
    if (code > Code.Caret && code !== Code.UnicodeMinus) return this.scanName(false);
    if (beginsNumber(code)) return this.scanNumber();
    if (code === Code.Plus || code === Code.Minus || code === Code.UnicodeMinus)
      return this.scanSign(code === Code.Plus ? 1 : -1);
    if (isComparison(code)) return this.scanComparison(code, this.codeAt(start + 1));
    if (code === Code.OpenBracket || code === Code.CloseBracket) this.inBrackets = code === Code.OpenBracket;
    else if (code === Code.Slash ? this.codeAt(this.previousEnd - 1) !== Code.CloseBracket : !isMark(code))
      return this.scanName(false);
    this.set('mark', start + 1, 0);
  }

  /** `None` outside the text. Reading there would deoptimise the caller for good. */
  private codeAt(offset: number): Code {
    return offset >= 0 && offset < this.text.length ? this.text.charCodeAt(offset) : Code.None;
  }

  private set(kind: TokenKind, end: number, value: number): void {
    this.kind = kind;
    this.end = end;
    this.value = value;
  }

  private afterSpaces(from: number): number {
    let at = from;
    while (this.codeAt(at) === Code.Space || this.codeAt(at) === Code.Tab) at++;
    return at;
  }

  private skipBlanks(from: number): number {
    const { text } = this;
    let inComment = false;
    let at = from;
    for (this.opensLine = from === 0; at < text.length; at++) {
      const code: Code = text.charCodeAt(at);
      if (code === Code.Space) continue;
      if (code === Code.LineFeed || code === Code.Return) {
        this.opensLine = true;
        inComment = false;
      } else if (code === Code.Backslash) inComment = true;
      else if (inComment || isBlank(code)) continue;
      else if (code === Code.Slash && this.match(FOREIGN_COMMENT, at)) {
        this.foreignComment ??= { start: at, end: FOREIGN_COMMENT.lastIndex };
        at = FOREIGN_COMMENT.lastIndex - 1;
      } else break;
    }
    return at;
  }

  private scanSign(sign: number): void {
    const next = this.codeAt(this.start + 1);
    if (sign < 0 && next === Code.Greater) this.set('mark', this.start + 2, 0);
    else if (this.splitting === 'blanks' && next > Code.Greater && this.match(SIGNED_WORD)) this.scanName(true);
    else this.set('sign', this.start + 1, sign);
  }

  /** The codes of `<`, `=` and `>` follow each other. */
  private scanComparison(code: Code, next: Code): void {
    const isPair = code === Code.Equal ? isComparison(next) : next === Code.Equal;
    this.set('comparison', this.start + (isPair ? 2 : 1), code - Code.Equal + (isPair ? next - Code.Equal : 0));
  }

  private scanNumber(): void {
    const { text, numbers, start } = this;
    let value = numbers.scan(text, start, text.length);
    if (Number.isNaN(value)) return this.scanName(false);
    // `2d1` is twice the variable d1 here, and no Fortran exponent.
    for (let at = start + 1; at < numbers.end; at++)
      if ((text.charCodeAt(at) | 32) === 100) value = numbers.scan(text, start, at);
    const next = this.codeAt(numbers.end);
    const isApart = isBlank(next) || isComparison(next) || next === Code.Backslash || next === Code.CloseBracket;
    if (!isApart && this.splitting === 'blanks') return this.scanName(true);
    if (next === Code.Point || value === Infinity) {
      const at = { start, end: start + this.match(/[\d.]*([eE][-+]?\d+)?/y)![0].length };
      throw this.source.error(notANumber(this.source.slice(at)), at);
    }
    this.set('number', numbers.end, value);
  }

  private scanName(isJoined: boolean): void {
    const { text } = this;
    let at = this.start;
    while (at < text.length) {
      const code: Code = text.charCodeAt(at);
      const role = roleOf(code);
      const closed = role === Role.Opener ? this.afterBrackets(at, code) : -1;
      if (closed >= 0) at = closed;
      else if (role === Role.Plain || code === Code.OpenParenthesis) at++;
      else if (role === Role.Blank || this.splitting === 'operators' || (role === Role.Product && this.inBrackets))
        break;
      else if (code === Code.Backslash && isBlank(this.codeAt(at + 1))) break;
      else {
        isJoined = true;
        at++;
      }
    }
    this.isJoined = isJoined;
    this.set('name', at, 0);
  }

  /** A row's name may hold what a variable's may not, since its colon tells it apart. -1 where none comes next. */
  private labelEnd(): number {
    const { text, start } = this;
    if (this.matchSosType()) return -1;
    if (this.splitting === 'blanks') {
      let end = start;
      while (!isBlank(this.codeAt(end))) end++;
      if (end - 1 > start && this.codeAt(end - 1) === Code.Colon && this.codeAt(end - 2) !== Code.Colon) return end - 1;
    }
    let at = start;
    while (at < text.length) {
      const code: Code = text.charCodeAt(at);
      const closed = roleOf(code) === Role.Opener ? this.afterBrackets(at, code) : -1;
      if (closed >= 0) at = closed;
      else if (
        isBlank(code) ||
        code === Code.Colon ||
        isComparison(code) ||
        code === Code.Backslash ||
        code === Code.OpenBracket
      )
        break;
      else at++;
    }
    return at > start && this.codeAt(this.afterSpaces(at)) === Code.Colon ? at : -1;
  }

  /** Within brackets that close, as in `flow[-1,a:b]`, anything but a blank belongs to the name. Otherwise -1. */
  private afterBrackets(from: number, open: Code): number {
    const { text } = this;
    const close = open === Code.OpenBracket ? Code.CloseBracket : Code.CloseParenthesis;
    const limit = Math.min(text.length, from + MAX_NAME_LENGTH);
    for (let at = from + 1, depth = 1; at < limit; at++) {
      const code: Code = text.charCodeAt(at);
      if (code === close && --depth === 0) return at + 1;
      if (code === open) depth++;
      else if (isBlank(code)) break;
    }
    return -1;
  }
}
