import { asBuffer } from '../files/encoding';
import type { Source } from '../text/source';
import { MarkClash } from './cell-numbers';
import { type Layout, layoutOf } from './layout';
import { type Row, RowReader, type Table } from './rows';
import { MOST_ROWS, takeSample } from './sample';

/**
 * Rows whose text is as in `previous` are not parsed again, and where no coefficient has changed, the result shares
 * that table's `coefficients`.
 */
export function readTable(source: Source, holdsB: boolean, previous?: Table): Table {
  const kept = previous?.layout.roles.includes('b') === holdsB ? previous : undefined;
  const sameStart =
    kept && kept.source.text.slice(0, kept.layout.sampleEnd) === source.text.slice(0, kept.layout.sampleEnd);
  const layout = sameStart && kept.rows.length > MOST_ROWS ? kept.layout : layoutOf(source, takeSample(source), holdsB);
  if (!kept || kept.layout.separator !== layout.separator || kept.layout.roles.join() !== layout.roles.join())
    return readRows(source, layout);
  try {
    return readRows(source, layout, kept);
  } catch (error) {
    // Which number clashes with which, over the decimal mark, depends on the rows that were skipped.
    if (error instanceof MarkClash) return readRows(source, layout);
    throw error;
  }
}

export function readRows(source: Source, layout: Layout, previous?: Table, decimalComma?: boolean): Table {
  const reader = new RowReader(source, layout, decimalComma);
  const { cells, numbers } = reader;
  if (previous?.numbers.mark) numbers.assume(previous.numbers.mark);
  const rows: Row[] = [];
  const starts: number[] = [];
  /** For each row, the previous row that has its coefficients, or -1. */
  const twins: number[] = [];
  for (let expected = 0; cells.nextRow();) {
    const start = cells.at;
    // The row after the last twin is the likeliest; the others follow a changed or a deleted line.
    const twin =
      previous && [expected, rows.length, expected + 1].find((old) => beginsAlike(previous, old, source.text, start));
    const rest = twin === undefined ? undefined : reader.readRest(previous!.rows[twin]);
    rows.push(rest ?? reader.read(rows.length));
    starts.push(start);
    twins.push(rest ? twin! : -1);
    if (twin !== undefined) expected = twin + 1;
  }
  numbers.finish();
  const fresh = reader.coefficients.subarray(0, rows.length * layout.cols);
  const coefficients = previous ? mergeCoefficients(fresh, previous.coefficients, twins, layout.cols) : fresh;
  const notes = [...layout.notes];
  if (layout.roles[0] === 'name' && cells.numberedComment !== undefined) {
    const line = source.line(source.lineAt(cells.numberedComment));
    notes.push(source.note('this line is skipped as a comment; if it is a row, put its name in quotes', line));
  }
  return { source, layout, numbers, rows, starts, coefficients, notes };
}

/** Slices of strings are compared as memory is, far faster than `startsWith`. */
function beginsAlike({ rows, starts, source }: Table, old: number, text: string, start: number): boolean {
  const length = rows[old]?.coefficientsEnd;
  return length > 0 && text.slice(start, start + length) === source.text.slice(starts[old], starts[old] + length);
}

function mergeCoefficients(
  fresh: Float64Array,
  old: Float64Array,
  twins: readonly number[],
  cols: number,
): Float64Array {
  const rowOf = (values: Float64Array, row: number): Float64Array => values.subarray(row * cols, (row + 1) * cols);
  const unchanged = (twin: number, row: number): boolean =>
    twin === row || asBuffer(twin < 0 ? rowOf(fresh, row) : rowOf(old, twin)).equals(asBuffer(rowOf(old, row)));
  if (fresh.length === old.length && twins.every(unchanged)) return old;
  twins.forEach((twin, row) => twin >= 0 && fresh.set(rowOf(old, twin), row * cols));
  return fresh;
}
