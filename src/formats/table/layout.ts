import type { Note } from '../model';
import type { Source, Span } from '../text/source';
import type { Separator } from './cells';
import { isCounting, splitSample } from './header';
import { unguardName } from './names';
import { type Role, rolesOf } from './roles';
import type { Sample } from './sample';

export interface Layout {
  readonly separator: Separator;
  /** For each column. */
  readonly roles: readonly Role[];
  /** The number of `coefficient` columns. */
  readonly cols: number;
  readonly variableNames?: readonly string[];
  readonly hasHeader: boolean;
  /** The header, or else the first row. */
  readonly top: Span;
  readonly dataStart: number;
  /** The layout depends on no text from here on. */
  readonly sampleEnd: number;
  readonly notes: readonly Note[];
}

/** With `holdsB` false, b is in another file. */
export function layoutOf(source: Source, { separator, rows }: Sample, holdsB: boolean): Layout {
  const parts = splitSample(source, rows);
  const { header, data } = parts;
  const top = header ? rows[rows.indexOf(data[0]) - 1] : data[0];
  const { roles, notes } = rolesOf(source, parts, holdsB);
  const names = header?.filter((_, column) => roles[column] === 'coefficient');
  const named = names && !isCounting(names, [0]);
  return {
    separator,
    roles,
    cols: roles.filter((role) => role === 'coefficient').length,
    variableNames: named ? names.map((cell) => unguardName(cell?.text ?? '', true)) : undefined,
    hasHeader: header !== undefined,
    top: { start: top.start, end: top.end },
    dataStart: data[0].start,
    sampleEnd: rows.at(-1)!.end + 1,
    notes: [...parts.notes, ...notes],
  };
}
