import type * as vscode from 'vscode';
import type { Spot } from '../../analysis/diagnostics';
import { LineShifts } from '../../analysis/line-shifts';

/** The program that generated a model. It is not read again, so its marks have to follow its edits. */
export class Script {
  private readonly shifts = new Map<string, LineShifts>();

  constructor(readonly uri: vscode.Uri) {}

  record({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const shifts = this.shifts.get(document.uri.fsPath) ?? new LineShifts();
    this.shifts.set(document.uri.fsPath, shifts);
    for (const { range, rangeOffset, text } of contentChanges) {
      const [start, end] = [range.start, range.end].map(({ line, character }) => ({
        line: line + 1,
        column: character + 1,
      }));
      const after = document.positionAt(rangeOffset + text.length);
      const endsLine = contentChanges.length === 1 && after.isEqual(document.lineAt(after).range.end);
      shifts.record({ start, end, text, endsLine });
    }
  }

  /** Where a spot of this file is now. Undefined once its statement has been edited. */
  follow(uri: vscode.Uri, spot: Spot, lastLine?: number): Spot | undefined {
    const shifts = this.shifts.get(uri.fsPath);
    if (!shifts || spot.line === undefined) return spot;
    const line = shifts.follow(spot.line, lastLine);
    return line === undefined ? undefined : { ...spot, line };
  }
}
