import type { Note, TextEdit } from '../model';
import type { RightSide } from '../right-side';
import { timesPowerOfTen } from '../table/number-styles';
import { formatNumber } from '../text/numbers';
import { quote, sortEdits, type Source } from '../text/source';
import { parsePrinted, type PrintedMatrix } from './parse';

export function entryEdit({ scale, spanOf }: PrintedMatrix, entry: number, value: number): TextEdit {
  return { ...spanOf(entry), text: formatNumber(timesPowerOfTen(value, -(scale?.power ?? 0))) };
}

export function scaleNotes(source: Source, { scale }: PrintedMatrix): Note[] {
  if (!scale) return [];
  const factor = quote(source.slice(scale.at).replace(/\s*\*/, ''));
  const message = `each number below is multiplied by the scale factor ${factor}; the printout has lost its further digits`;
  return [source.note(message, scale.at)];
}

/** b as the last column of a matrix, or as all of a vector. */
export function printedSide(source: Source, matrix: PrintedMatrix, part: 'last column' | 'all'): RightSide {
  const step = part === 'all' ? 1 : matrix.cols;
  const entryOf = (index: number): number => (index + 1) * step - 1;
  return {
    source,
    values: new Float64Array(matrix.values.length / step).map((_, index) => matrix.values[entryOf(index)]),
    notes: part === 'all' ? scaleNotes(source, matrix) : [],
    sizeAt: matrix.spanOf(matrix.values.length - 1),
    valuePlace: (index) => source.place(matrix.spanOf(entryOf(index))),
    edits: (values) => sortEdits(values.map(({ row, value }) => entryEdit(matrix, entryOf(row), value))),
  };
}

export function printedRightSide(source: Source): RightSide {
  const [vector, other] = parsePrinted(source, true);
  if (!vector || other || Math.min(vector.rows, vector.cols) > 1)
    throw source.error('this file is read as b, so it must hold one row or one column of numbers', source.line(1));
  return printedSide(source, vector, 'all');
}
