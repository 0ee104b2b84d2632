import { InputError } from '../../core/errors';
import { asBuffer, decode, detectEncoding, encode, type Encoding, UTF8 } from './encoding';
import { MAX_UNPACKED_BYTES, requireFileSize, requireUnpackedSize } from '../limits';
import type { BinaryFile, FileEdit, Note, TextFile } from '../model';
import { applyEdits, Source } from '../text/source';

export interface FileHost {
  /** A string is an editor's unsaved text; undefined means that there is no such file. */
  read(path: string): Promise<Uint8Array | string | undefined>;
}

/** What a host gave for a path. */
export interface RawFile {
  readonly path: string;
  readonly content: Uint8Array | string;
}

/** A file opened for a reader, with all that it takes to write it back as it was. */
export interface StoredFile extends RawFile {
  readonly gzipped: boolean;
  readonly opened: TextFile | BinaryFile;
  /** Absent for binary files and for an editor's text. */
  readonly encoding?: Encoding;
}

export async function openFile(raw: RawFile, binary: boolean): Promise<StoredFile> {
  const { path, content } = raw;
  requireFileSize(content.length, { file: path });
  if (typeof content === 'string') {
    if (binary) throw new InputError('this is a binary format, but the file was opened as text', { file: path });
    return {
      ...raw,
      gzipped: false,
      opened: { path, text: content.startsWith('\ufeff') ? content.slice(1) : content },
    };
  }
  const gzipped = content[0] === 0x1f && content[1] === 0x8b;
  const bytes = gzipped ? await gunzip(content, path) : content;
  if (binary) return { ...raw, gzipped, opened: { path, bytes } };
  refuseArchive(bytes, path);
  const encoding = detectEncoding(bytes);
  return { ...raw, gzipped, encoding, opened: { path, text: await decode(bytes, encoding, path) } };
}

export function sameFile(one: RawFile, other: RawFile): boolean {
  if (one.path !== other.path) return false;
  if (typeof one.content === 'string' || typeof other.content === 'string') return one.content === other.content;
  return asBuffer(one.content).equals(other.content);
}

/** Says so where the code page is a guess that shows. */
export function encodingNotes({ encoding, opened }: StoredFile): Note[] {
  if (encoding?.name !== 'windows-1252' || !('text' in opened)) return [];
  const start = opened.text.search(/[\x80-\uffff]/);
  const message = 'the file is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8';
  return [new Source(opened).note(message, { start, end: start + 1 })];
}

/** The file under a new name, with the edit made. `disk` tells the encoding of a file that came as an editor's text. */
export async function saveFile(
  file: StoredFile,
  edit: FileEdit | undefined,
  path: string,
  disk?: FileHost,
): Promise<BinaryFile> {
  const { content, opened } = file;
  if (!edit && typeof content !== 'string' && file.gzipped === wantsGzip(path)) return { path, bytes: content };
  if (edit && 'bytes' in edit) return packFile(path, edit.bytes);
  if ('bytes' in opened) return packFile(path, opened.bytes);
  const text = applyEdits(opened.text, edit?.edits ?? []);
  const saved = file.encoding ? undefined : await disk?.read(file.path);
  const encoding =
    file.encoding ?? (saved instanceof Uint8Array && !wantsGzip(file.path) ? detectEncoding(saved) : UTF8);
  return packFile(path, (await encode(text, encoding)) ?? Buffer.from(text));
}

export async function packFile(path: string, bytes: Uint8Array): Promise<BinaryFile> {
  return { path, bytes: wantsGzip(path) ? (await import('node:zlib')).gzipSync(bytes) : bytes };
}

function wantsGzip(path: string): boolean {
  return /\.gz$/i.test(path);
}

async function gunzip(bytes: Uint8Array, path: string): Promise<Uint8Array> {
  const { gunzipSync } = await import('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_UNPACKED_BYTES, chunkSize: 2 ** 18 });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') requireUnpackedSize(Infinity, { file: path });
    throw new InputError(`the gzip data is damaged: ${message}`, { file: path });
  }
}

const SIGNATURES: readonly [start: string, what: string][] = [
  ['PK\x03\x04', 'a zip archive or an Excel workbook; unpack it, or give it the ending .xlsx'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook of the old kind; save it as .xlsx'],
  ['BZh91AY', 'packed with bzip2; unpack it, or use gzip'],
  ['\xfd7zXZ', 'packed with xz; unpack it, or use gzip'],
  ['\x93NUMPY', 'NumPy data; give it the ending .npy'],
  ['version https://git-lfs', 'a Git LFS pointer; fetch the data with "git lfs pull"'],
];

function refuseArchive(bytes: Uint8Array, path: string): void {
  const head = asBuffer(bytes).toString('latin1', 0, 32);
  const found = SIGNATURES.find(([start]) => head.startsWith(start));
  if (found) throw new InputError(`this file is ${found[1]}`, { file: path });
}
