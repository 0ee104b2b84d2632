import { type Block, blocksOf, type ConeType, isLinear, rowsOf } from '../../core/cones';
import type { Indicator, Semicontinuous } from '../../core/discrete';
import { termSignOf } from '../../core/edit';
import { InputError } from '../../core/errors';
import { forEachInRow } from '../../core/matrix';
import { blockName, isHard, rowName, type System, variableName, weightOf } from '../../core/system';
import type { Note } from '../model';
import { quote } from '../text/source';
import { UniqueNames } from '../text/unique-names';
import { EXTENSION } from './document';

const CONE_SETS: Record<ConeType, string> = {
  zero: 'Zeros',
  nonneg: 'Nonnegatives',
  soc: 'SecondOrderCone',
  rsoc: 'RotatedSecondOrderCone',
};

/** JSON has no infinity, and solvers take a limit of this size for none. */
const NO_LIMIT = 1e20;

/** The system as a MathOptFormat model, one constraint on a line. */
export function writeMof(system: System, path: string): { text: string; notes: Note[] } {
  const writer = new Writer(system, path);
  const list = (items: readonly object[]): string =>
    items.length === 0 ? '[]' : `[\n${items.map((item) => `    ${JSON.stringify(item)}`).join(',\n')}\n  ]`;
  const fields = [
    '"version": { "major": 1, "minor": 0 }',
    `"variables": ${list(writer.variables.map((name) => ({ name })))}`,
    `"objective": ${JSON.stringify(writer.objective())}`,
    `"constraints": ${list(writer.constraints())}`,
  ];
  return { text: `{\n  ${fields.join(',\n  ')}\n}\n`, notes: writer.notes() };
}

interface Term {
  readonly coefficient: number;
  readonly variable: string;
}

interface ScalarConstraint {
  readonly name: string;
  readonly function: { readonly type: string; readonly terms: Term[]; readonly constant: number };
  readonly set: object;
  readonly [EXTENSION]: object | undefined;
}

interface VariableRange {
  lower?: number;
  upper?: number;
}

class Writer {
  private readonly remarks = new Set<string>();
  readonly variables: string[];
  private readonly ranges = new Map<string, VariableRange>();
  private readonly indicators: Map<number, Indicator>;
  private readonly semicontinuous: Map<string, Semicontinuous>;
  /** MathOptFormat refers to things by name, and any text will do for one. */
  private readonly variableNames = new UniqueNames((name) => name);
  private readonly constraintNames = new UniqueNames((name) => name);

  constructor(
    private readonly system: System,
    private readonly path: string,
  ) {
    this.variables = Array.from({ length: system.A.cols }, (_, col) =>
      this.variableNames.take(variableName(system, col)),
    );
    this.indicators = new Map(system.discrete?.indicators.map((one) => [one.row, one]));
    this.semicontinuous = new Map(system.discrete?.semicontinuous.map((one) => [this.variables[one.variable], one]));
  }

  notes(): Note[] {
    const messages = [...this.remarks, this.variableNames.note('variables'), this.constraintNames.note('constraints')];
    return messages.flatMap((message) => (message ? { message } : []));
  }

  objective(): object {
    const { objective } = this.system;
    if (!objective) return { sense: 'feasibility' };
    if (objective.quadratic) this.remarks.add("the objective's quadratic terms are left out");
    const terms = this.variables
      .map((variable, col) => ({ coefficient: objective.c[col], variable }))
      .filter(({ coefficient }) => coefficient !== 0);
    return { sense: objective.sense, function: { type: 'ScalarAffineFunction', terms, constant: objective.constant } };
  }

  constraints(): object[] {
    const rows = blocksOf(this.system.cones).flatMap((block) => {
      if (!isLinear(block.type)) return [this.cone(block)];
      const indicator = this.indicators.get(block.from);
      if (indicator) return [this.indicator(block, indicator)];
      return this.takeBound(block) ? [] : [this.row(block)];
    });
    return rows.concat(this.variableSets(), this.sosSets());
  }

  /** Bounds and the conditions on single variables. */
  private variableSets(): object[] {
    const integers = new Set(this.system.discrete?.integer.map((col) => this.variables[col]));
    const sets: [name: string, set: object][] = [];
    for (const [name, range] of this.ranges) {
      const isBinary = range.lower === 0 && range.upper === 1 && integers.delete(name);
      sets.push([name, isBinary ? { type: 'ZeroOne' } : setOf(range)]);
    }
    for (const [name, { lower, upper = NO_LIMIT }] of this.semicontinuous)
      sets.push([name, { type: integers.delete(name) ? 'Semiinteger' : 'Semicontinuous', lower, upper }]);
    for (const name of integers) sets.push([name, { type: 'Integer' }]);
    return sets.map(([name, set]) => ({ function: { type: 'Variable', name }, set }));
  }

  private sosSets(): object[] {
    return (this.system.discrete?.sos ?? []).map(({ type, variables, name }) => ({
      name: name && this.constraintNames.take(name),
      function: { type: 'VectorOfVariables', variables: variables.map((col) => this.variables[col]) },
      set: { type: `SOS${type}`, weights: variables.map((_, k) => k + 1) },
    }));
  }

  private indicator(block: Block, { variable, value }: Indicator): object {
    const row = this.row(block);
    if (value !== 0 && value !== 1) {
      const what = `the indicator of ${quote(row.name)}, which waits for ${value} and not for 0 or 1`;
      throw new InputError(`MathOptFormat cannot hold ${what}; convert to .soc.json`, { file: this.path });
    }
    const outputs = [[{ coefficient: 1, variable: this.variables[variable] }], row.function.terms];
    return {
      ...row,
      function: { type: 'VectorAffineFunction', terms: vectorTerms(outputs), constants: [0, 0] },
      set: { type: 'Indicator', set: row.set, activate_on: value === 1 ? 'one' : 'zero' },
    };
  }

  /** Whether the row could become a bound. A variable may have only one of each kind. */
  private takeBound({ type, from }: Block): boolean {
    if (!isHard(this.system, from)) return false;
    const terms = this.termsOf(from);
    if (terms.length !== 1 || Math.abs(terms[0].coefficient) !== 1) return false;
    const { coefficient, variable } = terms[0];
    const range = this.ranges.get(variable) ?? {};
    const sides = type === 'zero' ? (['lower', 'upper'] as const) : ([coefficient > 0 ? 'lower' : 'upper'] as const);
    const semi = this.semicontinuous.get(variable);
    if (semi) {
      // Its set states the hull, and allows no other bound beside it.
      const hull = { lower: Math.min(0, semi.lower), upper: Math.max(0, semi.upper ?? Infinity) };
      return sides.every((side) => hull[side] === coefficient * this.system.b[from]);
    }
    if (sides.some((side) => range[side] !== undefined)) return false;
    for (const side of sides) range[side] = coefficient * this.system.b[from];
    this.ranges.set(variable, range);
    return true;
  }

  /** A row that its file had as "at most" stays so. */
  private row(block: Block): ScalarConstraint {
    const { system } = this;
    const sign = termSignOf(system, block.from) || (system.origins?.sign[block.from] ?? 1);
    const terms = this.termsOf(block.from, sign);
    const value = sign * system.b[block.from];
    const range = block.type === 'zero' ? { lower: value, upper: value } : { [sign > 0 ? 'lower' : 'upper']: value };
    return {
      name: this.constraintNames.take(rowName(system, block.from)),
      function: { type: 'ScalarAffineFunction', terms, constant: 0 },
      set: setOf(range),
      [EXTENSION]: this.extension([block.from]),
    };
  }

  private cone(block: Block): object {
    const { system } = this;
    const name = this.constraintNames.take(blockName(system, block));
    const rows = rowsOf(block);
    const set = { type: CONE_SETS[block.type], dimension: rows.length };
    const outputs = rows.map((row) => this.termsOf(row));
    const isPlain = (row: number, k: number): boolean =>
      isHard(system, row) && system.b[row] === 0 && outputs[k].length === 1 && outputs[k][0].coefficient === 1;
    if (rows.every(isPlain))
      return { name, function: { type: 'VectorOfVariables', variables: outputs.map(([term]) => term.variable) }, set };

    const constants = rows.map((row) => -system.b[row]);
    return {
      name,
      function: { type: 'VectorAffineFunction', terms: vectorTerms(outputs), constants },
      set,
      [EXTENSION]: this.extension(rows),
    };
  }

  private extension(rows: readonly number[]): object | undefined {
    const hard = rows.map((row) => isHard(this.system, row));
    const weights = rows.map((row) => weightOf(this.system, row));
    const [hasHard, hasWeights] = [hard.includes(true), weights.some((weight) => weight !== 1)];
    if (!hasHard && !hasWeights) return undefined;
    this.remarks.add(
      `MathOptFormat has no hard rows or weights; they are kept in each constraint's "${EXTENSION}" field, which other tools ignore`,
    );
    return { hard: hasHard ? hard : undefined, weights: hasWeights ? weights : undefined };
  }

  private termsOf(row: number, sign = 1): Term[] {
    const terms: Term[] = [];
    forEachInRow(this.system.A, row, (col, value) => {
      terms.push({ coefficient: sign * value, variable: this.variables[col] });
    });
    return terms;
  }
}

function vectorTerms(outputs: readonly (readonly Term[])[]): object[] {
  return outputs.flatMap((output, k) => output.map((term) => ({ output_index: k + 1, scalar_term: term })));
}

function setOf({ lower, upper }: VariableRange): object {
  if (lower === upper) return { type: 'EqualTo', value: lower };
  return { type: upper === undefined ? 'GreaterThan' : lower === undefined ? 'LessThan' : 'Interval', lower, upper };
}
