import { copyFile, mkdir, mkdtemp, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';

interface Example {
  readonly file: string;
  readonly title: string;
  readonly story: string;
}

const WALKTHROUGH_LAYOUT = { orientation: 0, groups: [{ size: 0.36 }, { size: 0.64 }] };

/** Opens a fresh copy each time, so that the example is still infeasible after the last one was corrected and saved. */
export async function openExample(context: vscode.ExtensionContext, file?: unknown): Promise<void> {
  const shipped = context.asAbsolutePath('examples');
  const examples = JSON.parse(await readFile(join(shipped, 'index.json'), 'utf8')) as Example[];
  const items = examples.map((example) => ({
    ...example,
    label: example.title,
    description: example.file,
    detail: example.story,
  }));
  const chosen =
    items.find((item) => item.file === file) ??
    (await vscode.window.showQuickPick(items, { title: 'Open an infeasible model', matchOnDescription: true }));
  if (!chosen) return;
  await mkdir(context.globalStorageUri.fsPath, { recursive: true });
  const copy = join(await mkdtemp(join(context.globalStorageUri.fsPath, 'example-')), chosen.file);
  await copyFile(join(shipped, chosen.file), copy);
  // A walkthrough that asked stays in view. It gets the narrow side, so that the ends of the model's lines are in view too.
  const { activeTab } = vscode.window.tabGroups.activeTabGroup;
  const isFromWalkthrough = activeTab !== undefined && activeTab.input === undefined;
  if (isFromWalkthrough) await vscode.commands.executeCommand('vscode.setEditorLayout', WALKTHROUGH_LAYOUT);
  const viewColumn = isFromWalkthrough ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
  await vscode.window.showTextDocument(vscode.Uri.file(copy), { preview: false, viewColumn });
}
