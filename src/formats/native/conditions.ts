import { blocksOf, type Cone, isLinear } from '../../core/cones';
import { type Discrete, discreteOf, type Indicator, type Semicontinuous, type SosSet } from '../../core/discrete';
import { indexOf, optional, type Value, type Warn, warnOfOthers } from './value';

export const CONDITION_FIELDS = ['integer', 'sos', 'indicators', 'semicontinuous'] satisfies (keyof Discrete)[];

/** Checks the four fields that version 2 adds. */
export function conditionsOf(root: Value, cones: readonly Cone[], cols: number, warn: Warn): Discrete | undefined {
  const reader = new ConditionReader(cones, cols, warn);
  const each = <Item>(key: keyof Discrete, read: (item: Value) => Item): Item[] => {
    const items: Item[] = [];
    optional(root, key)?.forEach((item) => items.push(read(item)));
    return items;
  };
  return discreteOf({
    integer: each('integer', (item) => reader.integer(item)),
    sos: each('sos', (item) => reader.sos(item)),
    indicators: each('indicators', (item) => reader.indicator(item)),
    semicontinuous: each('semicontinuous', (item) => reader.semicontinuous(item)),
  });
}

class ConditionReader {
  private readonly integers = new Set<number>();
  private readonly indicatorRows = new Set<number>();
  private readonly semicontinuousVariables = new Set<number>();
  private isLinearRow: boolean[] | undefined;

  constructor(
    private readonly cones: readonly Cone[],
    private readonly cols: number,
    private readonly warn: Warn,
  ) {}

  /** A repeat is refused, since `[1, 0, 1]` is far likelier a flag for each variable, as SciPy has it. */
  integer(item: Value): number {
    return this.newVariable(item, this.integers, '"integer", which lists indices and not a flag for each variable');
  }

  sos(item: Value): SosSet {
    warnOfOthers(item, ['type', 'variables', 'name'], this.warn);
    const type = item.need('type').number();
    if (type !== 1 && type !== 2) throw item.need('type').error(`the type of an SOS set must be 1 or 2, not ${type}`);
    const members = new Set<number>();
    item.need('variables').forEach((member) => this.newVariable(member, members, 'this SOS set'));
    if (members.size === 0) throw item.need('variables').error('an SOS set needs at least one variable');
    const name = optional(item, 'name')?.string();
    return { type, variables: [...members], ...(name && { name }) };
  }

  indicator(item: Value): Indicator {
    warnOfOthers(item, ['row', 'variable', 'value'], this.warn);
    const [rowAt, variableAt, valueAt] = ['row', 'variable', 'value'].map((key) => item.need(key));
    this.isLinearRow ??= blocksOf(this.cones).flatMap(({ type, from, to }) =>
      new Array<boolean>(to - from).fill(isLinear(type)),
    );
    const row = indexOf(rowAt, this.isLinearRow.length, 'row');
    if (!this.isLinearRow[row])
      throw rowAt.error(`row ${row} lies in a second-order cone, and only a zero or nonneg row can have an indicator`);
    if (this.indicatorRows.has(row)) throw rowAt.error(`row ${row} has an indicator already; give each its own row`);
    this.indicatorRows.add(row);
    const variable = indexOf(variableAt, this.cols, 'column');
    if (!this.integers.has(variable))
      throw variableAt.error(`the variable ${variable} switches a row on, so it must be listed in "integer"`);
    const value = valueAt.number();
    if (!Number.isInteger(value)) throw valueAt.error(`an indicator's value must be a whole number, not ${value}`);
    return { row, variable, value };
  }

  semicontinuous(item: Value): Semicontinuous {
    warnOfOthers(item, ['variable', 'lower', 'upper'], this.warn);
    const variable = this.newVariable(item.need('variable'), this.semicontinuousVariables, '"semicontinuous"');
    const [lower, upper] = [item.need('lower').number(), optional(item, 'upper')?.number()];
    if (upper === undefined) return { variable, lower };
    if (upper < lower) throw item.need('upper').error(`"upper" is ${upper}, which is less than "lower", ${lower}`);
    return { variable, lower, upper };
  }

  private newVariable(item: Value, seen: Set<number>, list: string): number {
    const variable = indexOf(item, this.cols, 'column');
    if (seen.has(variable)) throw item.error(`the variable ${variable} stands twice in ${list}`);
    seen.add(variable);
    return variable;
  }
}
