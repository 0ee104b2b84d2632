import { InputError } from '../../core/errors';
import type { Note } from '../model';
import { formatNumber, notANumber, NumberScanner, parseNumber } from '../text/numbers';
import { quote, type Span } from '../text/source';
import type { Cells } from './cells';

export type DecimalMark = '.' | ',';

/** A decimal or a thousand, depending on the country. */
const EITHER = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;
/** With a separator between thousands, and perhaps another mark before the decimals. */
const GROUPED = /^([-+−]?[1-9]\d{0,2}([., '’\u00a0\u202f])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d*))?$/;
const PLAINLY_DECIMAL = /(?<![\d.])(0?|\d{4,})\.\d|\d\.(\d{0,2}|\d{4,})(?![\d.])/;
const MISSING = /^([-+−]?(nan|inf|infinity|∞)|n\/?a|null|none|#[\w/]+[!?]?)$/i;

/** A number in any style that a table may have, with the decimal mark that it shows. */
function interpret(word: string): { value: number; mark?: DecimalMark } {
  const grouped = EITHER.test(word) ? null : GROUPED.exec(word);
  if (grouped) {
    const [, whole, separator, mark, decimals = ''] = grouped;
    const implied = mark ?? { '.': ',', ',': '.' }[separator];
    return { value: parseNumber(`${whole.replaceAll(separator, '')}.${decimals}`), mark: implied as DecimalMark };
  }
  if (/,$/.test(word)) return { value: NaN };
  return { value: parseNumber(word.replace(',', '.')), mark: /[.,]/.exec(word)?.[0] as DecimalMark };
}

/** Whether a cell is meant as a number, even if it is a bad one such as NaN. */
export function looksNumeric(word: string): boolean {
  return !Number.isNaN(parseNumber(word)) || MISSING.test(word) || !Number.isNaN(interpret(word).value);
}

/** Two numbers of a table disagree on the decimal mark, or one can be read with either. */
export class MarkClash extends InputError {}

/** Reads the numbers of one table, and holds them all to one decimal mark. */
export class CellNumbers {
  /** Settled by the first number that shows it beyond doubt. */
  mark: DecimalMark | undefined;
  private scanner = new NumberScanner();
  private settledAt: Span = { start: 0, end: 0 };
  /** The first number such as 1,234 that came before the mark was settled. */
  private doubtful: Span | undefined;

  /** `commaExpected`: the separator, or the file of A, suggests decimal commas. */
  constructor(
    private readonly cells: Cells,
    private readonly commaExpected: boolean,
  ) {}

  /** Reads the next cell. */
  read(): number {
    const value = this.cells.number(this.scanner);
    if (value !== value) {
      this.cells.next();
      return this.convert();
    }
    if (this.mark === undefined && this.scanner.marked) this.settle('.');
    return value;
  }

  /** The number in the cell that was read last. */
  convert(): number {
    const { cells } = this;
    const word = cells.content.trim();
    if (word === '') throw cells.source.error('this cell is empty; write 0 if that is meant', cells);
    const { value, mark } = interpret(word);
    if (Number.isNaN(value)) throw cells.source.error(notANumber(word), cells);
    if (mark === ',' && !this.mark && !this.commaExpected && EITHER.test(word)) this.doubtful ??= cells.span;
    else if (mark && !this.mark) this.settle(mark);
    else if (mark && mark !== this.mark) throw this.clash(cells.span, this.settledAt);
    return value;
  }

  /** Call it after the last cell. */
  finish(): void {
    if (this.doubtful && !this.mark) throw this.twoReadings(this.doubtful);
  }

  /** Where semicolons suggest decimal commas, and every point could stand between thousands. */
  notes(): Note[] {
    const { source } = this.cells;
    if (this.mark !== '.' || !this.commaExpected || PLAINLY_DECIMAL.test(source.text)) return [];
    const match = /\d{1,3}\.\d{3}/.exec(source.text);
    if (!match) return [];
    const message = `${quote(match[0])} is read as a decimal; if it is the whole number ${match[0].replace('.', '')}, take the points out`;
    return [source.note(message, { start: match.index, end: match.index + match[0].length })];
  }

  /** Takes over a mark from rows that are not read again. */
  assume(mark: DecimalMark): void {
    this.settle(mark);
  }

  /** A number as this table would have it, in the place of the cell content at `span`. */
  format(value: number, { start }: Span): string {
    const text = formatNumber(value);
    if (!(this.mark ? this.mark === ',' : this.commaExpected) || !text.includes('.')) return text;
    const bare = this.cells.separator === ',' && this.cells.source.text[start - 1] !== '"';
    // A further 0 keeps the number from looking like thousands.
    const local = text.replace('.', ',') + (EITHER.test(text) && !this.commaExpected ? '0' : '');
    return bare ? `"${local}"` : local;
  }

  private settle(mark: DecimalMark): void {
    if (this.doubtful && mark === '.') throw this.twoReadings(this.doubtful);
    this.mark = mark;
    this.settledAt = this.cells.span;
    if (this.cells.separator !== ',') this.scanner = new NumberScanner(mark);
  }

  private clash(one: Span, other: Span): InputError {
    const { source } = this.cells;
    const doubtful = [one, other].find((span) => EITHER.test(source.slice(span)));
    if (doubtful) return this.twoReadings(doubtful);
    const [here, there] = [one, other].map((span) => quote(source.slice(span)));
    return new MarkClash(
      `decimal points and decimal commas are mixed: ${here} here, but ${there} on line ${source.lineAt(other.start)}`,
      source.place(one),
    );
  }

  private twoReadings(at: Span): InputError {
    const word = this.cells.source.slice(at);
    const [decimal, whole] = [parseNumber(word.replace(',', '.')), word.replace(/[.,]/, '')];
    const advice = 'write all numbers with one decimal mark and no thousands separator';
    return new MarkClash(
      `${quote(word)} can be the decimal ${decimal} or the whole number ${whole}; ${advice}`,
      this.cells.source.place(at),
    );
  }
}
