import type { TextFile } from './model';
import { BANNER, parseMtx } from './mtx/parse';
import { mtxRightSide } from './mtx/right-side';
import { isPrinted } from './printed/parse';
import { printedRightSide } from './printed/right-side';
import type { RightSide } from './right-side';
import { tableRightSide } from './table/right-side';
import { counted, Source } from './text/source';

/** Reads Matrix Market, a printed vector, or one column or row of a table, whatever the format of A is. */
export function readRightSide(file: TextFile, rows: number, decimalComma = false): RightSide {
  const source = new Source(file);
  const side = BANNER.test(file.text)
    ? mtxRightSide(parseMtx(source))
    : isPrinted(file.text)
      ? printedRightSide(source)
      : tableRightSide(source, decimalComma);
  if (side.values.length === rows) return side;
  throw source.error(
    `b has ${counted(side.values.length, 'entry', 'entries')}, but A has ${counted(rows, 'row')}`,
    side.sizeAt,
  );
}
