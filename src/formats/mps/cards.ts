import type { Source, Span } from '../text/source';

/** The six fields of the fixed format, as offsets in the line. */
export const FIELDS: readonly (Span & { readonly holdsName: boolean })[] = [
  { start: 1, end: 3, holdsName: false },
  { start: 4, end: 12, holdsName: true },
  { start: 14, end: 22, holdsName: true },
  { start: 24, end: 36, holdsName: false },
  { start: 39, end: 47, holdsName: true },
  { start: 49, end: 61, holdsName: false },
];

/** Words in the fixed fields, which free format reads as well. */
export function cardOf(words: readonly string[]): string {
  return words.reduce((line, word, field) => (word ? `${line} `.padEnd(FIELDS[field].start) + word : line), '');
}

/** Punched cards carried a sequence number from here on. */
const SEQUENCE_START = 72;
const CARD_WIDTH = 80;

/** The field that each offset lies in, or -1. */
const FIELD_AT = Int8Array.from({ length: SEQUENCE_START }, (_, at) =>
  FIELDS.findIndex(({ start, end }) => at >= start && at < end),
);

const [TAB, SPACE, DOLLAR, STAR, NO_BREAK_SPACE] = [9, 32, 36, 42, 160];

/** Steps through the lines that hold data or a header, and splits each into words. */
export class Cards {
  /** The current line, from 1. */
  line = 0;
  lineStart = 0;
  lineEnd = 0;
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** Every data line so far keeps to the fixed fields. */
  isFixed = true;
  /** Some line so far means something else in free format. */
  needsFixed = false;
  /** A name on this line holds a space. */
  hasSpacedName = false;
  /** Where a comment or sequence number that was left out of the words begins; otherwise the line's end. */
  remarkStart = 0;
  private hasTab = false;

  constructor(
    readonly source: Source,
    private readonly mayBeFixed: boolean,
  ) {}

  next(): boolean {
    const { source } = this;
    while (this.line < source.lineCount) {
      this.lineStart = source.lineStart(++this.line);
      this.remarkStart = this.lineEnd = source.lineEnd(this.line);
      if (this.lineStart === this.lineEnd || source.text.charCodeAt(this.lineStart) === STAR) continue;
      this.split();
      if (this.count > 0) return true;
    }
    return false;
  }

  get isIndented(): boolean {
    return this.starts[0] > this.lineStart;
  }

  word(index: number): string {
    return this.source.text.slice(this.starts[index], this.ends[index]);
  }

  spells(index: number, word: string): boolean {
    return (
      this.ends[index] - this.starts[index] === word.length && this.source.text.startsWith(word, this.starts[index])
    );
  }

  span(first: number, last = first): Span {
    return { start: this.starts[first], end: this.ends[last] };
  }

  get whole(): Span {
    return this.span(0, this.count - 1);
  }

  /** The fixed field in which the word begins, or -1. */
  fieldOf(index: number): number {
    const offset = this.starts[index] - this.lineStart;
    return offset < SEQUENCE_START ? FIELD_AT[offset] : -1;
  }

  /** For a data line: where it keeps to the fixed fields, the words in one field become one name. */
  applyFields(): void {
    this.hasSpacedName = false;
    if (!this.mayBeFixed || !(this.isFixed || this.needsFixed) || this.hasTab || !this.fitsFields()) {
      this.isFixed = false;
      return;
    }
    let kept = 1;
    for (let k = 1; k < this.count; k++) {
      if (this.fieldOf(k) === this.fieldOf(kept - 1)) this.hasSpacedName = this.needsFixed = true;
      else this.starts[kept++] = this.starts[k];
      this.ends[kept - 1] = this.ends[k];
    }
    this.count = kept;
  }

  /** Leaves out the words from this one on. */
  dropFrom(index: number): void {
    this.remarkStart = this.ends[index - 1];
    this.count = index;
  }

  /** The first word from the third on that begins with `$`, which may be a name or begin a comment; or -1. */
  firstDollar(): number {
    for (let k = 2; k < this.count; k++) if (this.source.text.charCodeAt(this.starts[k]) === DOLLAR) return k;
    return -1;
  }

  /** A number may run past its field, as it does once a writer has needed more digits. */
  private fitsFields(): boolean {
    for (let k = 0, previous = -1; k < this.count; k++) {
      const field = this.fieldOf(k);
      if (field < 0 || (field === previous && !FIELDS[field].holdsName)) return false;
      if (this.ends[k] - this.lineStart > FIELDS[field].end) {
        if (field === 0 || FIELDS[field].holdsName) return false;
        this.isFixed = false;
      }
      previous = field;
    }
    return true;
  }

  private split(): void {
    const { starts, ends, lineStart, lineEnd } = this;
    const { text } = this.source;
    let count = 0;
    let inWord = false;
    this.hasTab = false;
    for (let at = lineStart; at < lineEnd; at++) {
      const code = text.charCodeAt(at);
      if (code > SPACE && code !== NO_BREAK_SPACE) {
        if (!inWord) starts[count++] = at;
        inWord = true;
      } else {
        if (inWord) ends[count - 1] = at;
        if (code === TAB) this.hasTab = true;
        inWord = false;
      }
    }
    if (inWord) ends[count - 1] = lineEnd;
    this.count = count;
    if (count > 1 && this.mayBeFixed && this.isFixed && this.endsInSequenceNumber()) {
      this.dropFrom(count - 1);
      this.needsFixed = true;
    }
  }

  private endsInSequenceNumber(): boolean {
    const { starts, ends, lineStart, count } = this;
    const isApart = ends[count - 2] - lineStart <= FIELDS[5].end;
    return isApart && starts[count - 1] - lineStart >= SEQUENCE_START && ends[count - 1] - lineStart <= CARD_WIDTH;
  }
}
