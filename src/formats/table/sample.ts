import { MAX_TABLE_COLUMNS } from '../limits';
import type { Source, Span } from '../text/source';
import { looksNumeric } from './cell-numbers';
import { Cells, type Separator } from './cells';

export interface SampleCell extends Span {
  readonly text: string;
  readonly quoted: boolean;
  readonly numeric: boolean;
}

export interface SampleRow extends Span {
  readonly cells: readonly SampleCell[];
}

/** The first rows of a table, from which its layout is told. */
export interface Sample {
  readonly separator: Separator;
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
  return best.separator === '\t' && alignedByTabs(best, spaced) ? spaced : best;
}

/** The share of cells that are numbers. A separator that splits no row of numbers comes last. */
function score({ rows }: Sample): number {
  let [numbers, others] = [0, 0];
  for (const { text, numeric, quoted } of rows.flatMap(({ cells }) => cells)) {
    if (numeric) numbers++;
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

function sampleWith(source: Source, separator: Separator, from: number): Sample {
  const cursor = new Cells(source, separator);
  const rows: SampleRow[] = [];
  cursor.moveTo(from);
  for (let size = 0, wanted = MOST_ROWS; rows.length < wanted && cursor.nextRow();) {
    const start = cursor.at;
    const cells: SampleCell[] = [];
    while (!cursor.done) {
      cursor.next();
      if (cells.length === MAX_TABLE_COLUMNS)
        throw source.error(`this row has more cells than the limit of ${MAX_TABLE_COLUMNS}`, cursor);
      const text = cursor.content.trim();
      cells.push({ start: cursor.start, end: cursor.end, text, quoted: cursor.quoted, numeric: looksNumeric(text) });
    }
    rows.push({ start, end: cursor.at, cells });
    size += cursor.at - start;
    if (size > ENOUGH_CHARACTERS) wanted = Math.min(wanted, rows.length + FURTHER_ROWS);
  }
  return { separator, rows };
}
