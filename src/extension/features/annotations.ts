import * as vscode from 'vscode';
import { hintsOnLines } from '../../analysis/hints';
import { hoverText } from '../../analysis/hovers';
import { markNear, rowFacts, type RowTable } from '../../analysis/row-table';
import { MODEL_DOCUMENTS, rangeOf, sameUri } from '../documents';
import type { Models } from '../models/models';
import type { OpenModel } from '../models/open-model';
import { setting } from '../settings';

/** The rows of a checked model, and the name by which they know this document. */
export function rowsIn(model: OpenModel | undefined, uri: vscode.Uri): { rows: RowTable; file: string } | undefined {
  const checked = model?.revision.checked;
  const file = checked?.paths.find((path) => sameUri(model!.files.uriOf(path), uri));
  return checked && file !== undefined ? { rows: checked.rows, file } : undefined;
}

export function registerHovers(models: Models): vscode.Disposable {
  return vscode.languages.registerHoverProvider(MODEL_DOCUMENTS, {
    provideHover({ uri }, { line, character }) {
      const model = models.find(uri);
      const found = rowsIn(model, uri);
      const mark = found && markNear(found.rows, found.file, line + 1, character + 1);
      if (!mark) return undefined;
      // Between the marks of a line that holds several rows, there is no telling which row is meant.
      const isOnMark = character + 1 >= mark.column && character + 1 <= mark.column + mark.length;
      const ends = [0, 2 ** 27].map((column) => markNear(found.rows, found.file, line + 1, column)?.row);
      if (!isOnMark && ends[0] !== ends[1]) return undefined;
      const text = hoverText(rowFacts(found.rows, mark.row), model?.revision.explained?.membership);
      return new vscode.Hover(new vscode.MarkdownString(text), isOnMark ? rangeOf({ ...mark, ...found }) : undefined);
    },
  });
}

export function registerInlayHints(models: Models): vscode.Disposable {
  return vscode.languages.registerInlayHintsProvider(MODEL_DOCUMENTS, {
    onDidChangeInlayHints: models.onDisplayChange,
    provideInlayHints(document, { start, end }) {
      const found = rowsIn(models.find(document.uri), document.uri);
      if (!found || !setting('inlayHints', document.uri)) return [];
      const { rows, file } = found;
      return hintsOnLines(rows, file, [start.line + 1, end.line + 1], (mark) =>
        document.getText(rangeOf({ ...mark, file })),
      ).map(({ line, column, label }) => {
        const hint = new vscode.InlayHint(new vscode.Position(line - 1, column - 1), label);
        hint.paddingLeft = true;
        return hint;
      });
    },
  });
}
