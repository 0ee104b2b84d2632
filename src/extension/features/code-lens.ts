import * as vscode from 'vscode';
import { countOf } from '../../analysis/numbers';
import { MODEL_DOCUMENTS } from '../documents';
import type { Models } from '../models/models';
import type { Revision } from '../models/revision';
import { setting } from '../settings';
import { statusOf } from './model-status';

/** The verdict above the first line. A lens is there while checking too, or the text would jump with each keystroke. */
export function registerCodeLens(models: Models): vscode.Disposable {
  return vscode.languages.registerCodeLensProvider(MODEL_DOCUMENTS, {
    onDidChangeCodeLenses: models.onDisplayChange,
    provideCodeLenses({ uri }) {
      const model = models.find(uri);
      if (!model || !setting('codeLens', uri)) return [];
      const top = new vscode.Range(0, 0, 0, 0);
      return lensesOf(model.revision).map(
        ([title, command]) => new vscode.CodeLens(top, { title, command, arguments: [uri] }),
      );
    },
  });
}

function lensesOf(revision: Revision): [title: string, command: string][] {
  const { icon, sentence, command } = statusOf(revision);
  const lenses: [string, string][] = [[`$(${icon})\u00a0${sentence}`, command]];
  const { status, own: { hard = [] } = {} } = revision.checked ?? {};
  if (status === 'infeasible' || status === 'uncorrectable') lenses.push(['Explain', 'conefix.explain']);
  if (status === 'infeasible') lenses.push(['Preview fix', 'conefix.preview']);
  if (hard.length > 0) lenses.push([`${countOf(hard.length, 'name')} kept fixed`, 'conefix.openChoices']);
  return lenses;
}
