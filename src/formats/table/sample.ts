import { MAX_TABLE_COLUMNS } from '../limits';
import type { Source, Span } from '../text/source';
import { Cells, type Separator } from './cells';
import { isUnmistakable, parseConeCell, splitInequality } from './cone-cell';
import { looksNumeric } from './number-styles';

export interface SampleCell extends Span {
  readonly text: string;
  readonly quoted: boolean;
  readonly numeric: boolean;
  /** A sense or a cone, perhaps with its limit. */
  readonly isSense: boolean;
}

export interface SampleRow extends Span {
  readonly cells: readonly SampleCell[];
}

/** The first rows of a table, from which its layout is told. */
export interface Sample {
  readonly separator: Separator;
  readonly joinsWords?: boolean;
  /** Where the text begins, after any line that names the separator. */
  readonly from: number;
  readonly rows: readonly SampleRow[];
}

/** On a tie the earlier wins. */
const SEPARATORS: readonly Separator[] = ['\t', ';', ',', '|', ' '];
export const MOST_ROWS = 40;
/** In a wide table, a few rows after so many characters are enough. */
const ENOUGH_CHARACTERS = 10_000;
const FURTHER_ROWS = 3;
/** Signs that a cell holds the true separator. */
const BADLY_CUT = /^"|"$|[\t;]|,[-\d.]+,/;

/** Takes the separator under which most cells are numbers, unless Excel's line `sep=;` names it. */
export function takeSample(source: Source, decimalComma = false): Sample {
  const declared = /^"?sep=([\t;,| ])"?[\t;, ]*(?=[\r\n])/i.exec(source.text);
  if (declared) return sampleWith(source, declared[1] as Separator, declared[0].length);
  const allowed = SEPARATORS.filter((separator) => !(decimalComma && separator === ','));
  const samples = allowed.map((separator) => sampleWith(source, separator, 0));
  const scores = samples.map(score);
  const best = samples[scores.indexOf(Math.max(...scores))];
  const spaced = samples.at(-1)!;
  if (best.separator === '\t' && alignedByTabs(best, spaced)) return spaced;
  if (best === spaced && isTabbed(samples[0])) return samples[0];
  return best === spaced && hasPhrases(source, spaced) ? sampleWith(source, ' ', 0, true) : best;
}

/** The share of cells that are numbers or senses. A separator that splits no row of numbers comes last. */
function score({ rows }: Sample): number {
  let [numbers, others] = [0, 0];
  for (const { text, numeric, quoted, isSense } of rows.flatMap(({ cells }) => cells)) {
    if (numeric || (isSense && isUnmistakable(text))) numbers++;
    else if (text) others += !quoted && BADLY_CUT.test(text) ? 10 : 1;
  }
  const splits = rows.some(({ cells }) => cells.length > 1 && cells.some(({ numeric }) => numeric));
  return numbers / (numbers + others || 1) + (splits ? 0 : -1);
}

/** Runs of tabs that only line the columns up leave empty cells, yet the same number of words in each row. */
function alignedByTabs(tabbed: Sample, spaced: Sample): boolean {
  const width = spaced.rows[0]?.cells.length;
  const uneven = tabbed.rows.some(({ cells }) => cells.length !== tabbed.rows[0].cells.length);
  return uneven && score(spaced) >= score(tabbed) && spaced.rows.every(({ cells }) => cells.length === width);
}

/** Blanks find more numbers than tabs do where names hold some, as "shift 1" does. */
function isTabbed({ rows }: Sample): boolean {
  const data = rows.filter(({ cells }) => cells.some(({ numeric }) => numeric));
  const isCut = ({ text, numeric }: SampleCell): boolean =>
    !numeric && /^[-+.\d]\S* +[-+.\d<>=]|\d +\S+ +[-+.\d]/.test(text);
  const fits = ({ cells }: SampleRow): boolean =>
    cells.length > 2 && cells.length === data[0].cells.length && !cells.some(isCut);
  return data.length > 0 && data.every(fits);
}

/** Between blanks, names of several words put the senses in different columns. */
function hasPhrases(source: Source, { rows }: Sample): boolean {
  const places = rows.map(({ cells }) => cells.findIndex(({ text, isSense }) => isSense && isUnmistakable(text)));
  const isUneven = new Set(places.filter((at) => at >= 0)).size > 1;
  return isUneven || rows.some((row) => /\d +at (most|least) /i.test(source.slice(row)));
}

export function sampleWith(source: Source, separator: Separator, from: number, joinsWords = false): Sample {
  const cursor = new Cells(source, separator);
  const rows: SampleRow[] = [];
  const commented: SampleRow[] = [];
  cursor.joinsWords = joinsWords;
  cursor.isRow = (offset) => {
    if (commented.length === MOST_ROWS || separator === ' ') return false;
    const row = rowAt(cursor, offset);
    if (rows.every(({ cells }) => !cells.some(({ numeric }) => numeric)) && isNumberSignHeader(cursor, row))
      return true;
    if (row.cells.some(({ isSense }) => isSense) && isMarkedName(row.cells[0].text)) commented.push(row);
    return false;
  };
  cursor.moveTo(from);
  for (let size = 0, wanted = MOST_ROWS; rows.length < wanted && cursor.nextRow();) {
    const row = rowAt(cursor, cursor.at);
    cursor.moveTo(row.end, true);
    rows.push(row);
    size += row.end - row.start;
    if (size > ENOUGH_CHARACTERS) wanted = Math.min(wanted, rows.length + FURTHER_ROWS);
  }
  // Where all rows have names such as "% protein", they must show the layout.
  if (!rows.some(({ cells }) => cells.some(({ isSense }) => isSense))) rows.push(...commented);
  return { separator, joinsWords, from, rows: rows.sort((one, other) => one.start - other.start) };
}

/** Whether a first cell that begins with a comment mark reads as a name: "% protein", "#1", "# of trucks", "# trucks". */
export function isMarkedName(cell: string): boolean {
  return /^(%(?!%)|#\d|# ?of |# ?\p{L}+s$)/iu.test(cell);
}

/** A header whose first column is headed "#". Above rows with one cell fewer, that is a comment mark. */
function isNumberSignHeader({ source, separator }: Cells, { cells, end }: SampleRow): boolean {
  if (cells[0].text !== '#' || cells.filter(({ text, numeric }) => text && !numeric).length < 3) return false;
  const below = new Cells(source, separator);
  below.moveTo(end);
  return below.nextRow() && rowAt(below, below.at).cells.length === cells.length;
}

/** The row that begins at `start`, split as `cursor` would, which stays where it is. */
export function rowAt({ source, separator, joinsWords }: Cells, start: number): SampleRow {
  const row = splitRow(new Cells(source, separator), start);
  // The words of a header are its columns.
  if (!joinsWords || !row.cells.some(({ numeric }) => numeric)) return row;
  return splitRow(Object.assign(new Cells(source, separator), { joinsWords }), start);
}

function splitRow(cursor: Cells, start: number): SampleRow {
  const cells: SampleCell[] = [];
  for (cursor.moveTo(start); !cursor.done;) {
    cursor.next();
    if (cells.length === MAX_TABLE_COLUMNS)
      throw cursor.source.error(`this row has more cells than the limit of ${MAX_TABLE_COLUMNS}`, cursor);
    const text = cursor.content.trim();
    const numeric = text !== '' && looksNumeric(text);
    const isSense = text !== '' && !numeric && Boolean(parseConeCell(text) ?? splitInequality(text));
    cells.push({ start: cursor.start, end: cursor.end, text, quoted: cursor.quoted, numeric, isSense });
  }
  return { start, end: cursor.at, cells };
}
