import type { InputError } from '../../core/errors';
import { notANumber, NumberScanner } from './numbers';
import { quote, type Source, type Span } from './source';

const isLineEnd = (code: number): boolean => code === 10 || code === 13;
/** Control characters count, such as the Ctrl-Z that ends old files, and so does a no-break space. */
const isSpace = (code: number): boolean => code <= 32 || code === 0xa0;

/** Reads lines of blank-separated words in place. As a `Span`, it is the word last read. */
export class Words implements Span {
  start = 0;
  end = 0;
  private readonly text: string;
  private readonly comment: number;
  private readonly numbers = new NumberScanner();

  constructor(
    readonly source: Source,
    commentMark: string,
  ) {
    this.text = source.text;
    this.comment = commentMark.charCodeAt(0);
  }

  /** A copy of the last word's span. */
  get span(): Span {
    return { start: this.start, end: this.end };
  }

  /** The offset of the next word on this line, or -1. */
  private peek(): number {
    const { text } = this;
    for (let at = this.end; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (isLineEnd(code) || code === this.comment) break;
      if (!isSpace(code)) return at;
    }
    return -1;
  }

  /** Goes past blank lines and comments to the next word. At the end of the file it stays, and returns false. */
  nextLine(): boolean {
    const { text } = this;
    for (let at = this.end, inComment = false; at < text.length; at++) {
      const code = text.charCodeAt(at);
      inComment = code === this.comment || (inComment && !isLineEnd(code));
      if (inComment || isSpace(code)) continue;
      this.start = this.end = at;
      return true;
    }
    return false;
  }

  hasWord(): boolean {
    return this.peek() >= 0;
  }

  endLine(): void {
    if (this.hasWord()) throw this.error(`expected the end of the line, found ${quote(this.word(''))}`);
  }

  /** `what` names the word for the message where it is missing, as in "a row index". */
  word(what: string): string {
    this.begin(what);
    while (!this.endsWord(this.end)) this.end++;
    return this.text.slice(this.start, this.end);
  }

  number(what: string): number {
    this.begin(what);
    const value = this.numbers.scan(this.text, this.start, this.text.length);
    if (!Number.isFinite(value) || !this.endsWord(this.numbers.end))
      throw this.error(`expected ${what}, but ${notANumber(this.word(what))}`);
    this.end = this.numbers.end;
    return value;
  }

  /** A whole number, 0 or more. */
  count(what: string): number {
    const value = this.number(what);
    if (!Number.isInteger(value) || value < 0)
      throw this.error(`${what} must be a whole number, 0 or more, not ${value}`);
    return value;
  }

  /** One of `count` indices that begin at `first`, counted from 0. */
  index(what: string, count: number, first: 0 | 1): number {
    const index = this.count(what) - first;
    if (index >= 0 && index < count) return index;
    const range = count > 0 ? `it must be from ${first} to ${count + first - 1}` : 'none are declared';
    throw this.error(`${index + first} is out of range for ${what}: ${range}`);
  }

  error(message: string): InputError {
    return this.source.error(message, this);
  }

  private begin(what: string): void {
    const at = this.peek();
    if (at < 0) throw this.error(`the line ends where ${what} should follow`);
    this.start = this.end = at;
  }

  private endsWord(at: number): boolean {
    return at >= this.text.length || isSpace(this.text.charCodeAt(at)) || this.text.charCodeAt(at) === this.comment;
  }
}
