import { access, constants, open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import type { Stats } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../core/errors';
import { requireFileSize } from '../limits';
import type { BinaryFile } from '../model';
import type { FileHost } from './stored-file';

export const diskHost: FileHost = {
  async read(path) {
    try {
      const stats = await statFile(path);
      if (stats === undefined) return undefined;
      requireFileSize(stats.size, { file: path });
      return await readFile(path);
    } catch (error) {
      throw inPlainWords(error, 'read', path);
    }
  },
};

/** Each file is complete on disk beside its target before any target is replaced, so a failure leaves no half file. */
export async function writeAtomically(files: readonly BinaryFile[]): Promise<void> {
  const staged: { path: string; draft: string; target: string }[] = [];
  let current = '';
  try {
    for (const { path, bytes } of files) {
      current = path;
      const existing = await statFile(path);
      // A rename would replace a read-only file, and would replace a link instead of the file behind it.
      if (existing) await access(path, constants.W_OK);
      const target = existing ? await realpath(path) : path;
      const draft = join(
        dirname(target),
        `.${basename(target).slice(0, 50)}.${Math.random().toString(36).slice(2)}.tmp`,
      );
      staged.push({ path, draft, target });
      await writeDraft(draft, bytes, existing?.mode);
    }
    for (const { path, draft, target } of staged) {
      current = path;
      await rename(draft, target);
    }
  } catch (error) {
    await Promise.allSettled(staged.map(({ draft }) => rm(draft, { force: true })));
    throw inPlainWords(error, 'written', current);
  }
}

async function writeDraft(path: string, bytes: Uint8Array, mode: number | undefined): Promise<void> {
  const handle = await open(path, 'wx', mode);
  try {
    await handle.writeFile(bytes);
    // The umask has narrowed the mode. Some file systems have no modes at all.
    if (mode !== undefined) await handle.chmod(mode).catch(() => undefined);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Undefined where nothing is at `path`. */
async function statFile(path: string): Promise<Stats | undefined> {
  const stats = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT' || error.code === 'ENOTDIR') return undefined;
    throw error;
  });
  if (stats === undefined || stats.isFile()) return stats;
  throw new InputError(`this is ${stats.isDirectory() ? 'a folder' : 'a device or a pipe'}, not a file`, {
    file: path,
  });
}

const CAUSES: Record<string, string> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EBUSY: 'another program has it open',
  ENAMETOOLONG: 'its name is too long',
  ELOOP: 'its links form a loop',
};

function inPlainWords(error: unknown, verb: 'read' | 'written', file: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === undefined
    ? error
    : new InputError(`the file cannot be ${verb}: ${CAUSES[code] ?? message}`, { file });
}
