import type { TextEdit } from '../model';
import type { Span } from '../text/source';
import { entryEdits, entrySpan } from './edits';
import type { MtxFile } from './parse';

/** Finds and changes single entries of A. */
export class EntryFinder {
  constructor(private readonly file: MtxFile) {}

  span(row: number, col: number): Span | undefined {
    const [entry] = this.file.mirror === 0 ? this.at(row, col) : [...this.at(row, col), ...this.at(col, row)];
    return entry === undefined ? undefined : entrySpan(this.file, entry);
  }

  edits(row: number, col: number, value: number): TextEdit[] {
    const { file } = this;
    if (file.mirror < 0 || (file.mirror > 0 && row !== col))
      throw file.source.error(
        'the file holds one triangle, so this entry cannot change alone; save the matrix as general',
        this.span(row, col) ?? file.sizeAt,
      );
    // Repeated entries are summed, so all but the first become 0.
    const [entry = -1, ...repeats] = this.at(row, col);
    return entryEdits(file, [{ entry, row, col, value }, ...repeats.map((entry) => ({ entry, row, col, value: 0 }))]);
  }

  private at(row: number, col: number): number[] {
    const [rows, cols] = [this.file.entries.row.view(), this.file.entries.col.view()];
    const found: number[] = [];
    for (let k = rows.indexOf(row); k >= 0; k = rows.indexOf(row, k + 1)) if (cols[k] === col) found.push(k);
    return found;
  }
}
