export const DISCRETE_KINDS = ['integer', 'sos', 'indicator', 'semicontinuous'] as const;
export type DiscreteKind = (typeof DISCRETE_KINDS)[number];

/** At most `type` of the variables are not 0, and those are neighbours in this order. */
export interface SosSet {
  readonly type: 1 | 2;
  readonly variables: readonly number[];
  readonly name?: string;
}

/** The linear row counts only where the variable has the value. */
export interface Indicator {
  readonly row: number;
  readonly variable: number;
  readonly value: number;
}

/** The variable is 0, or lies in the range. */
export interface Semicontinuous {
  readonly variable: number;
  readonly lower: number;
  readonly upper?: number;
}

/** The conditions beside `A x - b in K`, which never move. A binary variable is an integer with two bounds. */
export interface Discrete {
  readonly integer: readonly number[];
  readonly sos: readonly SosSet[];
  readonly indicators: readonly Indicator[];
  readonly semicontinuous: readonly Semicontinuous[];
}

/** Undefined where there is no condition at all, as a system has it. */
export function discreteOf({
  integer = [],
  sos = [],
  indicators = [],
  semicontinuous = [],
}: Partial<Discrete>): Discrete | undefined {
  const count = integer.length + sos.length + indicators.length + semicontinuous.length;
  return count > 0 ? { integer, sos, indicators, semicontinuous } : undefined;
}

/** The indicators' rows that do not count at this point. */
export function idleRows(discrete: Discrete | undefined, x: ArrayLike<number>): Set<number> {
  return new Set(discrete?.indicators.filter(({ variable, value }) => x[variable] !== value).map(({ row }) => row));
}
