import type { Edit } from '../../core/edit';
import { InputError } from '../../core/errors';
import { type DenseMatrix, toDense } from '../../core/matrix';
import { rowName, type System } from '../../core/system';
import type { NewValue, Rewrite } from '../model';
import { inFile } from './array-file';
import { requireNumbers } from './decode';
import type { RowGroup } from './layout';
import type { Variable } from './workspace';

/** All that is kept of a group once its matrix is in the system. */
export interface RowSource extends Pick<RowGroup, 'source' | 'position' | 'matrix'> {
  readonly rows: number;
}

/** Puts each new value into the array that its row came from. */
export function writeBack(system: System, sources: readonly RowSource[], values: readonly NewValue[]): Rewrite {
  const changed = new Map<Variable, DenseMatrix>();
  for (const { row, value } of values) {
    if (value === system.origins?.stated[row]) continue;
    const { source, position } = locate(sources, row) ?? refuseImplied(system, row);
    const matrix = changed.get(source) ?? toDense(source.rawMatrix());
    changed.set(source, matrix);
    matrix.values[position] = value;
  }
  return replaceArrays(changed);
}

export function editArrays(system: System, sources: readonly RowSource[], edit: Edit): Rewrite {
  const name = rowName(system, edit.row);
  const [group, row] = groupOf(sources, edit.row);
  if (edit.kind === 'sense')
    throw new InputError(`the sense of ${name} is no number; change it where the arrays are made`);
  if (edit.kind !== 'coefficient') {
    if (Number.isFinite(edit.value) || system.bounds?.[edit.row]) return writeBack(system, sources, [edit]);
    throw new InputError(`${name} needs a finite right-hand side`);
  }
  if (!group.matrix) throw new InputError(`${name} has no coefficients of its own in this file`);
  const { source, isTransposed } = group.matrix;
  requireNumbers(source.count);
  const matrix = toDense(source.rawMatrix());
  matrix.values[isTransposed ? edit.col * matrix.cols + row : row * matrix.cols + edit.col] = edit.value;
  return replaceArrays(new Map([[source, matrix]]));
}

function replaceArrays(changed: ReadonlyMap<Variable, DenseMatrix>): Rewrite {
  const rewrite: Rewrite = { files: [], notes: [] };
  for (const file of new Set([...changed.keys()].map((variable) => variable.file))) {
    const own = [...changed].filter(([variable]) => variable.file === file);
    const changes = new Map(own.map(([{ name }, matrix]) => [name, matrix]));
    const { bytes, notes } = inFile(file.path, () => file.replace(changes));
    rewrite.files.push({ path: file.path, bytes });
    rewrite.notes.push(...notes.map((message) => ({ message })));
  }
  return rewrite;
}

/** The group that holds a row of the system, and the row's index in it. */
function groupOf(sources: readonly RowSource[], row: number): [group: RowSource, row: number] {
  let end = 0;
  const group = sources.find(({ rows }) => row < (end += rows))!;
  return [group, row - end + group.rows];
}

/** Undefined where the row has no number of its own in the file. */
function locate(sources: readonly RowSource[], systemRow: number): { source: Variable; position: number } | undefined {
  const [{ rows, source, position = (i: number): number => i }, row] = groupOf(sources, systemRow);
  const isShared = rows > 1 && position(row) === position(row === 0 ? 1 : 0);
  return source && !isShared && position(row) >= 0 ? { source, position: position(row) } : undefined;
}

function refuseImplied(system: System, row: number): never {
  throw new InputError(
    `the correction moves ${rowName(system, row)}, which has no number of its own in this file; ` +
      'keep it hard, or convert the file to .soc.json and correct that',
  );
}
