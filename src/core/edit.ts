import { type Cone, type ConeType } from './cones';
import { forEachInRow, selectRows, type SparseMatrix, stack, fromTriplets, toSparse } from './matrix';
import { withEmptyRows } from './subsystem';
import type { Origins, System } from './system';

export type Sense = '<=' | '>=' | '=';

/** One change to a model, in the signs of the user's file. */
export type Edit =
  /** An infinite value takes a bound away. */
  | { readonly kind: 'rhs' | 'bound'; readonly row: number; readonly value: number }
  /** The two ends of a range share their coefficients. The row need not have the term yet. */
  | { readonly kind: 'coefficient'; readonly row: number; readonly col: number; readonly value: number }
  | { readonly kind: 'sense'; readonly row: number; readonly sense: Sense };

/** The system that the file would give after the edit. Rows keep their numbers. */
export function withEdit(system: System, edit: Edit): System {
  switch (edit.kind) {
    case 'rhs':
    case 'bound':
      return withStatedValue(system, edit.row, edit.value);
    case 'coefficient':
      return [edit.row, otherEndOf(system, edit.row)].reduce<System>(
        (edited, row) => (row === undefined ? edited : withCoefficient(edited, row, edit.col, edit.value)),
        system,
      );
    case 'sense':
      return withSense(system, edit.row, edit.sense);
  }
}

/** The row's entries of A are the file's coefficients times this, or 0 where they are no numbers of the file. */
export function termSignOf({ origins }: System, row: number): number {
  return (origins?.termSign ?? origins?.sign)?.[row] ?? 1;
}

/** The sense that the file gives a row of this cone, if it has one. */
export function senseOf(system: System, row: number, type: ConeType): Sense | undefined {
  const sign = termSignOf(system, row);
  if (sign === 0) return undefined;
  return type === 'zero' ? '=' : type !== 'nonneg' ? undefined : sign > 0 ? '>=' : '<=';
}

/** A range is two neighbouring rows of one name, whose entries are each other's negatives. */
export function otherEndOf({ A, rowNames }: System, row: number): number | undefined {
  return [row - 1, row + 1].find((other) => {
    if (other < 0 || !rowNames?.at(row) || rowNames.at(other) !== rowNames.at(row)) return false;
    const { rowStart, column, values } = selectRows(A, [row, other]);
    const count = rowStart[1];
    const mirrors = (value: number, k: number): boolean =>
      column[k] === column[count + k] && value === -values[count + k];
    return values.length === 2 * count && values.subarray(0, count).every(mirrors);
  });
}

function originsOf({ origins, b }: System): Origins {
  return origins ?? { stated: b, sign: new Int8Array(b.length).fill(1), line: new Int32Array(b.length) };
}

function withStatedValue(system: System, row: number, value: number): System {
  if (!Number.isFinite(value)) return withEmptyRows(system, [row], () => -1);
  const origins = originsOf(system);
  const [b, stated] = [system.b.slice(), origins.stated.slice()];
  // What b holds besides the stated number, such as a constant on the left, stays.
  b[row] = b[row] - origins.sign[row] * stated[row] + origins.sign[row] * value;
  stated[row] = value;
  return { ...system, b, origins: { ...origins, stated } };
}

function withCoefficient(system: System, row: number, col: number, value: number): System {
  const entries = new Map<number, number>();
  forEachInRow(system.A, row, (j, entry) => entries.set(j, entry));
  return withRow(system, row, entries.set(col, termSignOf(system, row) * value));
}

function withSense(system: System, row: number, sense: Sense): System {
  const cones = withConeType(system.cones, row, sense === '=' ? 'zero' : 'nonneg');
  if (sense === '=' || (sense === '>=') === termSignOf(system, row) > 0) return { ...system, cones };
  const entries = new Map<number, number>();
  forEachInRow(system.A, row, (j, entry) => entries.set(j, -entry));
  const negated = <Values extends Float64Array | Int8Array>(values: Values): Values => {
    const copy = values.slice() as Values;
    copy[row] = 0 - copy[row];
    return copy;
  };
  const origins = originsOf(system);
  // A margin is room on the side where the row holds, so it does not turn round with the rest of b.
  const b = negated(system.b);
  if (system.margin && typeAt(system.cones, row) === 'nonneg') b[row] += 2 * system.margin;
  return {
    ...withRow(system, row, entries),
    b,
    cones,
    origins: { ...origins, sign: negated(origins.sign), termSign: origins.termSign && negated(origins.termSign) },
  };
}

function typeAt(cones: readonly Cone[], row: number): ConeType | undefined {
  let end = 0;
  return cones.find(({ size }) => row < (end += size))?.type;
}

function withConeType(cones: readonly Cone[], row: number, type: ConeType): Cone[] {
  let end = 0;
  return cones.flatMap((cone) => {
    const from = end;
    end += cone.size;
    if (row < from || row >= end) return cone;
    const parts = [
      { ...cone, size: row - from },
      { ...cone, type, size: 1 },
      { ...cone, size: end - row - 1 },
    ];
    return parts.filter(({ size }) => size > 0);
  });
}

function withRow(system: System, row: number, entries: ReadonlyMap<number, number>): System {
  const A = toSparse(system.A);
  const between = (from: number, to: number): SparseMatrix => ({
    ...A,
    rows: to - from,
    rowStart: A.rowStart.slice(from, to + 1).map((start) => start - A.rowStart[from]),
    column: A.column.subarray(A.rowStart[from], A.rowStart[to]),
    values: A.values.subarray(A.rowStart[from], A.rowStart[to]),
  });
  const edited = fromTriplets(1, A.cols, new Int32Array(entries.size), [...entries.keys()], [...entries.values()]);
  return { ...system, A: stack([between(0, row), edited, between(row + 1, A.rows)]) };
}
