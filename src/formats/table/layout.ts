import type { ColumnRole, Note, ReadOptions } from '../model';
import type { Source, Span } from '../text/source';
import type { Separator } from './cells';
import {
  chosenColumns,
  chosenSenseColumn,
  type Column,
  columnsOf,
  countingNotes,
  refuseRepeatedRoles,
  type Role,
} from './columns';
import { findRangeFrame, findSenseColumn, type Frame, frameAround } from './frame';
import { FramedRoles, framedWidth } from './framed-roles';
import { isCounting, splitSample } from './header';
import { unguardName } from './names';
import { assignPlainRoles, plainWidth } from './plain-roles';
import type { Sample } from './sample';
import { namesKinds, splitKind, type VariableKind } from './variable-kinds';

export interface Layout {
  readonly separator: Separator;
  readonly joinsWords: boolean;
  /** For each column. */
  readonly roles: readonly Role[];
  /** For each column; empty where it has none. */
  readonly headings: readonly string[];
  /** Whether the rows state their senses. An empty coefficient is then 0, and a row may be no constraint. */
  readonly isFramed: boolean;
  /** The column of each variable. */
  readonly variables: readonly number[];
  readonly variableNames?: readonly string[];
  /** By variable, where its heading or the user says so. It goes before a row of kinds. */
  readonly kinds: ReadonlyMap<number, VariableKind>;
  readonly hasHeader: boolean;
  /** The header, or else the first row. */
  readonly top: Span;
  /** Where the lines of the header begin. Some may stand among the rows. */
  readonly headerStarts: readonly number[];
  /** The end of the titles and the first line of the header. */
  readonly bodyStart: number;
  /** The first constraint. */
  readonly dataStart: number;
  /** The layout depends on no text from here on. */
  readonly sampleEnd: number;
  readonly notes: readonly Note[];
}

export interface LayoutRequest {
  /** False where b is in another file. */
  readonly holdsB: boolean;
  readonly options: ReadOptions;
  /** Whether a workbook's column holds formulas that add up its row. */
  readonly isSum?: (column: number) => boolean;
}

export function layoutOf(source: Source, sample: Sample, request: LayoutRequest): Layout {
  const { holdsB, options, isSum = (): boolean => false } = request;
  const frame = findFrame(source, sample, request);
  const parts =
    frame ??
    splitSample(
      source,
      sample.rows.filter(({ cells }) => !namesKinds(cells)),
    );
  const { header, headerRows, data, lastAbove } = parts;
  const chosen = chosenColumns(source, parts, options);
  const columns = columnsOf(parts, frame ? framedWidth(frame) : plainWidth(parts), chosen);
  const notes = frame
    ? new FramedRoles(source, frame, columns, isSum).assign(holdsB)
    : assignPlainRoles(source, parts, columns, holdsB);
  refuseRepeatedRoles(source, columns);
  const variables = columns.filter(({ role }) => role === 'coefficient');
  const isNamed =
    variables.some(({ heading }) => heading) &&
    !isCounting(
      variables.map(({ at }) => header?.[at]),
      [0],
    );
  const { start, end } = headerRows[0] ?? data[0];
  return {
    separator: sample.separator,
    joinsWords: sample.joinsWords ?? false,
    roles: columns.map(({ role }) => role!),
    headings: columns.map(({ heading }) => heading),
    isFramed: frame !== undefined,
    variables: variables.map(({ at }) => at),
    variableNames: isNamed ? variables.map(nameOf) : undefined,
    kinds: kindsOf(variables, chosen),
    hasHeader: header !== undefined,
    top: { start, end },
    headerStarts: headerRows.map((row) => row.start),
    bodyStart: lastAbove?.end ?? sample.from,
    dataStart: data[0].start,
    sampleEnd: sample.rows.at(-1)!.end + 1,
    notes: [...parts.notes, ...notes, ...countingNotes(source, columns, chosen)],
  };
}

function findFrame(source: Source, sample: Sample, { holdsB, options }: LayoutRequest): Frame | undefined {
  const anchor = chosenSenseColumn(sample.rows, options) ?? findSenseColumn(source, sample.rows);
  const mayBeRange = holdsB && options.cones === undefined;
  const frame =
    anchor !== undefined
      ? frameAround(source, sample, anchor)
      : mayBeRange
        ? findRangeFrame(source, sample)
        : undefined;
  if (!frame) return undefined;
  const chosen = chosenColumns(source, frame, options);
  const isOverruled = frame.isRange
    ? [...chosen].some(([at, role]) => (role === 'rhs') !== (at === frame.anchor || at === frame.anchor + 1))
    : (chosen.get(frame.anchor) ?? 'sense') !== 'sense';
  return isOverruled ? undefined : frame;
}

function nameOf({ heading }: Column): string {
  return heading.startsWith("'") ? unguardName(heading, true) : splitKind(heading).name;
}

function kindsOf(variables: readonly Column[], chosen: ReadonlyMap<number, ColumnRole>): Map<number, VariableKind> {
  const kinds = new Map<number, VariableKind>();
  variables.forEach(({ at, heading }, col) => {
    const choice = chosen.get(at);
    const stated = heading.startsWith("'") ? undefined : splitKind(heading).kind;
    const kind = choice ? (choice === 'integer' ? 'integer' : 'continuous') : stated;
    if (kind) kinds.set(col, kind);
  });
  return kinds;
}
