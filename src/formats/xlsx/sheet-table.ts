import { InputError, type Place } from '../../core/errors';
import type { Note, ReadOptions, TextEdit } from '../model';
import { type Layout, layoutOf } from '../table/layout';
import { sampleWith } from '../table/sample';
import { parseNumber } from '../text/numbers';
import { Source } from '../text/source';
import { cellName, type Position } from './references';
import type { Sheet } from './sheet';
import type { NewCell } from './write';

/** Adds up the products of a row's coefficients and a trial solution. */
const ROW_SUM = /SUMPRODUCT\(|MMULT\(|\*\$?[A-Z]+\$\d+.*\+/i;

/** A sheet's text for the table reader, and the way from that text back to cells. */
export class SheetTable {
  readonly source: Source;

  constructor(
    readonly sheet: Sheet,
    path: string,
  ) {
    this.source = new Source({ path, text: sheet.text });
  }

  layout(options: ReadOptions): Layout {
    const { source, sheet } = this;
    if (sheet.text === '') throw new InputError(`the sheet ${sheet.entry.name} is empty`, { file: source.path });
    const sums = new Set(sheet.formulas.filter(({ text }) => ROW_SUM.test(text)).map(({ column }) => column - 1));
    return layoutOf(source, sampleWith(source, '\t', 0), {
      holdsB: true,
      options,
      isSum: (column) => sums.has(column),
    });
  }

  /** The line is the cell's row, and the column its column. */
  place(place: Place | undefined): Place | undefined {
    if (!place) return undefined;
    const { row, column } = this.positionAt(this.source.lineStart(place.line) + place.column - 1);
    return { file: place.file, line: row, column, length: 1 };
  }

  note({ message, place: inText }: Note): Note {
    const place = this.place(inText);
    if (!place) return { message };
    return { message: `${this.nameOf({ row: place.line, column: place.column })}: ${message}`, place };
  }

  /** Gives the errors of `work` their cell. */
  inCells<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError && error.place?.line)) throw error;
      const { message, place } = this.note({ message: error.message, place: error.place as Place });
      throw new InputError(message, place);
    }
  }

  nameOf(position: Position): string {
    return `${this.sheet.entry.name}!${cellName(position)}`;
  }

  /** What an edit of the text leaves in its cell. */
  newCell({ start, end, text }: TextEdit): NewCell {
    const { source } = this;
    const position = this.positionAt(start);
    const line = source.line(position.row);
    const before = source.text.slice(line.start, start).split('\t').at(-1)!;
    const [after] = source.text.slice(end, line.end).split('\t', 1);
    const content = (before + text + after).replace(/^"|"$/g, '').replaceAll('""', '"');
    const number = parseNumber(content.replace(',', '.'));
    return { ...position, value: Number.isNaN(number) ? content : number };
  }

  private positionAt(offset: number): Position {
    const { source } = this;
    const row = source.lineAt(offset);
    return { row, column: source.text.slice(source.lineStart(row), offset).split('\t').length };
  }
}
