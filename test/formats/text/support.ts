import { expect } from 'vitest';
import { InputError } from '../../../src/core/errors';
import { toDense } from '../../../src/core/matrix';
import { readModel } from '../../../src/formats';
import { applyEdits } from '../../../src/formats/text/source';

export const hostOf = (files) => ({ read: async (path) => files[path] });

/** Opens the first of the files. */
export const open = (files, options = {}, previous = undefined) =>
  readModel(Object.keys(files)[0], options, hostOf(files), previous);

export function rowsOf(A) {
  const { values, cols } = toDense(A);
  return Array.from({ length: A.rows }, (_, i) => [...values.subarray(i * cols, (i + 1) * cols)].map((v) => v + 0));
}

export const numbersOf = ({ A, b }) => ({ A: rowsOf(A), b: [...b] });

/** The error that reading gives, as `file:line:column: message`. */
export async function refusal(files, options = {}) {
  const error = await open(files, options).then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  const { file, line, column } = error.place ?? {};
  return `${[file, line, column].filter(Boolean).join(':')}: ${error.message}`;
}

/** The text of the file that holds b, with new numbers by row. */
export async function rewritten(files, values, options = {}) {
  const model = await open(files, options);
  const [{ path, edits }] = model.rewrite(Object.entries(values).map(([row, value]) => ({ row: +row, value }))).files;
  return applyEdits(files[path], edits);
}
