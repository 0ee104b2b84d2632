/** The jobs that turn a result into something to show or to write. */
import { basename, join } from 'node:path';
import { mergeIfMany } from '../../analysis/edits';
import { withOnlyRow } from '../../analysis/move-only';
import { pack, type Packed, type ResultView, resultView } from '../../analysis/panel';
import { type Steer, steered } from '../../analysis/steering';
import { InputError } from '../../core/errors';
import type { Explanation, Result, Timing } from '../../core/result';
import type { System } from '../../core/system';
import { subsystem } from '../../core/subsystem';
import { convertSystem, correctedFiles, correctionEdits, type LoadedModel, type Output } from '../../formats';
import { CHOICES_FILE, findChoices, withChoices } from '../../formats/choices';
import { diskHost } from '../../formats/files/disk';
import type { Note, TextEdit, TextFile } from '../../formats/model';
import { openFile } from '../../formats/files/stored-file';
import type { Proposal } from './protocol';
import { deserialize, type Serialized } from './serialized';
import type { Session } from './session';

export interface Correction {
  readonly files: readonly { readonly path: string; readonly edits: readonly TextEdit[] }[];
  readonly notes: readonly Note[];
  readonly changeCount: number;
}

export async function viewOfResult(session: Session, result: Serialized<Result>): Promise<Packed<ResultView>> {
  const { model, system } = await session.load();
  return pack(resultView(model, system, deserialize(result)));
}

/** The edits are by offsets into the open documents. */
export async function correction(session: Session, proposal: Proposal): Promise<Correction> {
  const { model, system, result } = await unfold(session, proposal);
  const rewrite = correctionEdits(model, system, result);
  const files = [];
  for (const file of rewrite.files) {
    const text = await session.host.read(file.path);
    if (!('edits' in file) || typeof text !== 'string')
      throw new InputError(`${basename(file.path)} is not open as text; save a corrected copy instead`);
    files.push({ path: file.path, edits: mergeIfMany(text, file.edits) });
  }
  return { files, notes: rewrite.notes, changeCount: result.changes.length };
}

export async function correctedCopy(session: Session, input: Proposal & { path: string }): Promise<Output> {
  const { model, system, result } = await unfold(session, input);
  return correctedFiles(model, system, result, input.path, diskHost);
}

/** The whole result as JSON, or its changes as a table where the name asks for one. */
export async function exportedResult(_: Session, input: { result: Serialized<Result>; path: string }): Promise<Output> {
  const { changesCsv } = await import('../../analysis/report');
  const result = deserialize(input.result);
  return textOutput(input.path, /\.csv$/i.test(input.path) ? changesCsv(result) : `${JSON.stringify(result)}\n`);
}

export async function report(
  session: Session,
  input: {
    result: Serialized<Result>;
    explanation?: Serialized<Explanation>;
    timings: readonly Timing[];
    path: string;
  },
): Promise<Output> {
  const { renderReport } = await import('../../analysis/report');
  const { model, system, result } = await unfold(session, input);
  const [file, explanation] = [basename(model.path), input.explanation && deserialize(input.explanation)];
  return textOutput(input.path, renderReport({ file, model, system, result, explanation, timings: input.timings }));
}

export async function conflictModel(
  session: Session,
  { explanation, index, path }: { explanation: Serialized<Explanation>; index: number; path: string },
): Promise<Output> {
  const rows = deserialize(explanation).conflicts[index].members.flatMap((member) => member.rows);
  return convertSystem(subsystem((await session.load()).system, rows), path);
}

/** The choices file after a step of steering. Where there is none yet, it is to be made in `newFolder`. */
export async function choicesFile(session: Session, input: { steer: Steer; newFolder: string }): Promise<TextFile> {
  const { path: modelPath } = session.subject;
  const { file: path = join(input.newFolder, CHOICES_FILE), choices } = await findChoices(modelPath, session.host);
  const content = await session.host.read(path);
  const text = content instanceof Uint8Array ? new TextDecoder().decode(content) : content;
  return { path, text: withChoices(text, path, modelPath, steered(choices, input.steer)) };
}

/** The text inside a gzipped file. */
export async function unpackedText(session: Session, path: string): Promise<string> {
  const { opened } = await openFile({ path, content: (await session.host.read(path)) ?? '' }, false);
  return (opened as TextFile).text;
}

async function unfold(
  session: Session,
  { result, onlyRow }: Proposal,
): Promise<{ model: LoadedModel; system: System; result: Result }> {
  const { model, system } = await session.load();
  return { model, system: onlyRow === undefined ? system : withOnlyRow(system, onlyRow), result: deserialize(result) };
}

function textOutput(path: string, text: string): Output {
  return { files: [{ path, bytes: new TextEncoder().encode(text) }], notes: [] };
}
