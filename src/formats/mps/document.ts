import type { Limit, Program, Row, Variable } from '../algebraic/program';
import type { Span } from '../text/source';

export type RowType = 'N' | 'G' | 'L' | 'E';

export interface MpsRow {
  readonly row: Row;
  readonly type: RowType;
  rhs: Limit | undefined;
  range: Limit | undefined;
  /** The last column with an entry in this row, to spot repeats. */
  lastColumn: number;
}

/** The sections whose lines belong to named sets, in the order in which a file has them. */
export const SET_SECTIONS = ['RHS', 'RANGES', 'BOUNDS'] as const;
export type SetSection = (typeof SET_SECTIONS)[number];

/** For lines that are added where no set has a name. */
export const NEW_SET_NAMES: Record<SetSection, string> = { RHS: 'RHS', RANGES: 'RNG', BOUNDS: 'BND' };

/** What only the fixed format allows, and so must change when a file becomes free. */
export type FixedOnly =
  | { readonly kind: 'spaced name' | 'remark'; readonly at: Span }
  /** `at` is the empty start of the field. */
  | { readonly kind: 'blank name'; readonly at: Span; readonly name: string };

/** A file as read: the model, and what writing back needs to know of the text. */
export interface MpsDocument {
  readonly program: Program;
  /** By `Row.index`. */
  readonly rows: MpsRow[];
  /** The set that counts; empty where its lines give no name. */
  readonly setNames: Partial<Record<SetSection, string>>;
  /** The end of that set's last line. */
  readonly setEnds: Partial<Record<SetSection, number>>;
  /** The end of each section's last line. */
  readonly sectionEnds: Partial<Record<string, number>>;
  /** Integers between markers that no bound mentions, and so lie in [0, 1]. */
  readonly unboundedIntegers: Set<Variable>;
  readonly fixedOnly: FixedOnly[];
  isFixed: boolean;
}

/** The end of a range that the RHS gives. */
export function anchorOf({ type, range }: MpsRow): 'lower' | 'upper' {
  return type === 'L' || (type === 'E' && range !== undefined && range.value < 0) ? 'upper' : 'lower';
}

/** The sum of the decimals that a and b were written as: 5.4 - 4.2 is 1.2, and not 1.2000000000000002. */
export function addDecimals(a: number, b: number): number {
  if (!Number.isFinite(a + b) || (Number.isInteger(a) && Number.isInteger(b))) return a + b;
  const places = Math.max(decimalPlaces(a), decimalPlaces(b));
  return places > 100 ? a + b : Number((a + b).toFixed(places));
}

function decimalPlaces(value: number): number {
  const [digits, exponent] = Math.abs(value).toExponential().split('e');
  return Math.max(0, Math.max(0, digits.length - 2) - Number(exponent));
}
