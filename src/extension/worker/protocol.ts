/** What passes between the editor's thread and a worker. Types only: the editor's side must load no solver. */
import type { Diagnostic } from '../../analysis/diagnostics';
import type { Situation } from '../../analysis/fixes';
import type { SystemView } from '../../analysis/panel';
import type { RowTable } from '../../analysis/row-table';
import type { Progress } from '../../core/options';
import type { Result, Timing } from '../../core/result';
import type { Choices } from '../../formats/choices/rules';
import type { TextEdit } from '../../formats/model';
import type { Serialized } from './serialized';

/** The model that a job is about. */
export interface Subject {
  readonly key: string;
  readonly path: string;
  /** From the user's settings. */
  readonly settings: Choices;
  /** The choices of a document that has no folder to keep a choices file in. */
  readonly own?: Choices;
}

export interface ChoicesInForce {
  readonly choices: Choices;
  readonly own: Choices;
  readonly choicesFile?: string;
}

export interface Checked extends Situation, ChoicesInForce {
  readonly kind: 'checked';
  readonly sentence: string;
  readonly label: string;
  /** Whether another solve is cheap enough to be done for the title of a quick fix. */
  readonly isSmall: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly rows: RowTable;
  readonly result: Serialized<Result>;
  readonly paths: readonly string[];
  /** False for binary and gzipped files, which can only be corrected in a copy. */
  readonly editable: boolean;
}

export interface Failed extends Partial<ChoicesInForce> {
  readonly kind: 'failed';
  readonly diagnostics: readonly [Diagnostic];
  /** Where the user has to say which are A and b. */
  readonly arrays?: readonly { name: string; shape: readonly number[] }[];
}

/** A proven correction of the model, or of the model in which only one row may move. */
export interface Proposal {
  readonly result: Serialized<Result>;
  readonly onlyRow?: number;
}

export type JobEvent =
  | { readonly found: ChoicesInForce }
  | { readonly system: SystemView }
  | { readonly progress: Progress }
  | { readonly timing: Timing; readonly size?: number };

/** The answer to a worker's `read`. A stamp names one state of a file. */
export type FileReply =
  | { readonly kind: 'same' | 'missing' }
  | { readonly kind: 'unreadable'; readonly message: string }
  /** The worker reads it from the disk itself. */
  | { readonly kind: 'disk'; readonly stamp: string }
  | { readonly kind: 'content'; readonly stamp: string; readonly content: string | Uint8Array }
  /** To be applied one after the other to the text that the worker has, giving a text of `length`. */
  | { readonly kind: 'edits'; readonly stamp: string; readonly edits: readonly TextEdit[]; readonly length: number };

export interface FileRequest {
  readonly path: string;
  /** Of the copy that the worker has. */
  readonly stamp?: string;
}

export type ToWorker =
  | { readonly type: 'job'; readonly name: string; readonly subject: Subject; readonly input: unknown }
  | { readonly type: 'file'; readonly id: number; readonly reply: FileReply }
  | { readonly type: 'forget'; readonly key: string };

export type FromWorker =
  | { readonly type: 'read'; readonly id: number; readonly request: FileRequest }
  | { readonly type: 'event'; readonly event: JobEvent }
  | { readonly type: 'done'; readonly output: unknown }
  /** Bad input. Any other fault ends the worker, whose memory can no longer be trusted. */
  | { readonly type: 'refused'; readonly message: string };
