import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { keepOpen, nameOf } from '../documents';
import { explain } from '../features/correcting';
import { attempt, inform, warn } from '../notifications';
import type { Services } from '../services';
import { interpreterFor } from './interpreter';
import { type Outcome, ScriptRun } from './script-run';

/** "Run Python File and Explain Infeasibility". It is the only thing that runs the user's code. */
export function registerPython(context: vscode.ExtensionContext, services: Services): vscode.Disposable {
  /** The latest of each script. Its saved model is what steering works on. */
  const runs = new Map<string, ScriptRun>();

  async function runAndExplain(document: vscode.TextDocument): Promise<void> {
    const { uri, version } = document;
    const key = uri.toString();
    const interpreter = await interpreterFor(uri);
    const [earlier, run] = [runs.get(key), new ScriptRun(uri)];
    runs.set(key, run);
    earlier?.stop();
    try {
      const outcome = await run.start(interpreter, context.asAbsolutePath('python/launch.py'));
      if (runs.get(key) !== run) return;
      if ('linkFile' in outcome && document.version === version) return await show(outcome.linkFile, uri);
      reportEnding(nameOf(uri), outcome);
      const outdated = services.models.find(uri);
      if (outdated) await services.models.disown(outdated);
    } finally {
      // Not sooner: its model would close with its files, and take the user's choices along.
      earlier?.dispose();
    }
  }

  async function show(linkFile: vscode.Uri, script: vscode.Uri): Promise<void> {
    await keepOpen(script);
    await explain(services, services.models.openGenerated(linkFile, script));
  }

  const command = vscode.commands.registerCommand('conefix.explainPython', (given: unknown) =>
    attempt(async () => {
      // The menus hide the command, but a key or another extension can still call it.
      if (!vscode.workspace.isTrusted) throw new InputError('Running a Python file needs a trusted workspace');
      const document = await savedScript(given);
      if (document) await runAndExplain(document);
    }),
  );
  return vscode.Disposable.from(command, { dispose: () => runs.forEach((run) => run.dispose()) });
}

/** Undefined where saving fails, which VS Code has said. */
async function savedScript(given: unknown): Promise<vscode.TextDocument | undefined> {
  const uri = given instanceof vscode.Uri ? given : vscode.window.activeTextEditor?.document.uri;
  if (uri?.scheme !== 'file' || !/\.py$/i.test(uri.path)) throw new InputError('Open a saved Python file first');
  const document = await vscode.workspace.openTextDocument(uri);
  return !document.isDirty || (await document.save()) ? document : undefined;
}

function reportEnding(name: string, outcome: Outcome): void {
  if ('linkFile' in outcome)
    return warn(`${name} changed while it ran, so its lines cannot be marked. The terminal shows the conflict.`);
  const { exitCode } = outcome;
  if (exitCode === 0) void inform(`${name} ran to its end, and no solve in it was infeasible.`);
  else if (exitCode !== undefined)
    warn(`${name} ended with exit code ${exitCode}, and left no infeasible model. The terminal shows why.`);
}
