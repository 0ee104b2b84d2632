import * as vscode from 'vscode';
import { countOf } from '../../analysis/numbers';
import { InputError } from '../../core/errors';
import { applyEdits } from '../../formats/text/source';
import { columnOf, nameOf } from '../documents';
import { attempt, cancellably, inBackground, inform, showNotes } from '../notifications';
import { correctionOf, type Offer, requireCurrent } from '../models/offer';
import { saveCorrected } from './saving';
import type { Services } from '../services';
import type { Correction } from '../worker/outputs';
import type { Proposal } from '../worker/protocol';

/** One edit, which one Undo takes back. The file is left unsaved. */
export async function apply(offer: Offer): Promise<void> {
  const prepared = await prepare(offer);
  if (!prepared) return;
  const { document, edits, notes, changeCount } = prepared;
  // With the focus in the file, Undo is one key away.
  const editor = await vscode.window.showTextDocument(document, { viewColumn: columnOf(document.uri), preview: false });
  offer.revision.signal.throwIfAborted();
  // Not a workspace edit: VS Code would split a merged edit up again, which takes it half a minute at 100,000 rows.
  const isApplied = await editor.edit((builder) => {
    for (const { start, end, text } of edits)
      builder.replace(new vscode.Range(document.positionAt(start), document.positionAt(end)), text);
  });
  if (!isApplied)
    throw new InputError(`${nameOf(document.uri)} could not be edited: it is read-only, or has just changed`);
  vscode.window.setStatusBarMessage(`$(check) Changed ${countOf(changeCount, 'number')}`, 5000);
  showNotes(notes);
  // A large file is not checked unasked, but whoever applies a fix wants to see that it worked.
  inBackground(offer.model.check());
}

export async function preview({ texts }: Services, offer: Offer): Promise<void> {
  const prepared = await prepare(offer);
  if (!prepared) return;
  const { document, edits, notes, proposal } = prepared;
  const name = nameOf(document.uri);
  const corrected = texts.uriFor('preview', name, offer.revision, proposal.onlyRow);
  texts.add(corrected, { ...offer, proposal, text: applyEdits(document.getText(), edits) });
  const options = { viewColumn: columnOf(document.uri), preview: false };
  await vscode.commands.executeCommand('vscode.diff', document.uri, corrected, `${name} ↔ corrected`, options);
  showNotes(notes);
}

/** `known`: the user has seen the amount already, so that choosing the fix was asking for it. */
export async function moveOnly(services: Services, offer: Offer, row: number, known = false): Promise<void> {
  await requireCurrent(offer);
  const move = await cancellably('Trying to move one row alone', (signal) => offer.revision.moveOnly(row, signal));
  const narrowed = { ...offer, proposal: move };
  if (move.works && known) return apply(narrowed);
  const editable = offer.revision.checked?.editable;
  const buttons = !move.works ? [] : editable ? ['Apply', 'Preview'] : ['Save Corrected Copy…'];
  const answer = Promise.resolve(inform(`${move.sentence}.`, ...buttons));
  // Not awaited: a notification may stay unanswered for ever.
  void attempt(async () => {
    if ((await answer) === 'Preview') await preview(services, narrowed);
    else if (await answer) await apply(narrowed);
  });
}

type Prepared = Omit<Correction, 'files'> & {
  document: vscode.TextDocument;
  edits: Correction['files'][number]['edits'];
  proposal: Proposal;
};

/** The edits of the document that holds b. Where no document can hold it, this offers to save a copy instead. */
async function prepare(offer: Offer): Promise<Prepared | undefined> {
  const { model, revision } = offer;
  const proposal = await correctionOf(offer);
  if (!proposal) return undefined;
  // VS Code refuses to share a file of more than 50 MB.
  const open = (): Thenable<vscode.TextDocument | undefined> =>
    vscode.workspace.openTextDocument(model.parts[model.parts.length - 1]).then(undefined, () => undefined);
  const document = revision.checked?.editable ? await open() : undefined;
  if (!document) {
    void inform(`${model.name} cannot be edited in place, so the correction is saved as a copy.`);
    await saveCorrected(offer);
    return undefined;
  }
  const { files, ...rest } = await cancellably('Writing the correction', (signal) =>
    revision.run('correction', proposal, { signal }),
  );
  return { ...rest, document, edits: files[0]?.edits ?? [], proposal };
}
