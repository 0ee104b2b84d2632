import * as vscode from 'vscode';
import { columnOf, tabsOf } from '../documents';
import { ModelPage, type PageSetup } from './model-page';
import type { OpenModel } from '../models/open-model';

/** The result panel of each model that has one. */
export class Panels {
  private readonly pages = new Map<OpenModel, ModelPage>();
  private readonly focusChanges = new vscode.EventEmitter<void>();
  readonly onFocus = this.focusChanges.event;

  constructor(private readonly setup: PageSetup) {}

  get activeModel(): OpenModel | undefined {
    return [...this.pages.values()].find(({ panel }) => panel.active)?.model;
  }

  /** Beside the file, which keeps the focus, so that the user can go on typing. */
  show(model: OpenModel): ModelPage {
    const existing = this.pages.get(model);
    if (existing) {
      if (!existing.panel.visible) existing.panel.reveal(undefined, true);
      return existing;
    }
    const viewColumn = Math.min(
      columnOf(model.documents.find((part) => tabsOf(part).length > 0) ?? model.uri) + 1,
      vscode.ViewColumn.Nine,
    );
    const panel = vscode.window.createWebviewPanel('conefix.result', `Correction: ${model.name}`, {
      viewColumn,
      preserveFocus: true,
    });
    panel.iconPath = vscode.Uri.joinPath(this.setup.extensionUri, 'media', 'icon.png');
    // The page comes first, so that it has stopped listening by the time a closed panel cancels the timing.
    const page = new ModelPage(panel, model, 'model', this.setup);
    if (model.closed) return page;
    panel.onDidChangeViewState(() => this.focusChanges.fire());
    panel.onDidDispose(() => {
      this.pages.delete(model);
      model.revision.cancel('compare');
    });
    this.pages.set(model, page);
    return page;
  }

  dispose(): void {
    for (const { panel } of this.pages.values()) panel.dispose();
  }
}
