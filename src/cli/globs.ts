import { type Dirent, existsSync, readdirSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';

const WILDCARD = /[*?]/;
const IS_WINDOWS = process.platform === 'win32';

/**
 * The files that match `*`, `?` and `**`, which Windows' shells leave to the program. As in other shells, a word that
 * matches nothing stays as it is, and a wildcard does not match a leading dot.
 */
export function expandGlob(word: string): string[] {
  if (!WILDCARD.test(word) || existsSync(word)) return [word];
  const { root } = parse(word);
  const segments = word.slice(root.length).split(IS_WINDOWS ? /[\\/]+/ : /\/+/);
  const paths = segments.reduce((folders, segment) => folders.flatMap((folder) => matches(folder, segment)), [root]);
  const files = new Set(paths.filter(isFile));
  return files.size > 0 ? [...files].sort() : [word];
}

function matches(folder: string, segment: string): string[] {
  if (!WILDCARD.test(segment)) return [join(folder, segment)];
  const entries = entriesOf(folder).filter(({ name }) => !name.startsWith('.') || segment.startsWith('.'));
  if (segment === '**') {
    const below = entries.filter((entry) => entry.isDirectory());
    return [folder, ...below.flatMap(({ name }) => matches(join(folder, name), segment))];
  }
  const source = segment
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const pattern = new RegExp(`^${source}$`, IS_WINDOWS ? 'isu' : 'su');
  return entries.filter(({ name }) => pattern.test(name)).map(({ name }) => join(folder, name));
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder || '.', { withFileTypes: true });
  } catch {
    return [];
  }
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
