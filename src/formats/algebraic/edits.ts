import type { TextEdit } from '../model';
import { formatNumber } from '../text/numbers';
import type { Moves } from './lowering';
import { type Limit, SIDES } from './program';

export function newNumber({ valueAt }: Limit, value: number): TextEdit {
  return { start: valueAt!.start, end: valueAt!.end, text: formatNumber(value) };
}

/** For formats in which each limit of a row is a number of its own. */
export function rowEdits(rows: Moves['rows']): TextEdit[] {
  return [...rows].flatMap(([row, ends]) =>
    SIDES.slice(0, row.lower === row.upper ? 1 : 2)
      .filter((side) => ends[side] !== undefined)
      .map((side) => newNumber(row[side], ends[side]!)),
  );
}
