import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { nameOf } from '../documents';

/** What `python -m conefix --save` writes last. */
const LINK_FILE = 'model.conefix-links.json';
const LOOK_EVERY_MS = 200;

/** `exitCode` is undefined where the task was stopped, or never started. */
export type Outcome = { readonly linkFile: vscode.Uri } | { readonly exitCode: number | undefined };

/** One run of a script in a visible task, with the folder that it saves an infeasible model in. */
export class ScriptRun {
  private readonly folder = mkdtempSync(join(tmpdir(), 'conefix-'));
  private execution: vscode.TaskExecution | undefined;

  constructor(private readonly script: vscode.Uri) {}

  /** Resolves as soon as the model is saved, so that the editor need not wait for the terminal's report. */
  async start(interpreter: string, launcher: string): Promise<Outcome> {
    const task = this.taskFor(interpreter, launcher);
    const linkPath = join(this.folder, LINK_FILE);
    const isOurs = ({ task: { definition } }: vscode.TaskExecution): boolean =>
      definition.script === task.definition.script;
    let ended: { exitCode: number | undefined } | undefined;
    const listeners = vscode.Disposable.from(
      vscode.tasks.onDidEndTaskProcess(({ execution, exitCode }) => isOurs(execution) && (ended = { exitCode })),
      vscode.tasks.onDidEndTask(({ execution }) => isOurs(execution) && (ended ??= { exitCode: undefined })),
    );
    try {
      this.execution = await vscode.tasks.executeTask(task);
      while (!ended && !existsSync(linkPath)) await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));
      return existsSync(linkPath) ? { linkFile: vscode.Uri.file(linkPath) } : ended!;
    } finally {
      listeners.dispose();
    }
  }

  stop(): void {
    if (this.execution && vscode.tasks.taskExecutions.includes(this.execution)) this.execution.terminate();
  }

  dispose(): void {
    this.stop();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** No shell takes part. It runs in the workspace's folder, as the Python extension would run it. */
  private taskFor(interpreter: string, launcher: string): vscode.Task {
    const { script, folder } = this;
    const workspace = vscode.workspace.getWorkspaceFolder(script);
    // VS Code would expand a `${name}` in them.
    const paths = [process.execPath, folder, script.fsPath].map((path) => path.replace(/[$%]/g, encodeURIComponent));
    const options = workspace ? undefined : { cwd: dirname(script.fsPath) };
    const task = new vscode.Task(
      // Each run is a task of its own, so that it need not wait for the last one to be gone.
      { type: 'conefix-python', script: script.with({ query: basename(folder) }).toString() },
      workspace ?? vscode.TaskScope.Workspace,
      nameOf(script),
      'conefix',
      new vscode.ProcessExecution(interpreter, [launcher, ...paths], options),
      [],
    );
    task.presentationOptions = { echo: false, clear: true, showReuseMessage: false };
    return task;
  }
}
