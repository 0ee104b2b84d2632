import * as vscode from 'vscode';
import type { Diagnostic } from '../../analysis/diagnostics';
import { rangeOf } from '../documents';
import type { Models } from '../models/models';
import type { OpenModel } from '../models/open-model';

export const SOURCE = 'conefix';

const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

type Located = readonly [vscode.Uri, vscode.Diagnostic];

/** Keeps the squiggles and the Problems view equal to what the current revisions say. */
export function registerProblems(models: Models): vscode.Disposable {
  const collection = vscode.languages.createDiagnosticCollection(SOURCE);
  const shown = new Map<OpenModel, Located[]>();

  const listener = models.onChange((model) => {
    const [before, now] = [shown.get(model) ?? [], model.closed ? [] : diagnosticsOf(model)];
    if (now.length > 0) shown.set(model, now);
    else shown.delete(model);
    // Several models may speak of one file, such as the choices file that they share.
    const all = [...shown.values()].flat();
    for (const [key, uri] of new Map([...before, ...now].map(([uri]) => [uri.toString(), uri]))) {
      const here = all.filter(([other]) => other.toString() === key).map(([, diagnostic]) => diagnostic);
      collection.set(uri, here.length > 0 ? here : undefined);
    }
  });
  return vscode.Disposable.from(collection, listener);
}

function diagnosticsOf({ revision: { outcome, explained }, files }: OpenModel): Located[] {
  const convert = ({ place, message, severity, code, related }: Diagnostic): Located => {
    const diagnostic = new vscode.Diagnostic(rangeOf(place), message, SEVERITIES[severity]);
    diagnostic.source = SOURCE;
    diagnostic.code = code;
    diagnostic.relatedInformation = related?.map(
      (member) =>
        new vscode.DiagnosticRelatedInformation(
          new vscode.Location(files.uriOf(member.place.file), rangeOf(member.place)),
          member.message,
        ),
    );
    return [files.uriOf(place.file), diagnostic];
  };
  return [...(outcome?.diagnostics ?? []), ...(explained?.diagnostics ?? [])].map(convert);
}
