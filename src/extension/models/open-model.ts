import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Choices } from '../../formats/choices/rules';
import { hasFolder, nameOf, openDocument, sameUri } from '../documents';
import type { EditJournal } from './edit-journal';
import { Cancelled, Superseded } from '../interruptions';
import { ModelFiles } from './model-files';
import { Revision } from './revision';
import { choicesFromSettings, setting } from '../settings';
import type { Solvers } from '../worker/pool';

export interface Surroundings {
  readonly solvers: Solvers;
  readonly journal: EditJournal;
  onChange(model: OpenModel): void;
  onProgress(model: OpenModel): void;
  onDeleted(model: OpenModel): void;
}

let models = 0;

/** A model that the editor is keeping checked. */
export class OpenModel {
  readonly key = `model ${++models}`;
  files: ModelFiles;
  revision: Revision;
  /** The files that hold it: one, or A's and b's. */
  parts: readonly vscode.Uri[];
  /** The choices of a document that has no folder to keep a choices file in. */
  ownChoices: Choices = {};
  closed = false;
  /** Over once the user has stopped typing, or has typed again. */
  private pause: Promise<unknown> = Promise.resolve();
  private askers = 0;

  constructor(
    uri: vscode.Uri,
    private readonly around: Surroundings,
  ) {
    this.parts = [uri];
    this.files = this.filesAt(uri);
    this.revision = this.begin(0);
  }

  get uri(): vscode.Uri {
    return this.files.uri;
  }

  get name(): string {
    return nameOf(this.uri);
  }

  holds(uri: vscode.Uri): boolean {
    return this.parts.some((part) => sameUri(part, uri));
  }

  /** Drops all that is known, at once, and checks again after `delay` milliseconds. */
  invalidate(delay = setting('check.delay', this.uri)): void {
    if (this.closed) return;
    this.revision.end(new Superseded());
    this.files.forgetStamps();
    this.revision = this.begin(delay);
    this.around.onChange(this);
  }

  /** The check that the user asked for, whatever the file's size. Where they edit meanwhile, it follows the edits. */
  async check(): Promise<Revision> {
    await this.files.verify();
    // What failed may have been the worker or the time allowed, and not the file.
    if (this.revision.outcome?.kind === 'failed') this.invalidate(0);
    this.askers++;
    try {
      this.around.solvers.checks.dispatch();
      return await this.followingEdits((revision) => revision.check().then(() => revision));
    } finally {
      this.askers--;
    }
  }

  /** A pair goes by the name of its A, as it does in the choices file. */
  moveTo(uri: vscode.Uri): void {
    this.files.dispose();
    this.files = this.filesAt(uri);
    this.invalidate(0);
  }

  close(): void {
    this.closed = true;
    this.revision.end(new Cancelled());
    this.files.dispose();
    const { checks, studies } = this.around.solvers;
    for (const pool of [checks, studies]) pool.forget(this.key);
    this.around.onChange(this);
  }

  /** Does the work on the current revision, and on each later one until it gets to finish. */
  async followingEdits<Value>(work: (revision: Revision) => Promise<Value>): Promise<Value> {
    for (;;) {
      const { revision } = this;
      try {
        const value = await work(revision);
        revision.signal.throwIfAborted();
        return value;
      } catch (error) {
        if (!(error instanceof Superseded)) throw error;
      }
      for (let awaited; awaited !== this.pause;) await (awaited = this.pause);
      if (this.revision.held?.reason === 'cancelled') throw new Cancelled();
    }
  }

  private begin(delay: number): Revision {
    const { uri, files, around } = this;
    const own = hasFolder(uri) ? undefined : this.ownChoices;
    const revision: Revision = new Revision({
      solvers: around.solvers,
      subject: { key: this.key, path: files.path, settings: choicesFromSettings(uri), own },
      mostListed: setting('check.maxListed', uri),
      read: (request) => files.read(request),
      canWait: () => this.askers === 0 && !vscode.window.visibleTextEditors.some((e) => this.holds(e.document.uri)),
      onChange: () => revision.signal.aborted || this.changed(),
      onProgress: () => around.onProgress(this),
    });
    this.pause = sleep(delay, undefined, { signal: revision.signal }).catch(() => undefined);
    // A fault is the revision's outcome, so only its being stopped can reject this.
    this.pause.then(() => this.checkUnasked(revision)).catch(() => undefined);
    return revision;
  }

  private async checkUnasked(revision: Revision): Promise<void> {
    revision.signal.throwIfAborted();
    const bytes = await this.files.size();
    if (revision.outcome || revision.held || this.askers > 0) return;
    if (!setting('check.enabled', this.uri)) revision.hold({ reason: 'disabled' });
    else if (bytes > setting('check.maxSizeMB', this.uri) * 1e6) revision.hold({ reason: 'large', bytes });
    else await revision.check();
  }

  private changed(): void {
    this.parts = this.revision.checked?.paths.map((path) => this.files.uriOf(path)) ?? this.parts;
    this.around.onChange(this);
  }

  private filesAt(uri: vscode.Uri): ModelFiles {
    return new ModelFiles(uri, this.around.journal, (changed, exists) => {
      const isGone = !exists && sameUri(changed, uri) && !openDocument(uri)?.isDirty;
      if (isGone) this.around.onDeleted(this);
      else this.invalidate();
    });
  }
}
