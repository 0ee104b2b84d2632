import type { ConeType } from '../../core/cones';
import { MAX_DIMENSION, MAX_ENTRIES, requireDimension, requireEntries } from '../limits';
import type { Note } from '../model';
import { NumberList } from '../../core/number-list';
import { quote, type Source, type Span } from '../text/source';

/** One end of a row or of a variable's range. One object at both ends is an equality. */
export interface Limit {
  readonly value: number;
  readonly valueAt?: Span;
  /** For a bound: the statement that sets it. Undefined for a default. */
  readonly statedAt?: Span;
  /** For a bound that the file names. */
  readonly name?: string;
  /** The file holds minus the value, as a constant on the left does. */
  readonly negated?: boolean;
}

export const NO_LOWER: Limit = { value: -Infinity };
export const NO_UPPER: Limit = { value: Infinity };
export const ZERO: Limit = { value: 0 };

export const SIDES = ['lower', 'upper'] as const;
export type Side = (typeof SIDES)[number];

/** A row or a variable. */
export interface Limited {
  /** Counts rows and variables apart. */
  readonly index: number;
  readonly name: string;
  /** A row's declaration, or a variable's first mention. */
  readonly at: Span;
  lower: Limit;
  upper: Limit;
}

export type Variable = Limited;

/** `value * first * second` */
export interface QuadraticTerm {
  readonly first: number;
  readonly second: number;
  readonly value: number;
}

/** `lower <= quadratic terms + linear terms + constant <= upper`. The linear terms are in `Program.terms`. */
export interface Row extends Limited {
  constant: number;
  quadratic?: QuadraticTerm[];
  hard?: boolean;
  weight?: number;
}

/** Linear rows that lie in one cone, each measured from its one finite limit. */
export interface Group {
  readonly name: string;
  readonly type: ConeType;
  readonly rows: readonly Row[];
}

/** Solvers take a limit of this size for none. */
const INFINITE = 1e20;

export function widened(value: number): number {
  return Math.abs(value) >= INFINITE ? value * Infinity : value;
}

/** A model as MPS, LP and MathOptFormat see it. A reader fills it in, and `lowerProgram` makes it a system. */
export class Program {
  readonly variables: Variable[] = [];
  readonly constraints: (Row | Group)[] = [];
  readonly terms = {
    row: new NumberList<Int32Array>(Int32Array),
    variable: new NumberList<Int32Array>(Int32Array),
    value: new NumberList<Float64Array>(Float64Array),
  };
  objective: { readonly row: Row; readonly sense: 'min' | 'max' } | undefined;
  rowCount = 0;
  private readonly variablesByName = new Map<string, Variable>();
  private readonly remarks = new Map<string, { message: string; at: Span; repeats: number }>();

  constructor(
    readonly source: Source,
    private readonly defaultLower: Limit,
  ) {}

  findVariable(name: string): Variable | undefined {
    return this.variablesByName.get(name);
  }

  /** Declares the variable if this is its first mention. */
  variable(name: string, start: number, end: number): Variable {
    let variable = this.variablesByName.get(name);
    if (variable) return variable;
    if (this.variables.length === MAX_DIMENSION)
      requireDimension('variables', MAX_DIMENSION + 1, this.source.place({ start, end }));
    variable = { index: this.variables.length, name, at: { start, end }, lower: this.defaultLower, upper: NO_UPPER };
    this.variables.push(variable);
    this.variablesByName.set(name, variable);
    return variable;
  }

  /** A row without terms or limits. It constrains nothing until it is put among the `constraints`. */
  newRow(name: string, at: Span): Row {
    if (this.rowCount === MAX_DIMENSION) requireDimension('rows', MAX_DIMENSION + 1, this.source.place(at));
    return { index: this.rowCount++, name, at, lower: NO_LOWER, upper: NO_UPPER, constant: 0, quadratic: undefined };
  }

  addTerm(row: Row, variable: Variable, value: number): void {
    if (this.terms.row.length === MAX_ENTRIES) requireEntries(MAX_ENTRIES + 1, this.source.place(row.at));
    this.terms.row.push(row.index);
    this.terms.variable.push(variable.index);
    this.terms.value.push(value);
  }

  addQuadraticTerm(row: Row, first: Variable, second: Variable, value: number): void {
    if (value !== 0) (row.quadratic ??= []).push({ first: first.index, second: second.index, value });
  }

  /** The hard row that puts a variable in a cone. */
  coneMember(coneName: string, variable: Variable, at: Span): Row {
    const row = this.newRow(`${coneName}.${variable.name}`, at);
    row.lower = ZERO;
    row.hard = true;
    this.addTerm(row, variable, 1);
    return row;
  }

  /** Narrows the variable's range. Of two limits that are the same, the earlier one stays. */
  tighten(variable: Variable, lower: Limit, upper: Limit): void {
    if (lower.value > variable.lower.value) variable.lower = lower;
    if (upper.value < variable.upper.value) variable.upper = upper;
  }

  /** Widens the range of a semi-continuous variable to take in 0. */
  allowZero(variable: Variable): void {
    if (variable.lower.value > 0) variable.lower = { ...variable.lower, value: 0 };
    if (variable.upper.value < 0) variable.upper = { ...variable.upper, value: 0 };
  }

  /** Only the first note of a kind is shown; the others are counted. */
  note(kind: string, message: string, at: Span): void {
    const remark = this.remarks.get(kind);
    if (remark) remark.repeats++;
    else this.remarks.set(kind, { message, at, repeats: 0 });
  }

  /** `condition` is singular, such as "integrality". */
  noteRelaxed(condition: string, at: Span): void {
    if (!this.remarks.has(condition))
      this.note(condition, `${condition} is ignored, so "feasible" speaks of the relaxation only`, at);
  }

  /** For formats where the lower bound is 0 until it is changed, once all bounds are read. */
  noteNegativeUpperBounds(): void {
    for (const { name, lower, upper } of this.variables) {
      if (lower !== ZERO || upper.value >= 0) continue;
      const message = `${quote(name)} has a negative upper bound, and its lower bound stays 0; some solvers take minus infinity instead, so state the one you mean`;
      this.note('negative upper bound', message, upper.statedAt!);
    }
  }

  notes(): Note[] {
    return [...this.remarks.values()]
      .sort((a, b) => a.at.start - b.at.start)
      .map(({ message, at, repeats }) =>
        this.source.note(repeats > 0 ? `${message} (and ${repeats} more like it)` : message, at),
      );
  }
}
