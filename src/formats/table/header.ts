import type { Note } from '../model';
import type { Source } from '../text/source';
import type { SampleCell, SampleRow } from './sample';

/** The sample as a header, if any, and the rows of data below it. Titles above are left out. */
export interface Parts {
  /** A cell is undefined above R's row names, which have no heading. */
  readonly header?: readonly (SampleCell | undefined)[];
  /** The lines that the headings come from. */
  readonly headerRows: readonly SampleRow[];
  readonly data: readonly SampleRow[];
  /** The last line above the rows, if any. */
  readonly lastAbove?: SampleRow;
  readonly notes: Note[];
}

export const isText = ({ text, numeric }: SampleCell): boolean => text !== '' && !numeric;
const namesB = ({ text }: SampleCell): boolean => /^(b|rhs)$/i.test(text);
export const countNumbers = ({ cells }: SampleRow): number => cells.filter(({ numeric }) => numeric).length;

/** The number of cells up to the last one that is not empty. */
export function filledWidth({ cells }: SampleRow): number {
  return cells.findLastIndex(({ text }) => text !== '') + 1;
}

/** The most frequent of the values; on a tie, the one that comes first. */
export function commonest(values: readonly number[]): number {
  const counts = values.map((value) => values.filter((other) => other === value).length);
  return values[counts.indexOf(Math.max(...counts))];
}

/** Whether the cells are 0, 1, 2, ... or 1, 2, 3, ... */
export function isCounting(cells: readonly (SampleCell | undefined)[], firsts = [0, 1]): boolean {
  return firsts.some((first) => cells.every((cell, k) => cell?.text === String(first + k)));
}

export function splitSample(source: Source, rows: readonly SampleRow[]): Parts {
  const width = commonest(rows.filter(countNumbers).map(filledWidth).reverse());
  const found = rows.findIndex(
    (row, k) => isData(row, rows[k - 1], width) && !isNumberedHeader(row, rows.slice(k + 1)),
  );
  // With no numbers at all, the second row is where the first error belongs.
  const first = found >= 0 ? found : 1;
  const data = rows.slice(first);
  if (data.length === 0) {
    const message =
      rows.length > 0
        ? 'the table has no rows of numbers'
        : source.text.trim()
          ? 'the table has only comments and empty rows'
          : 'the file is empty';
    throw source.error(message, rows[0] ?? source.line(1));
  }
  const header = first > 0 ? asHeader(source, rows[first - 1], data) : undefined;
  const notes = titleNotes(source, rows.slice(0, header ? first - 1 : first), header !== undefined);
  if (!header && data.length > 1 && filledWidth(data[0]) > 2 && isCounting(data[0].cells, [0]))
    notes.push(
      source.note(
        "this line is read as a row; if it is pandas' header of column numbers, name its last column b",
        data[0],
      ),
    );
  return { header, headerRows: header ? [rows[first - 1]] : [], data, lastAbove: rows[first - 1], notes };
}

/** For the titles that could be something more. */
export function titleNotes(source: Source, titles: readonly SampleRow[], hasHeader: boolean): Note[] {
  return titles
    .filter((title) => countNumbers(title) > 0 || (!hasHeader && filledWidth(title) > 1))
    .map((title) => source.note('this line is taken as a title, not as a header or a row', title));
}

/** A row with a typo must still count as data, or it would vanish as a title or a header. */
function isData(row: SampleRow, above: SampleRow | undefined, width: number): boolean {
  const numbers = countNumbers(row);
  const texts = row.cells.filter(isText);
  if (above && isPlainHeader(above, width) && !isPlainHeader(row, width)) return true;
  if (numbers === 0) return false;
  const onlyHeadings = row.cells.every(({ text, numeric, isSense }) => (numeric ? /^\d+$/.test(text) : !isSense));
  if (onlyHeadings && row.cells.slice(1).some(namesB)) return false;
  return texts.length === 0 || filledWidth(row) === width || numbers > texts.length;
}

function isPlainHeader(row: SampleRow, width: number): boolean {
  return filledWidth(row) === width && row.cells.some(namesB) && countNumbers(row) === 0;
}

/** What pandas writes for a frame without names: `,0,1,2` above rows that begin with their index. */
function isNumberedHeader({ cells }: SampleRow, below: readonly SampleRow[]): boolean {
  const corner = cells[0].text === '';
  const labels = corner ? cells.slice(1) : cells;
  const indexed = below.every((row) => row.cells.length === labels.length + 1 && row.cells[0].text !== '');
  const index = below.map((row) => row.cells[0]);
  if (below.length === 0 || !indexed || !isCounting(labels, [0])) return false;
  // Below an empty cell of data, the first column would hold any numbers.
  return isCounting(index, corner ? [0, 1] : [0]) || index.every(isText) || (corner && labels.length > 2);
}

/** Undefined where the line is a title. */
function asHeader(source: Source, row: SampleRow, data: readonly SampleRow[]): Parts['header'] {
  const cells = row.cells.slice(0, filledWidth(row));
  const width = commonest(data.map(filledWidth));
  const filled = cells.filter(({ text }) => text !== '').length;
  const named = cells.some(namesB);
  const spaced = row.cells.length > 1 && !/[\t;,|]/.test(source.text.slice(cells[0].end, row.cells[1].start));
  if (cells.length === width) return cells;
  if (cells.length === width - 1 && cells[0].text !== '' && row.cells.length < data[0].cells.length) {
    const firsts = data.map((each) => each.cells[0]);
    const rowNames = firsts.every(isText) || (firsts.every(({ quoted }) => quoted) && !data[0].cells.at(-1)!.quoted);
    const counting = isCounting(firsts) && (data.length > 1 || named);
    if ((rowNames && (filled > 1 || cells[0].quoted)) || (counting && (named || cells[0].numeric)))
      return [undefined, ...cells];
    if (counting && filled > 1) {
      const readings =
        'the first column can be row numbers or a variable; give it a heading, "index" if it numbers the rows';
      throw source.error(
        `this line has one cell fewer than the rows below: ${readings}. If it is a title, begin it with #`,
        row,
      );
    }
  }
  // A header of the wrong width is kept, so that the rows get their error.
  return filled > 1 && named && (!spaced || namesB(cells.at(-1)!)) ? cells : undefined;
}
