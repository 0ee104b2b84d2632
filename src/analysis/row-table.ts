/**
 * What the editor knows of each row, by columns. A few typed arrays cross from the worker at the speed of a copy,
 * where an object for each row would hold up the editor's thread.
 */
import { CONE_TYPES, type ConeType } from '../core/cones';
import { type Direction, DIRECTIONS } from './change-words';

export const HARD = 1;
export const BOUND = 2;
/** The row has a part in the certificate. */
export const INVOLVED = 4;

/** Many strings as one. */
export interface StringList {
  readonly text: string;
  readonly start: Uint32Array;
}

/** The places of one file that stand for rows, in the order of the text. */
export interface Marks {
  readonly file: string;
  /** See `positionKey`. */
  readonly position: Float64Array;
  readonly length: Int32Array;
  readonly row: Int32Array;
  /** 1 where the row's new value belongs: on its b, or on the row itself where the file leaves b out. */
  readonly showsValue: Uint8Array;
}

export interface RowTable {
  readonly marks: readonly Marks[];
  readonly names: StringList;
  readonly flags: Uint8Array;
  /** Absent where all are 1. */
  readonly weight?: Float64Array;
  /** The row's number as the file has it, and after the correction. */
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** Index into `DIRECTIONS`. */
  readonly direction: Uint8Array;
  readonly block: Int32Array;
  /** The rest have an entry for each block; the names of linear blocks are empty. */
  readonly blockNames: StringList;
  readonly blockType: Uint8Array;
  readonly blockSize: Int32Array;
  /** At the result's point: the room to spare or, if negative, the distance from the cone. NaN without a point. */
  readonly room: Float64Array;
}

export interface RowFacts {
  readonly row: number;
  readonly name: string;
  readonly hard: boolean;
  readonly bound: boolean;
  readonly involved: boolean;
  readonly weight: number;
  readonly from: number;
  readonly to: number;
  readonly direction: Direction;
  readonly type: ConeType;
  readonly coneName: string;
  readonly coneSize: number;
  readonly room: number;
}

export interface Mark {
  readonly line: number;
  readonly column: number;
  readonly length: number;
  readonly row: number;
  readonly showsValue: boolean;
}

const COLUMNS_PER_LINE = 2 ** 28;

/** One number that orders places as the text does. */
export function positionKey(line: number, column: number): number {
  return line * COLUMNS_PER_LINE + column;
}

export function stringList(strings: readonly string[]): StringList {
  const start = new Uint32Array(strings.length + 1);
  strings.forEach((text, i) => (start[i + 1] = start[i] + text.length));
  return { text: strings.join(''), start };
}

function stringAt({ text, start }: StringList, index: number): string {
  return text.slice(start[index], start[index + 1]);
}

export function rowFacts(table: RowTable, row: number): RowFacts {
  const [block, flags] = [table.block[row], table.flags[row]];
  return {
    row,
    name: stringAt(table.names, row),
    hard: (flags & HARD) !== 0,
    bound: (flags & BOUND) !== 0,
    involved: (flags & INVOLVED) !== 0,
    weight: table.weight?.[row] ?? 1,
    from: table.from[row],
    to: table.to[row],
    direction: DIRECTIONS[table.direction[row]],
    type: CONE_TYPES[table.blockType[block]],
    coneName: stringAt(table.blockNames, block),
    coneSize: table.blockSize[block],
    room: table.room[block],
  };
}

/** The marks on the lines from `first` to `last`, both included. */
export function* marksOnLines(table: RowTable, file: string, first: number, last: number): Generator<Mark> {
  const marks = table.marks.find((candidate) => candidate.file === file);
  if (!marks) return;
  const end = firstFrom(marks, last + 1, 0);
  for (let index = firstFrom(marks, first, 0); index < end; index++) yield markAt(marks, index);
}

/** The mark that the position belongs to: the last on its line that starts at or before it, or else the line's first. */
export function markNear(table: RowTable, file: string, line: number, column: number): Mark | undefined {
  const marks = table.marks.find((candidate) => candidate.file === file);
  if (!marks) return undefined;
  const after = firstFrom(marks, line, column + 1);
  return [after - 1, after]
    .filter((index) => index >= 0 && index < marks.row.length)
    .map((index) => markAt(marks, index))
    .find((mark) => mark.line === line);
}

function firstFrom({ position }: Marks, line: number, column: number): number {
  const key = positionKey(line, column);
  let [low, high] = [0, position.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (position[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

function markAt({ position, length, row, showsValue }: Marks, index: number): Mark {
  return {
    line: Math.floor(position[index] / COLUMNS_PER_LINE),
    column: position[index] % COLUMNS_PER_LINE,
    length: length[index],
    row: row[index],
    showsValue: showsValue[index] === 1,
  };
}
