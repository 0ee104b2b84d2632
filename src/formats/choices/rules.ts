import { type Method, METHODS, type Norm, NORMS } from '../../core/options';
import { COLUMN_ROLES, type ColumnRole } from '../model';

/** How one model is read, shaped and solved. The names are those of the flags, in camel case. */
export interface Choices {
  hard?: string[];
  weight?: Record<string, number>;
  only?: string[];
  relaxBounds?: boolean;
  relaxIntegers?: boolean;
  margin?: number;
  norm?: Norm;
  fewest?: boolean;
  method?: Method;
  tolerance?: number;
  timeLimit?: number;
  optimize?: boolean;
  slack?: number;
  cones?: string;
  side?: 'primal' | 'dual';
  b?: string;
  aName?: string;
  bName?: string;
  sheet?: string;
  columns?: Record<string, ColumnRole>;
  skipUnsupported?: boolean;
}

export interface Rule {
  /** Completes "NAME must be ...". */
  readonly expected: string;
  readonly holds: (value: unknown) => boolean;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const numeric = (expected: string, inRange: (value: number) => boolean): Rule => ({
  expected,
  holds: (value) => Number.isFinite(value) && inRange(value as number),
});
const oneOf = (words: readonly string[]): Rule => ({
  expected: `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`,
  holds: (value) => words.includes(value as string),
});
const text = (expected: string): Rule => ({ expected, holds: (value) => typeof value === 'string' && value !== '' });

const SWITCH: Rule = { expected: 'true or false', holds: (value) => typeof value === 'boolean' };
const NOT_NEGATIVE = numeric('a number, 0 or more', (value) => value >= 0);
const POSITIVE = numeric('a positive number', (value) => value > 0);
const NAME = text('a name');
const PATTERNS: Rule = {
  expected: 'a list of row names or globs',
  holds: (value) => Array.isArray(value) && value.every(NAME.holds),
};
export const COLUMN_ROLE = oneOf(COLUMN_ROLES);

/** What each choice may be, wherever it comes from: the choices file, a flag or a call of the library. */
export const CHOICE_RULES: Readonly<Record<keyof Choices, Rule>> = {
  hard: PATTERNS,
  weight: {
    expected: 'an object that gives each row name or glob a positive number',
    holds: (value) => isRecord(value) && Object.values(value).every(POSITIVE.holds),
  },
  only: PATTERNS,
  relaxBounds: SWITCH,
  relaxIntegers: SWITCH,
  margin: NOT_NEGATIVE,
  norm: oneOf(NORMS),
  fewest: SWITCH,
  method: oneOf(METHODS),
  tolerance: numeric('a number between 0 and 1', (value) => value > 0 && value < 1),
  timeLimit: numeric('a positive number of seconds', (value) => value > 0),
  optimize: SWITCH,
  slack: NOT_NEGATIVE,
  cones: text('a list such as zero:2,nonneg:3,soc:4'),
  side: oneOf(['primal', 'dual']),
  b: text('the path of a file'),
  aName: NAME,
  bName: NAME,
  sheet: NAME,
  columns: {
    expected: `an object that gives each column one of the roles ${COLUMN_ROLE.expected}`,
    holds: (value) => isRecord(value) && Object.values(value).every(COLUMN_ROLE.holds),
  },
  skipUnsupported: SWITCH,
};

export const CHOICE_NAMES = Object.keys(CHOICE_RULES) as (keyof Choices)[];
