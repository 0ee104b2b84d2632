/** Where a command's files go: to the disk, or with the name `-` to standard output. */
import { statSync } from 'node:fs';
import { InputError } from '../core/errors';
import type { System } from '../core/system';
import { convertSystem, type LoadedModel, type Output } from '../formats';
import { writeAtomically } from '../formats/files/disk';
import { findFormat, listEndings } from '../formats/registry';
import { textOf } from './arguments';
import { type Arguments, type Flag, UsageError } from './command';
import { warn } from './files';
import { stdout } from './output';
import { printToStandardError, say } from './terminal';

const STANDARD_OUTPUT = '-';
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export const FORMAT_FLAG: Flag = {
  name: 'format',
  value: 'ENDING',
  help: 'where the output is -, for standard output: its format, such as lp (soc.json)',
};

/** Call it before anything is printed. Where a file goes to standard output, the text for people makes way. */
export function prepareOutput(args: Arguments, ...targets: (string | undefined)[]): void {
  const piped = targets.filter((target) => target === STANDARD_OUTPUT).length;
  if (piped === 0 && args.flags.has('format'))
    throw new UsageError("--format is for the output -; a file's own name gives its format");
  if (piped + Number(args.flags.has('json')) > 1)
    throw new UsageError('standard output can take only one thing, so - cannot stand beside --json or another -');
  if (piped > 0) printToStandardError();
}

/** For an output that is not the model itself, and so must not take its place. */
export function refuseToReplace(model: LoadedModel, target: string | undefined, what: string): void {
  if (target !== undefined && target !== STANDARD_OUTPUT && model.paths.some((path) => isSameFile(path, target)))
    throw new UsageError(`${target} is the input, and would be replaced by ${what}; give another name`);
}

function isSameFile(one: string, other: string): boolean {
  try {
    const [first, second] = [one, other].map((path) => statSync(path, { bigint: true }));
    return first.dev === second.dev && first.ino === second.ino;
  } catch {
    return false;
  }
}

/** Saves the system in the format that the target's name gives. */
export async function saveSystem(system: System, target: string, args: Arguments): Promise<void> {
  if (target !== STANDARD_OUTPUT) return save(await convertSystem(system, target));
  const name = `stdout.${(textOf(args, 'format') ?? 'soc.json').replace(/^\./, '')}`;
  if (!findFormat(name)?.writer) throw new UsageError(`--format must be one of ${listEndings(({ writer }) => writer)}`);
  pipe(await convertSystem(system, name));
}

/** Saves the model's own file, changed. `filesNamed` makes it under a given name. */
export async function saveModel(
  model: LoadedModel,
  target: string,
  filesNamed: (path: string) => Promise<Output>,
): Promise<void> {
  if (target !== STANDARD_OUTPUT) return save(await filesNamed(target));
  if (model.paths.length > 1)
    throw new InputError('A and b are two files, and standard output can take only one', { file: model.path });
  if (model.binary && stdout.terminal)
    throw new InputError('this is a binary format, so redirect the output or name a file', { file: model.path });
  pipe(await filesNamed(model.path.replace(/\.gz$/i, '')));
}

function pipe({ files: [{ path, bytes }], notes }: Output): void {
  stdout.write(bytes);
  warn(notes, path);
}

export async function save({ files, notes }: Output): Promise<void> {
  await withSignalsDeferred((signal) => writeAtomically(files, signal));
  warn(notes, files[0].path);
  say(`Wrote ${files.map(({ path }) => path).join(' and ')}`);
}

/** A signal such as Ctrl-C aborts the work, and ends the process once the work has tidied up. */
async function withSignalsDeferred(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  const abort = (name: NodeJS.Signals): void => {
    received = name;
    controller.abort();
  };
  for (const name of ENDING_SIGNALS) process.on(name, abort);
  try {
    await work(controller.signal);
  } finally {
    for (const name of ENDING_SIGNALS) process.off(name, abort);
    if (received) process.kill(process.pid, received);
  }
}
