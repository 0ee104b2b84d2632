import * as vscode from 'vscode';
import type { FromPanel, PanelState } from '../../analysis/panel/messages';
import type { Models } from '../models/models';
import { inBackground } from '../notifications';
import type { Offer } from '../models/offer';
import type { OpenModel } from '../models/open-model';
import { Page } from './page';
import type { Revision } from '../models/revision';
import type { ChoicesInForce } from '../worker/protocol';

export interface PageSetup {
  readonly models: Models;
  readonly extensionUri: vscode.Uri;
  /** The offer is what the page showed, which an edit may have overtaken. */
  onMessage(offer: Offer, message: FromPanel): void;
}

/** A page that follows one model: its result panel, or the view of a binary file. */
export class ModelPage extends Page {
  private shown: Revision | undefined;
  private requested: Revision | undefined;

  constructor(
    panel: vscode.WebviewPanel,
    readonly model: OpenModel,
    private readonly mode: 'model' | 'binary',
    { models, extensionUri, onMessage }: PageSetup,
  ) {
    super(panel, extensionUri, (message) => onMessage({ model, revision: this.shown ?? model.revision }, message));
    const listeners = [models.onChange, models.onProgress].map((event) =>
      event((which) => which === model && this.refresh()),
    );
    panel.onDidDispose(() => vscode.Disposable.from(...listeners).dispose());
    this.refresh();
  }

  private refresh(): void {
    if (this.model.closed) return void this.panel.dispose();
    const { revision, name } = this.model;
    const { outcome, checked, held } = revision;
    if (checked && this.requested !== revision) inBackground(this.fetchResult((this.requested = revision)));
    const failed = outcome?.kind === 'failed' ? outcome : undefined;
    const inForce = outcome ?? revision.found;
    // To the user, the pause before a check and the making of its view are part of it.
    const isComing = outcome ? checked && this.shown !== revision : !held;
    this.update({
      mode: this.mode,
      file: name,
      running: isComing ? [...new Set([...revision.running, 'correct' as const])] : revision.running,
      progress: revision.progress ?? null,
      system: revision.system ?? null,
      stale: this.shown !== revision,
      ...(outcome && { error: failed?.diagnostics[0] ?? null, arrays: failed?.arrays ?? null }),
      ...(inForce && this.choicesState(inForce)),
      ...(this.shown === revision && { explanation: revision.explained?.view ?? null, timings: revision.timings }),
    });
  }

  private choicesState({ choices = {}, choicesFile }: Partial<ChoicesInForce>): Partial<PanelState> {
    const shownName = choicesFile && vscode.workspace.asRelativePath(this.model.files.uriOf(choicesFile));
    return { choices, choicesFile: shownName ?? null };
  }

  private async fetchResult(revision: Revision): Promise<void> {
    const { result, editable } = revision.checked!;
    try {
      const view = await revision.run('viewOfResult', result);
      this.shown = revision;
      this.update({ result: view, writeBack: editable ? 'edit' : 'copy', explanation: null });
      this.refresh();
    } catch (error) {
      if (!revision.signal.aborted) revision.fail(error);
    }
  }
}
