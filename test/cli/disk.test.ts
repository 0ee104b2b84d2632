import {
  chmodSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeEach, expect, it } from 'vitest';
import { diskHost, writeAtomically } from '../../src/formats/files/disk';
import { MAX_FILE_BYTES } from '../../src/formats/limits';

let folder, old;
const bytes = Buffer.from('new');

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'conefix-disk-'));
  writeFileSync((old = join(folder, 'old')), 'old');
  return () => rmSync(folder, { recursive: true });
});

it('changes no file when one of several cannot be written', async () => {
  const files = [old, join(folder, 'missing', 'b')].map((path) => ({ path, bytes }));
  await expect(writeAtomically(files)).rejects.toMatchObject({ name: 'InputError', place: { file: files[1].path } });
  expect(readFileSync(old, 'utf8')).toBe('old');
  expect(readdirSync(folder)).toEqual(['old']);
});

// Windows has no modes, and makes links only for administrators.
it.skipIf(process.platform === 'win32')('writes through a link and keeps the mode', async () => {
  const link = join(folder, 'link');
  symlinkSync(old, link);
  chmodSync(old, 0o660);
  await writeAtomically([{ path: link, bytes }]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect([readFileSync(old, 'utf8'), statSync(old).mode & 0o777]).toEqual(['new', 0o660]);
});

it('tells a missing file from one that is too large', async () => {
  expect(await diskHost.read(join(old, 'none'))).toBeUndefined();
  truncateSync(old, MAX_FILE_BYTES + 1);
  await expect(diskHost.read(old)).rejects.toThrow(/limit/);
});
