import { MAX_DIMENSION, MAX_ENTRIES, requireDimension, requireEntries } from '../limits';
import type { Note } from '../model';
import { counted, quote, type Source, type Span } from '../text/source';
import { CellNumbers, looksNumeric } from './cell-numbers';
import { Cells } from './cells';
import { type ConeCell, parseConeCell } from './cone-cell';
import type { Layout } from './layout';
import { unguardName } from './names';

/** What a row holds besides its coefficients. Offsets count from the row's start, so that a row can be moved. */
export interface Row {
  /** The end of the cell with the last coefficient. */
  coefficientsEnd: number;
  b: number;
  bStart: number;
  bEnd: number;
  name: string;
  /** The name, or else the first cell. */
  labelStart: number;
  labelEnd: number;
  /** Infinity for a hard row. */
  weight: number;
  cone: ConeCell | undefined;
}

/** A table as its file has it. */
export interface Table {
  readonly source: Source;
  readonly layout: Layout;
  readonly numbers: CellNumbers;
  readonly rows: readonly Row[];
  readonly starts: readonly number[];
  /** Row by row. */
  readonly coefficients: Float64Array;
  readonly notes: readonly Note[];
}

export function bSpan({ rows, starts }: Table, index: number): Span {
  return { start: starts[index] + rows[index].bStart, end: starts[index] + rows[index].bEnd };
}

export function labelSpan({ rows, starts }: Table, index: number): Span {
  return { start: starts[index] + rows[index].labelStart, end: starts[index] + rows[index].labelEnd };
}

export class RowReader {
  readonly cells: Cells;
  readonly numbers: CellNumbers;
  /** Has room for every row that the text can hold. Pages that are never written cost nothing. */
  readonly coefficients: Float64Array;
  private readonly afterCoefficients: number;

  constructor(
    private readonly source: Source,
    private readonly layout: Layout,
    decimalComma?: boolean,
  ) {
    this.cells = new Cells(source, layout.separator);
    // From the header's end, so that comments above the first row are seen too.
    this.cells.moveTo(layout.hasHeader ? layout.top.end : layout.dataStart);
    this.numbers = new CellNumbers(this.cells, decimalComma || (layout.separator === ';' && layout.roles.length > 1));
    this.afterCoefficients = layout.roles.lastIndexOf('coefficient') + 1;
    this.coefficients = new Float64Array(
      Math.min(source.lineCount * layout.cols, (source.text.length >>> 1) + 1, MAX_ENTRIES),
    );
  }

  /** Reads the row at the cursor as row number `index`. */
  read(index: number): Row {
    const { cells, layout, source } = this;
    const start = cells.at;
    if (index === MAX_DIMENSION) requireDimension('rows', index + 1, source.place({ start, end: start }));
    if ((index + 1) * layout.cols > MAX_ENTRIES)
      requireEntries((index + 1) * layout.cols, source.place({ start, end: start }));
    const row: Row = {
      coefficientsEnd: 0,
      b: 0,
      bStart: 0,
      bEnd: 0,
      name: '',
      labelStart: 0,
      labelEnd: 0,
      weight: 1,
      cone: undefined,
    };
    this.readCells(row, start, 0, this.afterCoefficients, index * layout.cols);
    row.coefficientsEnd = cells.end + Number(cells.quoted) - start;
    return this.finish(row, start);
  }

  /** Reads the rest of a row that begins like `old`. Undefined where its last coefficient goes on, unlike there. */
  readRest(old: Row): Row | undefined {
    const start = this.cells.at;
    return this.cells.close(start + old.coefficientsEnd) ? this.finish({ ...old }, start) : undefined;
  }

  private finish(row: Row, start: number): Row {
    const { cells } = this;
    const width = this.layout.roles.length;
    this.readCells(row, start, this.afterCoefficients, width, 0);
    while (!cells.done) {
      cells.next();
      if (cells.end > cells.start) throw this.ragged(width + this.countRest(), cells.span);
    }
    return row;
  }

  private readCells(row: Row, start: number, from: number, to: number, firstEntry: number): void {
    const { cells, numbers, coefficients } = this;
    const { roles } = this.layout;
    for (let column = from, entry = firstEntry; column < to; column++) {
      if (cells.done) throw this.ragged(column, { start: cells.at, end: cells.at });
      const role = roles[column];
      if (role === 'coefficient') coefficients[entry++] = numbers.read();
      else this.readOther(row, start, column);
      if (column === 0 || role === 'name') {
        row.labelStart = cells.start - start;
        row.labelEnd = cells.end - start;
      }
    }
  }

  private readOther(row: Row, start: number, column: number): void {
    const { cells, source } = this;
    const role = this.layout.roles[column];
    if (role === 'b') {
      row.b = this.numbers.read();
      row.bStart = cells.start - start;
      row.bEnd = cells.end - start;
      return;
    }
    cells.next();
    const word = cells.content;
    if (role === 'name') row.name = unguardName(word.trim());
    else if (role === 'weight') row.weight = this.weight(word.trim());
    else if (role === 'cone') {
      row.cone = parseConeCell(word.trim());
      if (!row.cone)
        throw source.error(
          `${word ? `${quote(word)} is not a supported cone` : 'this cone cell is empty'}; write >=, <=, =, soc:LABEL or rsoc:LABEL`,
          cells,
        );
    } else if (role === 'blank' && word)
      throw source.error(`${quote(word)} stands in a column that is empty above`, cells);
  }

  private weight(word: string): number {
    if (word === '') return 1;
    if (word.toLowerCase() === 'hard') return Infinity;
    const weight = looksNumeric(word) ? this.numbers.convert() : NaN;
    if (weight > 0) return weight;
    throw this.source.error(`a weight must be a positive number or "hard", not ${quote(word)}`, this.cells);
  }

  private countRest(): number {
    const probe = new Cells(this.source, this.layout.separator);
    let count = 1;
    for (probe.moveTo(this.cells.at, this.cells.done); !probe.done; count++) probe.next();
    return count;
  }

  private ragged(count: number, at: Span): Error {
    const { roles, hasHeader, separator } = this.layout;
    const others = `${hasHeader ? 'the header has' : 'the other rows have'} ${roles.length}`;
    const hint =
      separator === ',' && count > roles.length
        ? '; a decimal comma, or a comma in a name, needs quotes around its cell'
        : '';
    return this.source.error(`this row has ${counted(count, 'cell')}, but ${others}${hint}`, at);
  }
}
