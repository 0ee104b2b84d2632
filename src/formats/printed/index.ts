import { denseMatrix } from '../../core/matrix';
import { readRightSide } from '../b-file';
import { matrixModel } from '../matrix-model';
import type { Model, ReadOptions, TextFile } from '../model';
import type { RightSide } from '../right-side';
import { chooseStorage } from '../storage';
import { counted, type Source } from '../text/source';
import { parsePrinted, type PrintedMatrix } from './parse';
import { entryEdit, printedSide, scaleNotes } from './right-side';

/** `[A | b]`, or A and then b, or A alone where b has a file of its own. */
export function readPrinted(source: Source, bFile: TextFile | undefined, options: ReadOptions): Model {
  const matrices = parsePrinted(source);
  if (matrices.length === 0) throw source.error('the file has no numbers', source.line(1));
  const [matrix, vector, third] = matrices[0].name === 'b' ? matrices.toReversed() : matrices;
  const extra = bFile ? vector : third;
  if (extra)
    throw source.error(`expected ${bFile ? 'A alone' : 'A and b'}, but here is another array`, extra.spanOf(0));
  const { rows, values, spanOf } = matrix;
  const holdsB = !bFile && !vector;
  const cols = matrix.cols - Number(holdsB);
  if (cols === 0) throw source.error('the matrix has one column, and a system needs those of A and then b', spanOf(0));
  const A = denseMatrix(rows, cols);
  for (let i = 0; i < rows; i++) A.values.set(values.subarray(i * matrix.cols, i * matrix.cols + cols), i * cols);
  const side = bFile ? readRightSide(bFile, rows) : ownSide(source, matrix, vector);
  return matrixModel(
    {
      source,
      A: chooseStorage(A),
      top: spanOf(0),
      notes: scaleNotes(source, matrix),
      rowSpan: (row) => spanOf(row * matrix.cols),
      entrySpan: (row, col) => spanOf(row * matrix.cols + col),
      entryEdits: (row, col, value) => [entryEdit(matrix, row * matrix.cols + col, value)],
    },
    side,
    options,
    holdsB ? 'the last column' : vector?.name,
  );
}

function ownSide(source: Source, matrix: PrintedMatrix, vector: PrintedMatrix | undefined): RightSide {
  if (!vector) return printedSide(source, matrix, 'last column');
  if (!/^(b\w*|rhs|h|ans|)$/i.test(vector.name))
    throw source.error(`expected b after the matrix, not ${vector.name}`, vector.spanOf(0));
  if (vector.values.length === matrix.rows && Math.min(vector.rows, vector.cols) === 1)
    return printedSide(source, vector, 'all');
  throw source.error(
    `A has ${counted(matrix.rows, 'row')}, so b must be a vector of that length, not ${vector.rows} x ${vector.cols}`,
    vector.spanOf(0),
  );
}
