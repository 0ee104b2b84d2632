import { relative } from 'node:path';
import { InputError } from '../core/errors';
import { shapeSystem } from '../core/shape';
import type { System } from '../core/system';
import { type LoadedModel, readModel } from '../formats';
import { type Choices, findChoices, mergeChoices } from '../formats/choices';
import { diskHost } from '../formats/files/disk';
import type { Note } from '../formats/model';
import type { Arguments } from './command';
import { choicesFromFlags, flagOf } from './model-flags';
import { located, say } from './terminal';

const MOST_NOTES = 20;

export interface Input {
  readonly model: LoadedModel;
  /** The model's system, shaped by the choices. */
  readonly system: System;
  readonly choices: Choices;
  readonly readSeconds: number;
}

/** Reads a model under its saved choices, with the flags laid over them. */
export async function load(path: string, args: Arguments): Promise<Input> {
  const flags = choicesFromFlags(args);
  const choices = mergeChoices(args.flags.has('no-choices') ? {} : await savedChoices(path), flags);
  const start = performance.now();
  const model = await readModel(path, choices, diskHost);
  const readSeconds = (performance.now() - start) / 1000;
  try {
    return { model, system: shapeSystem(model.system, choices), choices, readSeconds };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { file: path }) : error;
  }
}

async function savedChoices(path: string): Promise<Choices> {
  const { file, choices } = await findChoices(path, diskHost);
  const names = Object.keys(choices).map(flagOf).join(', ');
  if (file && names) say(`Using ${names} from ${relative('', file)} for ${path} (--no-choices ignores it)`);
  return choices;
}

export function warn(notes: readonly Note[], file: string): void {
  for (const { message, place } of notes.slice(0, MOST_NOTES)) say(located('warning', message, place ?? { file }));
  if (notes.length > MOST_NOTES) say(located('warning', `and ${notes.length - MOST_NOTES} more warnings`, { file }));
}

/** The warnings of a solve begin with those of reading, which have been shown at their places. */
export function warnOfSolve({ model }: Input, warnings: readonly string[] = []): void {
  const shown = new Set(model.system.warnings);
  const notes = warnings.filter((warning) => !shown.has(warning)).map((message) => ({ message }));
  warn(notes, model.path);
}
