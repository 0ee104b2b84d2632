import type { NewValue, TextEdit } from '../model';
import type { RightSide } from '../right-side';
import { entryEdits, entrySpan } from './edits';
import type { MtxFile } from './parse';

export function mtxRightSide(file: MtxFile): RightSide {
  const { source, rows, cols, sizeAt, entries } = file;
  if (rows !== 1 && cols !== 1) throw source.error(`b must be one column or one row, not ${rows} x ${cols}`, sizeAt);
  if (file.mirror < 0) throw source.error('b cannot be skew-symmetric', source.line(1));
  const values = new Float64Array(rows * cols);
  const entryOf = new Int32Array(values.length).fill(-1);
  for (let k = 0; k < entries.length; k++) {
    const index = entries.row.items[k] + entries.col.items[k];
    if (entryOf[index] >= 0) throw source.error(`entry ${index + 1} of b is given twice`, entrySpan(file, k));
    values[index] = entries.value.items[k];
    entryOf[index] = k;
  }

  const edits = (changed: readonly NewValue[]): TextEdit[] =>
    entryEdits(
      file,
      changed.map(({ row, value }) => ({
        entry: entryOf[row],
        row: cols === 1 ? row : 0,
        col: cols === 1 ? 0 : row,
        value,
      })),
    );
  const valuePlace: RightSide['valuePlace'] = (index) =>
    entryOf[index] >= 0 ? source.place(entrySpan(file, entryOf[index])) : undefined;
  return { source, values, notes: [], sizeAt, valuePlace, edits };
}
