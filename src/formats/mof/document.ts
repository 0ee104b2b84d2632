import type { Limit } from '../algebraic/limited';
import type { Program } from '../algebraic/program';
import type { JsonValue } from '../json';

/** The field of a constraint that holds what MathOptFormat has no place for: hard rows and weights. */
export const EXTENSION = 'conefix';

/** A constraint on a `Variable` or a `VectorOfVariables` that bounds each of them. */
export interface BoundConstraint {
  readonly json: JsonValue;
  readonly setType: string;
  readonly bounds: Bound[];
}

export interface Bound {
  readonly constraint: BoundConstraint;
  readonly variable: number;
  readonly lower: Limit;
  readonly upper: Limit;
}

/** Where a row is written: one output of a function, and the scalar set that holds it, if there is one. */
export interface RowSource {
  readonly func: JsonValue;
  readonly output: number;
  readonly scalarSet: JsonValue | undefined;
}

/** A file as read: the model, and what writing back needs to know of the text. */
export interface MofDocument {
  readonly program: Program;
  readonly variablesByName: Map<string, number>;
  readonly rowSources: Map<number, RowSource>;
  /** Several may bound one variable, and the tightest counts. */
  readonly boundConstraints: BoundConstraint[];
}

/** Early versions say "head" for "type". */
export function typeOf(value: JsonValue): JsonValue {
  return value.get('type') ?? value.get('head') ?? value.need('type');
}
