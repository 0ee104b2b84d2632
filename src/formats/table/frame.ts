import type { Source } from '../text/source';
import { isUnmistakable, splitInequality } from './cone-cell';
import { commonest, countNumbers, filledWidth, isCounting, isText, type Parts, titleNotes } from './header';
import type { Sample, SampleCell, SampleRow } from './sample';
import { namesKinds } from './variable-kinds';
import { HEADINGS, wordsOf } from './vocabulary';

/** A table that says what its rows are: by a column of senses, or by columns of lower and upper limits. */
export interface Frame extends Parts {
  /** The column of senses, or the first of the two columns of limits. */
  readonly anchor: number;
  readonly isRange: boolean;
}

const says = (cell: SampleCell | undefined, pattern: RegExp): boolean =>
  !!cell && isText(cell) && pattern.test(wordsOf(cell.text));
const isPlainSense = (cell: SampleCell | undefined): boolean => !!cell?.isSense && isUnmistakable(cell.text);
const hasNumbers = (row: SampleRow): boolean => row.cells.some(({ numeric }) => numeric);

export function findSenseColumn(source: Source, rows: readonly SampleRow[]): number | undefined {
  const across = rows.find((row, k) => k > 0 && hasNumbers(rows[k - 1]) && isRowOfSenses(row));
  if (across)
    throw source.error('the senses stand in a row; transpose the table, so that each constraint is a row', across);
  const candidates = new Set<number>();
  for (const { cells } of rows)
    cells.forEach((cell, at) => (cell.isSense || says(cell, HEADINGS.sense)) && candidates.add(at));
  const numbered = rows.filter(hasNumbers);
  const scored = [...candidates].map((at) => ({ at, score: senseScore(rows, numbered, at) }));
  const [best, second] = scored.filter(({ score }) => score > 0).sort((one, other) => other.score - one.score);
  const twice = second && numbered.find(({ cells }) => isPlainSense(cells[best.at]) && isPlainSense(cells[second.at]));
  if (twice)
    throw source.error(
      'the table has two columns for the cone or sense; for limits on both sides, head two columns min and max',
      twice.cells[Math.max(best.at, second.at)],
    );
  return best?.at;
}

function isRowOfSenses(row: SampleRow): boolean {
  return row.cells.filter((cell) => isPlainSense(cell) && !splitInequality(cell.text)).length > 1 && !hasNumbers(row);
}

/** 0 for a column that holds no senses. A heading counts most, then symbols, then words, which may be names or units. */
function senseScore(rows: readonly SampleRow[], numbered: readonly SampleRow[], at: number): number {
  const cells = numbered.map((row) => row.cells[at]).filter((cell) => cell?.text);
  const senses = cells.filter(({ isSense }) => isSense);
  const numbers = cells.filter(({ numeric }) => numeric).length;
  const above = rows.filter((row) => !hasNumbers(row) && row.start < (cells[0]?.start ?? Infinity));
  const isHeaded = (pattern: RegExp): boolean => above.some((row) => says(row.cells[at], pattern));
  if (isHeaded(/^name$/)) return 0;
  const fitsHeader = above.some((row) => row.cells.length === numbered.at(-1)?.cells.length);
  if (fitsHeader && (isHeaded(/^cone$/) || (isHeaded(HEADINGS.sense) && numbers === 0 && cells.length > 0)))
    return 1000 + senses.length;
  if (senses.some(isPlainSense) && senses.length >= numbers) return 100 + senses.length;
  if (isHeaded(HEADINGS.likelySense) && senses.length > numbers) return 50 + senses.length;
  const hasRepeats = new Set(senses.map(({ text }) => text)).size < senses.length;
  const mayBeNames = at === 0 && (!hasRepeats || cells.some(({ text }) => !/^([LGEN]|[lg]e|eq)$/i.test(text)));
  if (mayBeNames || isHeaded(HEADINGS.remark) || isHeaded(HEADINGS.name)) return 0;
  return 2 * senses.length > cells.length && 3 * senses.length > numbered.length ? senses.length : 0;
}

export function frameAround(source: Source, { rows, separator }: Sample, anchor: number): Frame | undefined {
  const constraints = rows.filter((row) => row.cells[anchor]?.isSense && hasNumbers(row));
  const data = constraints.length > 0 ? constraints : rows.filter(hasNumbers);
  if (data.length === 0) return undefined;
  const numeric = [...new Set(data.flatMap(({ cells }) => [...cells.keys()].filter((at) => cells[at].numeric)))];
  const above = rows.slice(0, rows.indexOf(data[0]));
  const width = commonest(data.map(({ cells }) => cells.length));
  const candidates = above.filter((row) => isHeadings(row, anchor, numeric, width));
  if (candidates.length === 0) {
    const first = rows.findIndex((row) => row === data[0] || (hasNumbers(row) && row.cells.length >= anchor));
    const titles = rows.slice(0, first).filter(({ cells }) => !namesKinds(cells));
    const notes = titleNotes(source, titles, false);
    return { anchor, isRange: false, headerRows: [], data, lastAbove: titles.at(-1), notes };
  }
  const variety = candidates.map(({ cells }) => new Set(cells.map(({ text }) => text).filter(Boolean)).size);
  const main = candidates[variety.lastIndexOf(Math.max(...variety))];
  const header = aligned(main, data[0], anchor, width, separator === ' ');
  // A sheet often names its variables above the objective, and its other columns above the constraints.
  const headerRows = candidates.toReversed().filter((row) => row === main || complete(header, row, numeric));
  const top = headerRows.at(-1)!;
  const notes = titleNotes(source, rows.slice(0, rows.indexOf(top)), true);
  return { anchor, isRange: false, header, headerRows, data, lastAbove: top, notes };
}

function isHeadings(row: SampleRow, anchor: number, numeric: readonly number[], width: number): boolean {
  const { cells } = row;
  const isNamed = cells.some((cell, at) => at > 0 && (says(cell, HEADINGS.limit) || says(cell, HEADINGS.sense)));
  if (hasNumbers(row)) {
    const byPandas = cells.length === width && isCounting(cells.slice(cells[0].text ? 0 : 1), [0]);
    return isNamed || byPandas || (says(cells[anchor], HEADINGS.likelySense) && !cells[anchor + 1]?.numeric);
  }
  if (namesKinds(cells)) return false;
  const headed = numeric.filter((at) => cells[at]?.text).length;
  const filled = cells.filter(({ text }) => text).length;
  return isNamed || (headed > 0 && (cells[0].text === '' ? filled > 1 : filled > 1 && 2 * headed >= numeric.length));
}

/** A heading for each column. R leaves out the one above its row names, and blanks cannot hold an empty one. */
function aligned(
  row: SampleRow,
  first: SampleRow,
  anchor: number,
  width: number,
  isSpaced: boolean,
): (SampleCell | undefined)[] {
  const { cells } = row;
  const gap = (count: number): undefined[] => new Array<undefined>(Math.max(0, count)).fill(undefined);
  if (cells.length >= width) return [...cells];
  const senseAt = cells.findIndex((cell) => says(cell, HEADINGS.likelySense));
  if (senseAt >= 0) return [...gap(anchor - senseAt), ...cells];
  if (first.cells[0].quoted && cells[0].quoted && cells.length === width - 1) return [undefined, ...cells];
  const limitAt = cells.findLastIndex(
    (cell) => cell.text === 'b' || says(cell, HEADINGS.limit) || says(cell, HEADINGS.likelyLimit),
  );
  if (limitAt === cells.length - 1 && limitAt <= anchor && anchor < width - 1)
    return [...gap(anchor - limitAt), ...cells.slice(0, limitAt), undefined, cells[limitAt]];
  return isSpaced ? [...gap((cells.length > anchor ? width : anchor) - cells.length), ...cells] : [...cells];
}

/** Fills the gaps of `header` from another line of headings. Returns whether that line belongs to the table. */
function complete(header: (SampleCell | undefined)[], { cells }: SampleRow, numeric: readonly number[]): boolean {
  const repeats = numeric.some((at) => cells[at]?.text && cells[at].text === header[at]?.text);
  const gaps = numeric.filter((at) => at > 0 && !header[at]?.text && cells[at]?.text);
  for (const at of gaps) header[at] = cells[at];
  return repeats || gaps.length > 0;
}

/** A table with no senses, but with neighbouring columns such as min and max, and none named b. */
export function findRangeFrame(source: Source, { rows }: Sample): Frame | undefined {
  const top = rows.findIndex(hasNumbers) - 1;
  const header = rows[top]?.cells ?? [];
  const isPair = (lower: number, upper: number): boolean =>
    says(header[lower], HEADINGS.lower) && says(header[upper], HEADINGS.upper);
  const anchor = header.findLastIndex((_, at) => isPair(at, at + 1) || isPair(at + 1, at));
  if (anchor < 0 || header.some(({ text }) => /^(b|rhs)$/.test(text) || text === 'RHS')) return undefined;
  if (header.slice(anchor + 2).some(({ text }) => text === 'B')) return undefined;
  const data = rows.slice(top + 1).filter((row) => countNumbers(row) > 0 && filledWidth(row) > anchor);
  if (data.length === 0) return undefined;
  const notes = titleNotes(source, rows.slice(0, top), true);
  return { anchor, isRange: true, header, headerRows: [rows[top]], data, lastAbove: rows[top], notes };
}
