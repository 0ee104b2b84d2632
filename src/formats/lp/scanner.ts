import type { InputError } from '../../core/errors';
import { notANumber, NumberScanner } from '../text/numbers';
import { quote, type Source, type Span } from '../text/source';

export type TokenKind =
  | 'name'
  | 'number'
  | 'sign'
  | 'comparison'
  /** `->`, or one of `[ ] * ^ : , /` */
  | 'mark'
  | 'end';

/** A name's brackets must close within this many characters, the longest name that CPLEX and Gurobi take. */
const MAX_NAME_LENGTH = 255;

const codeOf = (character: string): number => character.charCodeAt(0);
const [LINE_FEED, RETURN, SPACE, NO_BREAK_SPACE, UNICODE_MINUS] = [10, 13, 32, 160, 0x2212];
const [BACKSLASH, OPEN_BRACKET, OPEN_PARENTHESIS] = [...'\\[('].map(codeOf);

const ENDS_NAME = new Uint8Array(128).fill(1, 0, SPACE + 1);
for (const character of '+-*^<>=:\\[]') ENDS_NAME[codeOf(character)] = 1;

const isBlank = (code: number): boolean => code <= SPACE || code === NO_BREAK_SPACE;
const endsName = (code: number): boolean =>
  code < 128 ? ENDS_NAME[code] === 1 : code === NO_BREAK_SPACE || code === UNICODE_MINUS;

const COMPARISON = /[<>]=?|=[<>=]?/y;
/** A row's name may hold what a variable's may not, since its colon tells it apart. MOSEK gives a range two colons. */
const LABEL = /(?![Ss][12][ \t]*::)((?:[^\s:<>=\\[]|\[[^\s[\]\\]{0,255}\]){1,1000})[ \t]*::?/y;

/** Holds one token at a time. */
export class Scanner {
  kind: TokenKind = 'end';
  start = 0;
  end = 0;
  /** A number's value; 1 or -1 for a sign; for a comparison -1 (at most), 0 (equal) or 1 (at least). */
  value = 0;
  /** The token is the first on its line. */
  opensLine = true;
  previousEnd = 0;
  private readonly text: string;
  private readonly numbers = new NumberScanner();

  constructor(readonly source: Source) {
    this.text = source.text;
    this.advance();
  }

  get word(): string {
    return this.text.slice(this.start, this.end);
  }

  get span(): Span {
    return { start: this.start, end: this.end };
  }

  get isIndented(): boolean {
    const before = this.text.charCodeAt(this.start - 1);
    return this.start > 0 && before !== LINE_FEED && before !== RETURN;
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

  atLabel(): boolean {
    return this.match(LABEL) !== null;
  }

  /** Takes `name:` if it comes next, and returns the name's span. */
  takeLabel(): Span | undefined {
    const { start } = this;
    const label = this.match(LABEL);
    if (!label) return undefined;
    this.resumeAt(start + label[0].length);
    return { start, end: start + label[1].length };
  }

  /** Goes on with the first token from this offset. */
  resumeAt(offset: number): void {
    this.end = offset;
    this.advance();
  }

  expected(what: string): InputError {
    if (!this.is('end')) return this.source.error(`expected ${what}, found ${quote(this.word)}`, this.span);
    const at = { start: Math.max(0, this.previousEnd - 1), end: this.previousEnd };
    return this.source.error(`expected ${what}, but the file ends`, at);
  }

  advance(): void {
    const { text } = this;
    this.previousEnd = this.end;
    const start = (this.start = this.skipBlanks(this.end));
    if (start >= text.length) return this.set('end', start);
    const character = text[start];
    if ((character >= '0' && character <= '9') || character === '.') return this.scanNumber();
    switch (character) {
      case '+':
        return this.set('sign', start + 1, 1);
      case '-':
      case '\u2212':
        return text[start + 1] === '>' ? this.set('mark', start + 2) : this.set('sign', start + 1, -1);
      case '<':
      case '>':
      case '=': {
        const word = this.match(COMPARISON)![0];
        return this.set('comparison', start + word.length, word.includes('<') ? -1 : word.includes('>') ? 1 : 0);
      }
      case '[':
      case ']':
      case '*':
      case '^':
      case ':':
      case ',':
        return this.set('mark', start + 1);
      case '/':
        return text[this.previousEnd - 1] === ']' ? this.set('mark', start + 1) : this.scanName();
      default:
        return this.scanName();
    }
  }

  private set(kind: TokenKind, end: number, value = 0): void {
    this.kind = kind;
    this.end = end;
    this.value = value;
  }

  private skipBlanks(from: number): number {
    const { text } = this;
    let inComment = false;
    let at = from;
    for (this.opensLine = from === 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === LINE_FEED || code === RETURN) {
        this.opensLine = true;
        inComment = false;
      } else if (code === BACKSLASH) inComment = true;
      else if (!inComment && !isBlank(code)) break;
    }
    return at;
  }

  private scanNumber(): void {
    const { text, numbers, start } = this;
    let value = numbers.scan(text, start, text.length);
    if (Number.isNaN(value)) return this.scanName();
    // `2d1` is twice the variable d1 here, and no Fortran exponent.
    for (let at = start; at < numbers.end; at++)
      if (text[at] === 'd' || text[at] === 'D') value = numbers.scan(text, start, at);
    if (text[numbers.end] === '.' || value === Infinity) {
      const at = { start, end: start + this.match(/[\d.]*([eE][-+]?\d+)?/y)![0].length };
      throw this.source.error(notANumber(this.source.slice(at)), at);
    }
    this.set('number', numbers.end, value);
  }

  private scanName(): void {
    const { text } = this;
    let at = this.start;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      const closed = code === OPEN_BRACKET || code === OPEN_PARENTHESIS ? this.afterBrackets(at) : -1;
      if (closed >= 0) at = closed;
      else if (endsName(code)) break;
      else at++;
    }
    this.set('name', at);
  }

  /** Within brackets that close, as in `flow[-1,a:b]`, anything but a blank belongs to the name. Otherwise -1. */
  private afterBrackets(from: number): number {
    const { text } = this;
    const [open, close] = text[from] === '[' ? '[]' : '()';
    const limit = Math.min(text.length, from + MAX_NAME_LENGTH);
    for (let at = from, depth = 0; at < limit && !isBlank(text.charCodeAt(at)); at++) {
      if (text[at] === open) depth++;
      else if (text[at] === close && --depth === 0) return at + 1;
    }
    return -1;
  }
}
