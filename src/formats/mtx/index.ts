import { basename } from 'node:path';
import { denseMatrix, fromTriplets, type Matrix } from '../../core/matrix';
import type { Model, Note, ReadRequest, TextFile } from '../model';
import { readRightSide } from '../b-file';
import { Source, type Span } from '../text/source';
import { resolveCones } from '../stated-cones';
import { chooseStorage } from '../storage';
import { type MtxFile, parseMtx } from './parse';

/** What is kept of A's file, so that an edit of b does not read it again. */
interface MatrixFile {
  readonly source: Source;
  readonly A: Matrix;
  readonly sizeAt: Span;
  /** For each row, the offset of its first entry, or 0. */
  readonly firstOffset: Int32Array;
  readonly notes: readonly Note[];
}

const matrixFiles = new WeakMap<Model, MatrixFile>();

export function read({ file, bFile, options, previous }: ReadRequest<TextFile>): Model {
  const earlier = previous && matrixFiles.get(previous);
  const matrixFile = earlier?.source.text === file.text ? earlier : readMatrix(new Source(file));
  const { source, A, sizeAt, firstOffset } = matrixFile;
  if (!bFile) throw source.error(missingHalf(file.path, A), sizeAt);
  const side = readRightSide(bFile, A.rows);
  const b = side.values;
  const line = Int32Array.from(b, (_, row) => side.valuePlace(row)?.line ?? 0);
  const model: Model = {
    system: {
      A,
      b,
      cones: resolveCones(undefined, options, A.rows, source.place(sizeAt)),
      origins: { stated: b, sign: new Int8Array(A.rows).fill(1), line },
    },
    notes: [...matrixFile.notes, ...side.notes],
    rowPlace: (row) => source.place(firstOffset[row] ? source.line(source.lineAt(firstOffset[row])) : sizeAt),
    valuePlace: side.valuePlace,
    rewrite: (values) => ({ files: [{ path: bFile.path, edits: side.edits(values) }], notes: [] }),
  };
  matrixFiles.set(model, matrixFile);
  return model;
}

function missingHalf(path: string, { rows, cols }: Matrix): string {
  const name = basename(path);
  const holds = `this file holds one ${rows} x ${cols} matrix, and a system needs both A and b`;
  if (/(^|[._])b\.mtx/.test(name)) return `${holds}: put A beside it as ${name.replace(/b(?=\.mtx)/, 'A')}`;
  const partner = name.replace(/((^|[._])A)?(?=\.mtx)/i, (role) => (role ? `${role.slice(0, -1)}b` : '.b'));
  return `${holds}: put b beside it as ${partner}, or name its file with --b`;
}

function readMatrix(source: Source): MatrixFile {
  const file = parseMtx(source);
  const { rows, cols, entries, sizeAt } = file;
  const notes = addMirror(file);
  const [row, col, value, offset] = [
    entries.row.view(),
    entries.col.view(),
    entries.value.view(),
    entries.offset.view(),
  ];
  const firstOffset = new Int32Array(rows);
  for (let k = row.length - 1; k >= 0; k--) firstOffset[row[k]] = offset[k];

  let A: Matrix;
  if (file.layout === 'array') {
    A = denseMatrix(rows, cols);
    for (let k = 0; k < row.length; k++) A.values[row[k] * cols + col[k]] = value[k];
  } else {
    A = fromTriplets(rows, cols, row, col, value);
    const lines = A.values.length < row.length && entries.findRepeat(rows, cols)?.map((at) => source.lineAt(at));
    if (lines)
      notes.push(
        source.note(
          `line ${lines[0]} has an entry at this position too; repeated entries are summed`,
          source.line(lines[1]),
        ),
      );
  }
  return { source, A: chooseStorage(A), sizeAt, firstOffset, notes };
}

/** Adds the triangle that a symmetric file leaves out. */
function addMirror({ source, entries, mirror }: MtxFile): Note[] {
  const notes: Note[] = [];
  for (let k = 0, count = mirror === 0 ? 0 : entries.length; k < count; k++) {
    const [row, col, value, offset] = [
      entries.row.items[k],
      entries.col.items[k],
      entries.value.items[k],
      entries.offset.items[k],
    ];
    if (row !== col) entries.add(col, row, mirror * value, offset);
    else if (mirror < 0 && value !== 0 && notes.length === 0)
      notes.push(
        source.note(
          'a skew-symmetric matrix has zeros on its diagonal; this entry is kept as written',
          source.line(source.lineAt(offset)),
        ),
      );
  }
  return notes;
}
