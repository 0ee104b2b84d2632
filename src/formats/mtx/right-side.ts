import type { NewValue, TextEdit } from '../model';
import { formatNumber } from '../text/numbers';
import type { RightSide } from '../right-side';
import { insertLines, sortEdits, type Span } from '../text/source';
import type { MtxFile } from './parse';

export function mtxRightSide(file: MtxFile): RightSide {
  const { source, rows, cols, sizeAt, entries, valueEnds, field } = file;
  if (rows !== 1 && cols !== 1) throw source.error(`b must be one column or one row, not ${rows} x ${cols}`, sizeAt);
  if (file.mirror < 0) throw source.error('b cannot be skew-symmetric', source.line(1));
  const values = new Float64Array(rows * cols);
  const entryOf = new Int32Array(values.length).fill(-1);
  const spanOf = (entry: number): Span => ({ start: entries.offset.items[entry], end: valueEnds[entry] });
  for (let k = 0; k < entries.length; k++) {
    const index = entries.row.items[k] + entries.col.items[k];
    if (entryOf[index] >= 0) throw source.error(`entry ${index + 1} of b is given twice`, spanOf(k));
    values[index] = entries.value.items[k];
    entryOf[index] = k;
  }

  const edits = (changed: readonly NewValue[]): TextEdit[] => {
    // A pattern has no values, so each of its entries gets one.
    const written = new Map<number, number>();
    if (field === 'pattern') for (let k = 0; k < entries.length; k++) written.set(k, 1);
    const lines: string[] = [];
    for (const { row, value } of changed) {
      if (entryOf[row] >= 0) written.set(entryOf[row], value);
      else lines.push(`${cols === 1 ? `${row + 1} 1` : `1 ${row + 1}`} ${formatNumber(value)}`);
    }
    const gap = field === 'pattern' ? ' ' : '';
    const all = [...written].map(([entry, value]) => ({ ...spanOf(entry), text: gap + formatNumber(value) }));
    const fits =
      field === 'integer' ? changed.every(({ value }) => Number.isSafeInteger(value)) : /real|double/.test(field);
    if (!fits) all.push({ ...file.fieldAt, text: 'real' });
    if (lines.length > 0) {
      all.push({ ...file.countAt, text: String(entries.length + lines.length) });
      all.push(insertLines(source, valueEnds.at(-1) ?? sizeAt.end, lines));
    }
    return sortEdits(all);
  };
  const valuePlace: RightSide['valuePlace'] = (index) =>
    entryOf[index] >= 0 ? source.place(spanOf(entryOf[index])) : undefined;
  return { source, values, notes: [], sizeAt, valuePlace, edits };
}
