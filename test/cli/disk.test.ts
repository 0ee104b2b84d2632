import {
  chmodSync,
  chownSync,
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
import { open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeEach, expect, it, vi } from 'vitest';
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

// Only root can make a file that is another's.
it.skipIf(process.getuid?.() !== 0)('keeps the owner and the group', async () => {
  chownSync(old, 1234, 5678);
  await writeAtomically([{ path: old, bytes }]);
  expect(statSync(old)).toMatchObject({ uid: 1234, gid: 5678, size: 3 });
});

it('writes into the file itself where a new one could not be given its owner', async () => {
  const { ino, uid } = statSync(old);
  const handle = await open(old);
  const stat = vi.spyOn(Object.getPrototypeOf(handle), 'stat').mockResolvedValue({ uid: uid + 1 });
  await handle.close();
  await writeAtomically([{ path: old, bytes }]).finally(() => stat.mockRestore());
  expect([readFileSync(old, 'utf8'), statSync(old).ino, readdirSync(folder)]).toEqual(['new', ino, ['old']]);
});

it('leaves everything as it was when it is called off', async () => {
  await expect(writeAtomically([{ path: old, bytes }], AbortSignal.abort())).rejects.toThrow(/aborted/);
  expect([readFileSync(old, 'utf8'), readdirSync(folder)]).toEqual(['old', ['old']]);
});

it('tells a missing file from one that is too large', async () => {
  expect(await diskHost.read(join(old, 'none'))).toBeUndefined();
  truncateSync(old, MAX_FILE_BYTES + 1);
  await expect(diskHost.read(old)).rejects.toThrow(/limit/);
});
