import type * as vscode from 'vscode';
import type { TextEdit } from '../../formats/model';
import type { FileReply } from '../worker/protocol';

/** Each edit costs the worker a copy of the text, so past this many the text itself is sent. */
const MOST_EDITS = 32;

interface Journal {
  /** Of the text as it is now. */
  stamp: string;
  version: number;
  eol: vscode.EndOfLine;
  /** The last edits, each with the stamp of the text that it was made to, where that text had one. */
  edits: (TextEdit & { before?: string })[];
}

/** Remembers the last edits of the documents that workers have read, so that a keystroke sends no more than itself. */
export class EditJournal {
  private readonly journals = new WeakMap<vscode.TextDocument, Journal>();
  private stamps = 0;

  record({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const journal = this.journals.get(document);
    if (!journal || contentChanges.length === 0) return;
    const follows = journal.version + 1 === document.version && journal.eol === document.eol;
    if (!follows || contentChanges.length > MOST_EDITS) return void this.journals.delete(document);
    const edits = contentChanges.map(({ rangeOffset, rangeLength, text }, i) => ({
      start: rangeOffset,
      end: rangeOffset + rangeLength,
      text,
      before: i === 0 ? journal.stamp : undefined,
    }));
    this.journals.set(document, this.journalOf(document, [...journal.edits, ...edits].slice(-MOST_EDITS)));
  }

  /** The least that brings a copy with this stamp up to date. */
  reply(document: vscode.TextDocument, known: string | undefined): FileReply {
    let journal = this.journals.get(document);
    if (journal?.version !== document.version) this.journals.set(document, (journal = this.journalOf(document, [])));
    const { stamp, edits } = journal;
    if (known === stamp) return { kind: 'same' };
    const first = known === undefined ? -1 : edits.findIndex(({ before }) => before === known);
    if (first < 0) return { kind: 'content', stamp, content: document.getText() };
    return { kind: 'edits', stamp, edits: edits.slice(first), length: lengthOf(document) };
  }

  private journalOf({ version, eol }: vscode.TextDocument, edits: Journal['edits']): Journal {
    return { stamp: `text ${++this.stamps}`, version, eol, edits };
  }
}

export function lengthOf(document: vscode.TextDocument): number {
  return document.offsetAt(document.lineAt(document.lineCount - 1).range.end);
}
