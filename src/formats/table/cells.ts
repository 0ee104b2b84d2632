import type { NumberScanner } from '../text/numbers';
import type { Source, Span } from '../text/source';

/** A space stands for any run of blanks. */
export type Separator = '\t' | ';' | ',' | '|' | ' ';

const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const PERCENT = 37;
const DASH = 45;
const EQUALS = 61;
const UNDERSCORE = 95;
const BACKTICK = 96;
const END = -1;

const endsLine = (code: number): boolean => code === 10 || code === 13 || code === END;
/** No-break and zero-width spaces come with pasted text; Ctrl-Z ends old files. */
const isOddSpace = (code: number): boolean =>
  code === 0xa0 || code === 0x1a || code === 0xfeff || (code >= 0x2000 && /[\s\u200b]/.test(String.fromCharCode(code)));

const SPREADSHEET_ERROR = /#(N\/A|(NAME|NULL|NUM|REF|VALUE|DIV\/0)[!?]|#{3,}(?=[,;\t]))/y;
/** A line under a header, or a fence, as in Markdown. */
const RULE = /(?:(?:[-=_]{3}|:--)[-=_:+|,; \t]*|```\w*)(?![^\r\n])/y;
/** One space, and then the start of a word that is no sense. */
const NEXT_WORD = / [\p{L}(&]\S*/uy;

/** Walks over the cells of a table, in place. As a `Span`, it is the content of the last cell, without its quotes. */
export class Cells implements Span {
  start = 0;
  end = 0;
  quoted = false;
  /** Whether the row has no more cells. */
  done = true;
  /** Where the next cell begins; once `done`, the end of the line. */
  at = 0;
  /** Says whether a line that begins with # or % at this offset is a row after all. */
  isRow: ((offset: number) => boolean) | undefined;
  /** Between blanks: whether words with one space between them are one cell, as in "min chairs". */
  joinsWords = false;
  private readonly text: string;
  private readonly code: number;

  constructor(
    readonly source: Source,
    readonly separator: Separator,
  ) {
    this.text = source.text;
    this.code = separator.charCodeAt(0);
  }

  get span(): Span {
    return { start: this.start, end: this.end };
  }

  get content(): string {
    const raw = this.text.slice(this.start, this.end);
    return this.quoted ? raw.replaceAll('""', '"') : raw;
  }

  moveTo(offset: number, done = false): void {
    this.at = offset;
    this.done = done;
  }

  /** Moves to the start of the next line that is neither a comment, a rule, nor empty but for separators. */
  nextRow(): boolean {
    const { text } = this;
    for (let lineStart = this.at, at = lineStart; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (endsLine(code)) lineStart = at + 1;
      else if (code === QUOTE && this.codeAt(at + 1) === QUOTE && this.codeAt(at + 2) !== QUOTE) at++;
      else if ((code === HASH || code === PERCENT) && this.isComment(lineStart, at)) {
        if (this.isRow?.(at)) return this.beginRow(lineStart);
        at = this.lineEnd(at) - 1;
      } else if (code !== this.code && !this.isBlank(code)) {
        if (!this.isRule(at)) return this.beginRow(lineStart);
        at = this.lineEnd(at) - 1;
      }
    }
    return false;
  }

  skipLine(): void {
    this.moveTo(this.lineEnd(this.at), true);
  }

  /** The quick way past a cell that is a bare, finite number. For any other it stays put, and returns NaN. */
  number(scanner: NumberScanner): number {
    const start = this.skipBlanks(this.at);
    const value = scanner.scan(this.text, start, this.text.length);
    if (value - value !== 0 || !this.close(scanner.end)) return NaN;
    this.start = start;
    this.end = scanner.end;
    this.quoted = false;
    return value;
  }

  next(): void {
    const start = this.skipBlanks(this.at);
    this.quoted = this.codeAt(start) === QUOTE && this.nextQuoted(start);
    if (this.quoted) return;
    let end = start;
    for (let at = start, code; !endsLine((code = this.codeAt(at))) && code !== this.code; at++) {
      if (!this.isBlank(code)) end = at + 1;
      // A comment can follow a number, but "pump #2" is a name.
      else if (
        this.code === SPACE ||
        (at === end && this.commentAt(this.skipBlanks(at)) && /^[-+−\d.,e]+$/i.test(this.text.slice(start, end)))
      )
        break;
    }
    if (this.joinsWords && /\p{L}/u.test(this.text.slice(start, end)))
      for (NEXT_WORD.lastIndex = end; NEXT_WORD.test(this.text);) end = NEXT_WORD.lastIndex;
    this.start = start;
    this.end = end;
    this.close(end);
  }

  private beginRow(lineStart: number): true {
    this.moveTo(lineStart);
    return true;
  }

  private isRule(at: number): boolean {
    const code = this.codeAt(at + 1);
    if (code !== DASH && code !== EQUALS && code !== UNDERSCORE && code !== BACKTICK) return false;
    RULE.lastIndex = at;
    return RULE.test(this.text);
  }

  /** Returns false where no quote closes the cell; the opening one is then part of its text. */
  private nextQuoted(opening: number): boolean {
    let closing = this.text.indexOf('"', opening + 1);
    while (closing >= 0 && this.codeAt(closing + 1) === QUOTE) closing = this.text.indexOf('"', closing + 2);
    if (closing < 0 || !this.close(closing + 1)) return false;
    this.start = opening + 1;
    this.end = closing;
    return true;
  }

  /** Moves past the separator after a cell that ends at `end`. Returns false if the cell does not end there. */
  close(end: number): boolean {
    const at = this.skipBlanks(end);
    const code = this.codeAt(at);
    if (code === this.code) this.at = at + 1;
    else if (endsLine(code)) this.moveTo(at, true);
    else if (at > end && this.commentAt(at)) this.moveTo(this.lineEnd(at), true);
    else if (at > end && this.code === SPACE) this.at = at;
    else return false;
    return true;
  }

  private isComment(lineStart: number, at: number): boolean {
    SPREADSHEET_ERROR.lastIndex = at;
    return this.skipBlanks(lineStart) === at && !SPREADSHEET_ERROR.test(this.text);
  }

  /** After a cell. A percent sign needs words after it, or "5 %" would be read as 5. */
  private commentAt(at: number): boolean {
    const code = this.codeAt(at);
    if (code === HASH) return this.isComment(at, at);
    return code === PERCENT && /^%+ *\p{L}/u.test(this.text.slice(at, at + 16));
  }

  private lineEnd(from: number): number {
    let at = from;
    while (!endsLine(this.codeAt(at))) at++;
    return at;
  }

  private skipBlanks(from: number): number {
    let at = from;
    while (this.isBlank(this.codeAt(at))) at++;
    return at;
  }

  private isBlank(code: number): boolean {
    if (code > SPACE && code < 127) return false;
    return code === SPACE || (code === TAB ? this.code !== TAB : isOddSpace(code));
  }

  private codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : END;
  }
}
