import type { System } from '../core/system';
import type { Pairing } from './files/pairs';
import type { BinaryFile, Note, Reader, TextFile } from './model';

export interface FormatInfo {
  readonly id: string;
  readonly binary: boolean;
  /** The name alone says that this is an optimisation model, so an editor may check it unasked. */
  readonly model: boolean;
}

/** Throws `InputError` for a system that the format cannot hold. */
export type Writer = (system: System, path: string) => { text: string; notes: Note[] };

interface Traits extends Pairing {
  readonly id: string;
  /** The first format with an ending that fits is taken. */
  readonly endings: readonly string[];
  readonly model?: boolean;
  readonly ownCones?: boolean;
  readonly writer?: () => Promise<Writer>;
}

export type Format = Traits &
  (
    | { readonly binary?: false; readonly reader: () => Promise<Reader<TextFile>> }
    | { readonly binary: true; readonly reader: () => Promise<Reader<BinaryFile>> }
  );

// prettier-ignore
export const FORMATS: readonly Format[] = [
  { id: 'mof', title: 'MathOptFormat', endings: ['.mof.json'], model: true, ownCones: true, reader: async () => (await import('./mof')).read, writer: async () => (await import('./mof/write')).writeMof },
  { id: 'native', title: 'conefix JSON', endings: ['.soc.json', '.json'], reader: async () => (await import('./native')).read, writer: async () => (await import('./native/write')).writeNative },
  { id: 'table', title: 'table', endings: ['.csv', '.tsv', '.txt', '.dat'], pair: 'may', reader: async () => (await import('./table')).read, writer: async () => (await import('./table/write')).writeTable },
  { id: 'xlsx', title: 'Excel', endings: ['.xlsx', '.xlsm'], binary: true, reader: async () => (await import('./xlsx')).read },
  { id: 'cbf', title: 'CBF', endings: ['.cbf'], model: true, ownCones: true, reader: async () => (await import('./cbf')).read, writer: async () => (await import('./cbf/write')).writeCbf },
  { id: 'mps', title: 'MPS', endings: ['.mps', '.qps'], model: true, ownCones: true, reader: async () => (await import('./mps')).read, writer: async () => (await import('./mps/write')).writeMps },
  { id: 'lp', title: 'LP', endings: ['.lp', '.ilp'], model: true, ownCones: true, reader: async () => (await import('./lp')).read, writer: async () => (await import('./lp/write')).writeLp },
  { id: 'mtx', title: 'Matrix Market', endings: ['.mtx'], pair: 'must', reader: async () => (await import('./mtx')).read },
  { id: 'mat', title: 'MAT', endings: ['.mat'], binary: true, pair: 'may', reader: async () => (await import('./mat')).read },
  { id: 'npy', title: 'NPY', endings: ['.npy'], binary: true, pair: 'must', reader: async () => (await import('./npy')).readNpy },
  { id: 'npz', title: 'NPZ', endings: ['.npz'], binary: true, pair: 'may', reader: async () => (await import('./npy')).readNpz },
];

export function findFormat(path: string): Format | undefined {
  const name = path.toLowerCase().replace(/\.gz$/, '');
  return FORMATS.find(({ endings }) => endings.some((ending) => name.endsWith(ending)));
}

export function formatOf(path: string): FormatInfo | undefined {
  const format = findFormat(path);
  return format && { id: format.id, binary: !!format.binary, model: !!format.model || /\.soc\.[^/\\]+$/i.test(path) };
}

/** The name endings of the formats that pass the test, for messages. */
export function listEndings(test: (format: Format) => unknown = () => true): string {
  return FORMATS.filter(test)
    .flatMap(({ endings }) => endings)
    .join(', ');
}
