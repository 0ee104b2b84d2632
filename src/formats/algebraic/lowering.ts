import { isLinear } from '../../core/cones';
import { forEachInRow, fromTriplets, type SparseMatrix } from '../../core/matrix';
import type { Objective } from '../../core/system';
import { SystemBuilder } from '../builder';
import type { Model, NewValue, Note, TextEdit } from '../model';
import { quote, sortEdits } from '../text/source';
import type { Form } from './dense-elimination';
import { type Group, type Limited, type Program, type Row, type Side, SIDES, type Variable } from './program';
import { shapeOf } from './quadratic';
import { Signs } from './signs';

/** The new values of the limits that move, as the file would state them. An equality moves at both ends. */
export type Ends = Partial<Record<Side, number>>;

export interface Moves {
  readonly rows: Map<Row, Ends>;
  readonly variables: Map<Variable, Ends>;
}

/** A format's way to write moves back. The edits may come in any order. */
export type MoveWriter = (moves: Moves) => { edits: TextEdit[]; notes?: Note[] };

/** The constraints in the file's order, then each variable's bounds. */
export function lowerProgram(program: Program, write: MoveWriter): Model {
  const lowering = new Lowering(program);
  for (const constraint of program.constraints) {
    if ('rows' in constraint) lowering.addGroup(constraint);
    else lowering.addRow(constraint);
  }
  for (const variable of program.variables) lowering.addBounds(variable);
  const model = lowering.build();
  return {
    ...model,
    rewrite(values) {
      const moved = values.filter(({ row, value }) => value !== model.system.origins!.stated[row]);
      const { edits, notes = [] } = write(lowering.movesOf(moved));
      return { files: edits.length > 0 ? [{ path: program.source.path, edits: sortEdits(edits) }] : [], notes };
    },
  };
}

class Lowering {
  private readonly builder: SystemBuilder;
  private readonly linear: SparseMatrix;
  private readonly signs: Signs;
  /** For each row of the system that a number in the file stands behind: whose limit it is, and which. */
  private readonly owners: (Limited | undefined)[] = [];
  private readonly sides: Side[] = [];

  constructor(private readonly program: Program) {
    const { row, variable, value } = program.terms;
    this.builder = new SystemBuilder(program.source);
    this.linear = fromTriplets(program.rowCount, program.variables.length, row.view(), variable.view(), value.view());
    this.signs = new Signs(program, this.linear);
  }

  addRow(row: Row): void {
    const sides = this.finiteSides(row, 'row');
    if (sides.length === 0) return;
    const shape = row.quadratic && shapeOf(row, this.program, this.linear, this.signs);
    if (!shape || shape.kind === 'linear') {
      if (row.lower === row.upper) sides.pop();
      this.builder.addCone(row.lower === row.upper ? 'zero' : 'nonneg', sides.length);
      for (const side of sides) this.addRoom(row, side);
    } else if (shape.kind === 'convex') {
      this.builder.addCone('rsoc', shape.forms.length + 1, row.name);
      this.addRoom(row, shape.side);
      this.addForms(row, shape.forms, 2);
    } else {
      this.builder.addCone(shape.kind, shape.forms.length, row.name);
      this.addForms(row, shape.forms, 1);
    }
  }

  addGroup({ name, type, rows }: Group): void {
    if (type === 'rsoc' && rows.length === 1)
      throw this.program.source.error(`the rotated cone ${quote(name)} needs at least 2 members`, rows[0].at);
    this.builder.addCone(type, rows.length, name);
    for (const row of rows) this.addRoom(row, isLinear(type) && row.lower.value === -Infinity ? 'upper' : 'lower');
  }

  addBounds(variable: Variable): void {
    for (const side of this.finiteSides(variable, 'variable')) {
      const { value, valueAt, statedAt, name = `${variable.name}.${side}` } = variable[side];
      const sign = side === 'lower' ? 1 : -1;
      const bound = !this.signs.pinned[side].has(variable);
      this.builder.addCone('nonneg', 1);
      const at = statedAt ?? variable.at;
      const added = this.builder.addRow({ name, stated: value, sign, bound, hard: true, at, valueAt });
      this.builder.addEntry(added, variable.index, sign);
      this.owners.push(variable);
      this.sides.push(side);
    }
  }

  build(): Omit<Model, 'rewrite'> {
    const { variables } = this.program;
    this.builder.notes.push(...this.program.notes());
    const variableNames = variables.map((variable) => variable.name);
    return this.builder.build(variables.length, { variableNames, objective: this.objective() });
  }

  movesOf(values: readonly NewValue[]): Moves {
    const moves: Moves = { rows: new Map(), variables: new Map() };
    for (const { row, value } of values) {
      const [owner, side] = [this.owners[row], this.sides[row]];
      if (!owner) throw new RangeError(`no number in the file stands behind row ${row}`);
      const isRow = 'constant' in owner;
      const map: Map<Limited, Ends> = isRow ? moves.rows : moves.variables;
      const stop = this.signs.stops[side].get(owner) ?? value;
      const stated = side === 'lower' ? Math.max(value, stop) : Math.min(value, stop);
      const isEquality = isRow && owner.lower === owner.upper;
      map.set(owner, isEquality ? { lower: stated, upper: stated } : { ...map.get(owner), [side]: stated });
    }
    return moves;
  }

  private finiteSides(owner: Limited, what: string): Side[] {
    for (const side of SIDES) {
      const { value, valueAt } = owner[side];
      if (value !== (side === 'lower' ? Infinity : -Infinity)) continue;
      const message = `the ${what} ${quote(owner.name)} must be at ${side === 'lower' ? 'least' : 'most minus'} infinity, which nothing is; a limit of 1e20 or more counts as infinite`;
      throw this.program.source.error(message, valueAt ?? owner.at);
    }
    return SIDES.filter((side) => Number.isFinite(owner[side].value));
  }

  /** The row of the system that measures how far the linear part is from one limit. */
  private addRoom(row: Row, side: Side): void {
    const { value, valueAt, negated } = row[side];
    const sign = side === 'lower' ? 1 : -1;
    const added = this.builder.addRow({
      name: row.name,
      stated: negated ? 0 - value : value,
      sign: (side === 'lower') === !negated ? 1 : -1,
      b: this.finite(sign * (value - row.constant), row),
      weight: row.weight,
      hard: row.hard,
      at: row.at,
      valueAt,
    });
    const { rowStart, column, values } = this.linear;
    for (let k = rowStart[row.index]; k < rowStart[row.index + 1]; k++)
      this.builder.addEntry(added, column[k], this.finite(sign * values[k], row));
    this.owners.push(row);
    this.sides.push(side);
  }

  private addForms(row: Row, forms: readonly Form[], firstPosition: number): void {
    forms.forEach(({ variables, values, shift }, k) => {
      const name = `${row.name}[${firstPosition + k}]`;
      const added = this.builder.addRow({ name, stated: this.finite(0 - shift, row), hard: true, at: row.at });
      variables.forEach((variable, j) => this.builder.addEntry(added, variable, this.finite(values[j], row)));
      this.owners.push(undefined);
      this.sides.push('lower');
    });
  }

  private objective(): Objective | undefined {
    if (!this.program.objective) return undefined;
    const { row, sense } = this.program.objective;
    const c = new Float64Array(this.linear.cols);
    forEachInRow(this.linear, row.index, (variable, value) => (c[variable] = this.finite(value, row)));
    return { sense, c, constant: this.finite(row.constant, row), ...(row.quadratic && { quadratic: true }) };
  }

  private finite(value: number, row: Row): number {
    if (Number.isFinite(value)) return value;
    throw this.program.source.error(`the numbers in ${quote(row.name)} add up to more than a double can hold`, row.at);
  }
}
