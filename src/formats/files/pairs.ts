import { basename } from 'node:path';
import { InputError } from '../../core/errors';
import type { ReadOptions } from '../model';
import type { FileHost, RawFile } from './stored-file';

/** What pairing needs to know of a format. */
export interface Pairing {
  readonly title: string;
  /** Whether b may, or must, be in a file of its own. */
  readonly pair?: 'may' | 'must';
}

const ENDING = /((?:\.soc)?\.\w+)(\.gz)?$/i;

/** `dir/NAME.A.ext.gz` as `dir/NAME.`, `A` and `.ext.gz`. The role is empty where the name has none. */
function splitName(path: string, format?: Pairing): { stem: string; role: string; ending: string } {
  const ending = ENDING.exec(path)?.[0] ?? '';
  const rest = path.slice(0, path.length - ending.length);
  // Two tables plan_A and plan_b may well be two systems, so an underscore counts only where no file stands alone.
  const role = (format?.pair === 'must' ? /(?:^|[./\\_])([Ab])$/ : /(?:^|[./\\])([Ab])$/).exec(rest)?.[1] ?? '';
  return { stem: rest.slice(0, rest.length - role.length), role, ending };
}

/** The names that the other half of a pair may have, likeliest first. */
function partnerNames(path: string, format: Pairing): string[] {
  const { stem, role, ending } = splitName(path, format);
  const must = format.pair === 'must';
  // NAME.mtx beside NAME_b.mtx is how the public matrix collections ship a right-hand side.
  const stems =
    {
      A: [`${stem}b`],
      b: must && /[._]$/.test(stem) ? [`${stem}A`, stem.slice(0, -1)] : [`${stem}A`],
    }[role] ?? (must ? [`${stem}.b`, `${stem}_b`] : []);
  const otherPacking = /\.gz$/i.test(ending) ? ending.slice(0, -3) : `${ending}.gz`;
  return stems.flatMap((name) => [name + ending, name + otherPacking]);
}

export function namedAsA(path: string): boolean {
  return splitName(path).role === 'A';
}

/** The file with A, then the file with b where that is another. `path` may be either. */
export async function fetchFiles(
  path: string,
  format: Pairing,
  options: ReadOptions,
  host: FileHost,
): Promise<RawFile[]> {
  const opened = await fetchFile(path, host);
  if (options.b !== undefined) {
    if (!format.pair)
      throw new InputError(`a ${format.title} file holds its own b, so --b does not apply`, { file: path });
    if (options.b === path) throw new InputError('--b names the file that holds A', { file: path });
    return [opened, await fetchFile(options.b, host)];
  }
  for (const partner of format.pair ? partnerNames(path, format) : []) {
    const content = await host.read(partner);
    if (content === undefined) continue;
    return splitName(path, format).role === 'b'
      ? [{ path: partner, content }, opened]
      : [opened, { path: partner, content }];
  }
  return [opened];
}

async function fetchFile(path: string, host: FileHost): Promise<RawFile> {
  const content = await host.read(path);
  if (content === undefined) throw new InputError('there is no such file', { file: path });
  return { path, content };
}

/** Where A and b go. A name for b alone leaves A unwritten, so that no file is replaced that the user did not mean. */
export function pairTargets(outPath: string, format: Pairing): [a: string | undefined, b: string] {
  const { stem, role, ending } = splitName(outPath, format);
  if (role === 'b') return [undefined, outPath];
  const [partner] = partnerNames(outPath, format);
  if (partner) return [outPath, partner];
  throw new InputError(`A and b are two files, so the output needs a name such as ${basename(stem)}.A${ending}`, {
    file: outPath,
  });
}
