import * as vscode from 'vscode';
import type { ChoiceChange, FromPanel, Task } from '../../analysis/panel/messages';
import type { Spot } from '../../analysis/diagnostics';
import { apply, moveOnly, preview } from '../features/applying';
import { correct, explain } from '../features/correcting';
import { columnOf, isOpaque, keepOpen, nameOf, rangeOf, showFile, tabsOf } from '../documents';
import { inBackground, inform } from '../notifications';
import type { Offer } from '../models/offer';
import type { OpenModel } from '../models/open-model';
import { exportReport, exportResult, saveConflict, saveCorrected } from '../features/saving';
import type { Services } from '../services';
import { choicesFromSettings } from '../settings';
import { openChoices, steer } from '../features/steering';

/** Does what a click in a model's page asks for. */
export async function answer(services: Services, offer: Offer, message: FromPanel): Promise<void> {
  const { model } = offer;
  switch (message.type) {
    case 'run':
      return run(services, model, message.task);
    case 'cancel':
      return model.revision.cancel(message.task);
    case 'stop':
    case 'select':
    case 'copy':
    case 'matchPattern':
      return;
    case 'apply':
      return apply(offer);
    case 'preview':
      return preview(services, offer);
    case 'saveCopy':
      return saveCorrected(offer);
    case 'export':
      return exportResult(offer);
    case 'report':
      return exportReport(offer);
    case 'saveConflict':
      return saveConflict(offer, undefined, message.index);
    case 'openChoices':
      return openChoices(services, model);
    case 'reveal':
      return reveal(services, model, message.place);
    case 'moveOnly':
      return moveOnly(services, offer, message.row);
    case 'keepFixed':
      return steer(services, model, { type: 'keepFixed', name: message.name });
    case 'setWeight':
      return steer(services, model, { type: 'weigh', name: message.name, weight: message.weight });
    case 'choose':
      return choose(services, model, message.change);
    case 'chooseArrays':
      return steer(services, model, { type: 'replace', change: { aName: message.aName, bName: message.bName } });
  }
}

/** The panel lists the settings' patterns among the model's own, but no choice for one model can take those away. */
async function choose(services: Services, model: OpenModel, change: ChoiceChange): Promise<void> {
  const { choices = {} } = model.revision.outcome ?? {};
  const [before, after, lasting] = [choices, { ...choices, ...change }, choicesFromSettings(model.uri)].map(
    ({ hard, weight }) => [...(hard ?? []), ...Object.keys(weight ?? {})],
  );
  const kept = before.find((pattern) => !after.includes(pattern) && lasting.includes(pattern));
  if (kept) void inform(`${kept} comes from the setting conefix.hard or conefix.weight, and has to be removed there.`);
  await steer(services, model, { type: 'replace', change });
}

async function run(services: Services, model: OpenModel, task: Task): Promise<void> {
  if (isOpaque(model.uri) && tabsOf(model.uri).length > 0) await keepOpen(model.uri);
  if (task === 'correct') await correct(services, model);
  else if (task === 'explain') await explain(services, model);
  else inBackground(model.revision.compare());
}

async function reveal({ texts }: Services, model: OpenModel, place: Spot): Promise<void> {
  const { files, revision } = model;
  const uri = files.uriOf(place.file);
  if (!files.dependsOn(uri)) return;
  const options = { selection: rangeOf(place), preserveFocus: true };
  if (!isOpaque(uri)) return showFile(uri, options);
  if (place.line === undefined) return showFile(uri, { preserveFocus: true });
  const unpacked = texts.uriFor('unpacked', nameOf(uri).replace(/\.gz$/i, ''), revision);
  if (!texts.find(unpacked))
    texts.add(unpacked, { model, revision, text: await revision.run('unpackedText', place.file) });
  await vscode.window.showTextDocument(unpacked, { ...options, viewColumn: columnOf(uri) });
}
