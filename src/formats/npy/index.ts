import { InputError } from '../../core/errors';
import { modelOfArrays } from '../arrays';
import { addArray, type ArrayFile, inFile, type StoredArray } from '../arrays/array-file';
import type { BinaryFile, Reader } from '../model';
import { NpyArray } from './array';
import { isNpy } from './header';
import { ScipySparse } from './scipy-sparse';
import { isZip, unzip, zip } from '../files/zip';

/** Each file is told by its contents, as `numpy.load` does, so a sparse A in an archive may go with a plain b. */
export const readNpz: Reader<BinaryFile> = ({ file, bFile, options }) =>
  modelOfArrays(openNumpy(file, 'A'), bFile && openNumpy(bFile, 'b'), options);

export const readNpy: Reader<BinaryFile> = (request) => {
  const { file, bFile } = request;
  if (bFile || !isNpy(file.bytes)) return readNpz(request);
  const message = 'an NPY file holds one array; name the pair NAME.A.npy and NAME.b.npy, or give b with --b';
  throw new InputError(message, { file: file.path });
};

/** `name` is for the one array of an `.npy` file, which has none of its own. */
export function openNumpy(file: BinaryFile, name: string): ArrayFile {
  const { path, bytes } = file;
  return inFile(path, () => {
    if (isNpy(bytes)) return openNpy(file, name);
    if (isZip(bytes)) return openNpz(file);
    if (bytes.length === 0) throw new InputError('the file is empty');
    const isPickle = bytes[0] === 0x80;
    throw new InputError(isPickle ? 'the file is a pickle, which is never loaded' : 'this is not an NPY or NPZ file');
  });
}

function openNpy({ path, bytes }: BinaryFile, name: string): ArrayFile {
  const array = new NpyArray(bytes);
  return {
    path,
    language: 'python',
    arrays: new Map([[name, array.describe()]]),
    replace(changes) {
      const matrix = changes.get(name);
      return matrix ? { bytes: array.replace(matrix), notes: array.wideningNotes(name) } : { bytes, notes: [] };
    },
  };
}

function openNpz({ path, bytes }: BinaryFile): ArrayFile {
  const members = unzip(bytes);
  const keyOf = (name: string): string => name.replace(/\.npy$/, '');
  const npyMembers = members.filter((member) => isNpy(member.bytes));
  const dense = new Map(npyMembers.map((member) => [keyOf(member.name), new NpyArray(member.bytes)]));
  const sparse = ScipySparse.findAll(dense);
  const sparseKeys = new Set(sparse.flatMap(({ keys }) => keys));

  const arrays = new Map<string, StoredArray>();
  for (const matrix of sparse) addArray(arrays, matrix.name, matrix.describe());
  for (const key of members.map(({ name }) => keyOf(name)).filter((key) => !sparseKeys.has(key)))
    addArray(arrays, key, dense.get(key)?.describe() ?? { shape: [], what: 'not an NPY array' });

  const replace: ArrayFile['replace'] = (changes) => {
    const changed = new Map<string, Uint8Array>();
    const notes: string[] = [];
    for (const [name, matrix] of changes) {
      const inParts = sparse.find((candidate) => candidate.name === name);
      const numbers = inParts?.data ?? dense.get(name);
      if (!numbers) continue;
      notes.push(...numbers.wideningNotes(name));
      for (const [key, contents] of inParts?.replace(matrix) ?? [[name, numbers.replace(matrix)] as const])
        changed.set(key, contents);
    }
    const written = members.map((member) => ({ ...member, bytes: changed.get(keyOf(member.name)) ?? member.bytes }));
    return { bytes: zip(written), notes };
  };
  return { path, language: 'python', arrays, replace };
}
