import type { Place } from '../core/errors';
import type { NewValue, Note, TextEdit, TextFile } from './model';
import { BANNER, parseMtx } from './mtx/parse';
import { mtxRightSide } from './mtx/right-side';
import { counted, Source, type Span } from './text/source';
import { tableRightSide } from './table/right-side';

/** A file that holds b alone. */
export interface RightSide {
  readonly source: Source;
  readonly values: Float64Array;
  readonly notes: readonly Note[];
  /** What an error about its length points at. */
  readonly sizeAt: Span;
  valuePlace(index: number): Place | undefined;
  /** Here `row` is an index into `values`. */
  edits(values: readonly NewValue[]): TextEdit[];
}

/** Reads Matrix Market, or one column or row of a table, whatever the format of A is. */
export function readRightSide(file: TextFile, rows: number, decimalComma = false): RightSide {
  const source = new Source(file);
  const side = BANNER.test(file.text) ? mtxRightSide(parseMtx(source)) : tableRightSide(source, decimalComma);
  if (side.values.length === rows) return side;
  throw source.error(
    `b has ${counted(side.values.length, 'entry', 'entries')}, but A has ${counted(rows, 'row')}`,
    side.sizeAt,
  );
}
