import { quote, type Source, type Span, counted } from '../text/source';
import type { CellNumbers } from './cell-numbers';
import { Cells } from './cells';
import { type ConeCell, parseConeCell, splitInequality } from './cone-cell';
import type { Layout } from './layout';
import { unguardName } from './names';
import { isBlank, looksNumeric } from './number-styles';
import { Row, type RowList } from './rows';

export interface Limit extends Span {
  readonly value: number;
}

const NO_LIMIT = /^([-+−]?(inf|infinity|∞|nan)|n\/?a|null|none|free|unlimited|no limit)$/i;

/** Whether a cell that may hold a limit holds none. */
export function isNoLimit(word: string): boolean {
  return (isBlank(word) && !looksNumeric(word)) || NO_LIMIT.test(word);
}

export function readWeight(numbers: CellNumbers, word: string, at: Span): number {
  if (word === '') return 1;
  if (word.toLowerCase() === 'hard') return Infinity;
  const weight = looksNumeric(word) ? numbers.convert(word, at) : NaN;
  if (weight > 0) return weight;
  throw numbers.cells.source.error(`a weight must be a positive number or "hard", not ${quote(word)}`, at);
}

/** Reads the constraint at the cursor into `row`, and its coefficients into the given array. */
export class RowReader {
  readonly row = new Row();
  /** The row's limits, where the table has a column for each side. */
  readonly limits: { lower?: Limit; upper?: Limit } = {};
  /** The first remark that stands beyond the last column. */
  remark: Span | undefined;
  private readonly cells: Cells;
  private readonly source: Source;
  private readonly afterCoefficients: number;
  /** The columns from here on may be left out. */
  private readonly required: number;
  private readonly blank: number | undefined;

  constructor(
    private readonly numbers: CellNumbers,
    private readonly layout: Layout,
    private readonly coefficients: Float64Array,
  ) {
    const { roles, isFramed } = layout;
    this.cells = numbers.cells;
    this.source = this.cells.source;
    this.afterCoefficients = roles.lastIndexOf('coefficient') + 1;
    const isOptional = (role: string): boolean => isFramed && ['skipped', 'blank', 'weight', 'upper'].includes(role);
    this.required = roles.findLastIndex((role) => !isOptional(role)) + 1;
    this.blank = isFramed ? 0 : undefined;
  }

  read(firstEntry: number): void {
    const { cells, row } = this;
    const start = cells.at;
    row.weight = 1;
    this.limits.lower = this.limits.upper = undefined;
    this.readCells(start, 0, this.afterCoefficients, firstEntry);
    row.coefficientsEnd = cells.end + Number(cells.quoted) - start;
    this.finish(start);
  }

  /** Reads the rest of a row that begins like an old one. False where its last coefficient goes on, unlike there. */
  readRest(old: RowList, index: number): boolean {
    const start = this.cells.at;
    old.copyTo(this.row, index);
    if (!this.cells.close(start + this.row.coefficientsEnd)) return false;
    if (this.layout.roles.includes('weight', this.afterCoefficients)) this.row.weight = 1;
    this.finish(start);
    return true;
  }

  private finish(start: number): void {
    const { cells } = this;
    const width = this.layout.roles.length;
    this.readCells(start, this.afterCoefficients, width, 0);
    while (!cells.done) {
      cells.next();
      if (cells.end === cells.start) continue;
      if (!this.layout.isFramed || !/^[\p{L}(<*]/u.test(cells.content))
        throw this.ragged(width + this.countRest(), cells.span);
      this.remark ??= cells.span;
    }
  }

  private readCells(start: number, from: number, to: number, firstEntry: number): void {
    const { cells, numbers, coefficients, row, blank } = this;
    const { roles } = this.layout;
    for (let column = from, entry = firstEntry; column < to; column++) {
      if (cells.done) {
        if (column >= this.required) return;
        throw this.ragged(column, { start: cells.at, end: cells.at });
      }
      const role = roles[column];
      if (role === 'coefficient') coefficients[entry++] = numbers.read(blank);
      else if (role === 'b') this.setB(numbers.read(), start, cells.start);
      else this.readOther(start, column);
      if (column === 0 || role === 'name') {
        row.labelStart = cells.start - start;
        row.labelEnd = cells.end - start;
      }
    }
  }

  private setB(value: number, rowStart: number, start: number): void {
    this.row.b = value;
    this.row.bStart = start - rowStart;
    this.row.bEnd = this.cells.end - rowStart;
  }

  private readOther(start: number, column: number): void {
    const { cells, row, numbers } = this;
    const role = this.layout.roles[column];
    cells.next();
    if (role === 'skipped') return;
    const word = cells.content.trim();
    if (role === 'name') row.name = unguardName(word);
    else if (role === 'cone') row.cone = this.cone(word);
    else if (role === 'weight') row.weight = readWeight(numbers, word, cells.span);
    else if (role === 'inequality') {
      const parts = splitInequality(word);
      if (!parts) throw this.source.error(`expected a sense and a limit, such as "<= 10", not ${quote(word)}`, cells);
      const at = { start: cells.start + cells.content.lastIndexOf(parts.limit), end: cells.end };
      row.cone = this.cone(parts.sense);
      this.setB(numbers.convert(parts.limit, at), start, at.start);
    } else if (role === 'lower' || role === 'upper') {
      if (!isNoLimit(word)) this.limits[role] = { ...cells.span, value: numbers.convert(word, cells.span) };
    } else if (!isBlank(word)) {
      if (!this.layout.isFramed || looksNumeric(word))
        throw this.source.error(`${quote(word)} stands in a column that is empty above`, cells);
      this.remark ??= cells.span;
    }
  }

  private cone(word: string): ConeCell {
    const cone = parseConeCell(word);
    if (cone) return cone;
    const fault = word ? `${quote(word)} is not a supported cone or sense` : 'this row has no sense';
    throw this.source.error(`${fault}; write >=, <=, =, soc:LABEL or rsoc:LABEL`, this.cells);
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
        ? '; a decimal comma, a thousands separator or a comma in a name needs quotes around its cell'
        : '';
    return this.source.error(`this row has ${counted(count, 'cell')}, but ${others}${hint}`, at);
  }
}
