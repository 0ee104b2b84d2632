import { InputError } from '../../core/errors';
import { NumberList } from '../../core/number-list';
import { requireUnpackedSize } from '../limits';
import { EITHER } from '../table/number-styles';
import { cellName, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS, parseCellName, type Position } from './references';
import type { SheetEntry, Workbook } from './workbook';
import { type Attribute, visitXml } from './xml';

export interface Formula extends Position {
  /** Without the `=`. Empty in a cell that shares another's. */
  readonly text: string;
  /** The number of the group of cells that share it. */
  readonly shared?: string;
  /** The cells that an array formula fills. */
  readonly fills?: string;
}

/** A worksheet as a table of text: a line for each row, a tab between columns, and every text in quotes. */
export interface Sheet {
  readonly entry: SheetEntry;
  readonly text: string;
  /** The row and column of each cell element, in the order of the file. */
  readonly positions: Int32Array;
  readonly formulas: readonly Formula[];
}

export function readSheet(workbook: Workbook, entry: SheetEntry): Sheet {
  const reader = new SheetReader(workbook, entry);
  visitXml(entry.part, workbook.text(entry.part), reader);
  return reader.finish();
}

class SheetReader {
  private readonly lines: string[] = [];
  private readonly widths: number[] = [];
  private readonly positions = new NumberList<Int32Array>(Int32Array);
  private readonly formulas: Formula[] = [];
  private cells: string[] = [];
  private size = 0;
  private row = 0;
  private column = 0;
  private isInData = false;
  private isPhonetic = false;
  private type = '';
  private value = '';
  private formula: Formula | undefined;

  constructor(
    private readonly workbook: Workbook,
    private readonly entry: SheetEntry,
  ) {}

  open(element: string, attribute: Attribute): void {
    this.isInData ||= element === 'sheetData';
    if (!this.isInData) return;
    if (element === 'c') this.openCell(attribute);
    else if (element === 'rPh') this.isPhonetic = true;
    else if (element === 'row') {
      const row = Number(attribute('r') ?? this.row + 1);
      if (!(Number.isInteger(row) && row > this.row && row <= MAX_SHEET_ROWS))
        throw this.damaged('its rows are out of order');
      [this.row, this.column, this.cells] = [row, 0, []];
    } else if (element === 'f') {
      const { row, column } = this;
      const kind = attribute('t');
      const shared = kind === 'shared' ? attribute('si') : undefined;
      this.formula = { row, column, text: '', shared, fills: kind && !shared ? attribute('ref') : undefined };
    }
  }

  close(element: string, text: string): void {
    if (!this.isInData) return;
    if (element === 'v' || (element === 't' && !this.isPhonetic)) this.value += text;
    else if (element === 'c') this.closeCell();
    else if (element === 'f' && this.formula) this.formulas.push((this.formula = { ...this.formula, text }));
    else if (element === 'rPh') this.isPhonetic = false;
    else if (element === 'sheetData') this.isInData = false;
    else if (element === 'row' && this.cells.length > 0) {
      this.lines[this.row - 1] = this.cells.join('\t');
      this.widths[this.row - 1] = this.cells.length;
      this.grow(this.cells.length);
    }
  }

  /** Rows that have cells are filled up to the widest. */
  finish(): Sheet {
    const { entry, widths, formulas } = this;
    const width = widths.reduce((most, each) => Math.max(most, each), 0);
    widths.forEach((each) => this.grow(width - each));
    const text = this.lines.map((line, k) => line + '\t'.repeat(width - widths[k])).join('\n');
    return { entry, text, formulas, positions: this.positions.view() };
  }

  private openCell(attribute: Attribute): void {
    const name = attribute('r');
    const column = name === undefined ? this.column + 1 : (parseCellName(name)?.column ?? 0);
    if (column <= this.column || column > MAX_SHEET_COLUMNS)
      throw this.damaged(`the cells of row ${this.row} are out of order`);
    [this.column, this.type, this.value, this.formula] = [column, attribute('t') ?? 'n', '', undefined];
    this.positions.push(this.row);
    this.positions.push(column);
  }

  private closeCell(): void {
    const content = this.content();
    if (content === '') return;
    // One shared text may fill any number of cells.
    this.grow(content.length);
    this.cells[this.column - 1] = content;
  }

  private content(): string {
    const { type, value, formula } = this;
    // A program that cannot calculate saves no value, and that must not pass for an empty cell.
    if (formula && value === '' && type !== 'str') return quoted(`=${formula.text || cellName(formula)}`);
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    // A further 0 leaves no doubt that this is a decimal.
    if (type === 'n' && !/[^-+.\dEe]/.test(value)) return EITHER.test(value) ? `${value}0` : value;
    const text = type === 's' && value !== '' ? this.workbook.strings[Number(value)] : value;
    if (text === undefined)
      throw this.damaged(`${cellName({ row: this.row, column: this.column })} refers to a text that is missing`);
    return quoted(text);
  }

  private grow(characters: number): void {
    requireUnpackedSize((this.size += characters));
  }

  private damaged(cause: string): InputError {
    return new InputError(`the sheet ${this.entry.name} is damaged: ${cause}`);
  }
}

function quoted(text: string): string {
  const line = text.replace(/(?:[\t\r\n]|_x000[9AD]_)+/g, ' ').trim();
  return line && `"${line.replaceAll('"', '""')}"`;
}
