import { copyFile, mkdir, mkdtemp, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';

interface Example {
  readonly file: string;
  readonly title: string;
  readonly story: string;
}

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
  // Beside the walkthrough, where that is what asked, and not on top of it.
  const { activeTab } = vscode.window.tabGroups.activeTabGroup;
  const viewColumn = activeTab && activeTab.input === undefined ? vscode.ViewColumn.Beside : vscode.ViewColumn.One;
  await vscode.window.showTextDocument(vscode.Uri.file(copy), { preview: false, viewColumn });
}
