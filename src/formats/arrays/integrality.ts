import { discreteOf, type Semicontinuous } from '../../core/discrete';
import { boundRows, type Layout, lettersOf, type RowGroup } from './layout';
import type { Variable, Workspace } from './workspace';

/** Continuous, integer, semi-continuous and semi-integer, in the order of SciPy's codes; then binary. */
const KINDS = 'CISNB';

/** The layout with the whole-number and semi-continuous variables that the arrays beside it state. */
export function withIntegrality(space: Workspace, layout: Layout): Layout {
  const n = layout.groups[0].A.cols;
  const kinds = statedKinds(space, layout.scope, n);
  if (kinds.size === 0) return layout;
  const having = (letters: string): number[] =>
    [...kinds.keys()].filter((col) => letters.includes(kinds.get(col)!)).sort((one, other) => one - other);
  const [lower, upper] = [limitsOf(layout, 1, n), limitsOf(layout, -1, n)];
  const semicontinuous = having('SN').map((variable): Semicontinuous => {
    if (!Number.isFinite(lower[variable]))
      throw space.variables[0].error(`x${variable + 1} is semi-continuous, so it needs a finite lower bound`);
    return { variable, lower: lower[variable], upper: upper[variable] < Infinity ? upper[variable] : undefined };
  });
  const zeroToOne = [new Float64Array(n).fill(-Infinity), new Float64Array(n).fill(Infinity)];
  for (const col of having('B')) {
    if (lower[col] < 0) zeroToOne[0][col] = 0;
    if (upper[col] > 1) zeroToOne[1][col] = 1;
  }
  const mayVanish = new Set(having('SN'));
  return {
    ...layout,
    groups: [
      ...layout.groups.map((group) => admittingZero(group, mayVanish)),
      boundRows(zeroToOne[0], 'lower'),
      boundRows(zeroToOne[1], 'upper'),
    ].filter((group, k) => k === 0 || group.A.rows > 0),
    extras: { ...layout.extras, discrete: discreteOf({ integer: having('INB'), semicontinuous }) },
  };
}

/** A letter of `KINDS` for each variable that is not continuous. */
function statedKinds(space: Workspace, scope: string, n: number): Map<number, string> {
  const kinds = new Map<number, string>();
  const field = (...names: string[]): Variable | undefined => space.findFilled(scope, ...names);
  const mark = (letters: readonly string[]): void =>
    letters.forEach((letter, col) => letter !== 'C' && kinds.set(col, letter));
  const first = space.file.language === 'python' ? 0 : 1;
  const [codes, types] = [field('integrality', 'integer'), field('vtype', 'vartype', 'ctype')];
  if (codes) mark(lettersOfCodes(codes, n));
  if (types) mark(lettersOf(types, n, 'variable', KINDS));
  for (const col of indicesOf(field('intcon'), 1, n)) kinds.set(col, 'I');
  for (const col of indicesOf(field('int_vars_idx'), first, n)) kinds.set(col, 'I');
  for (const col of indicesOf(field('bool_vars_idx'), first, n)) kinds.set(col, 'B');
  return kinds;
}

/** One code may stand for all, as in SciPy. */
function lettersOfCodes(variable: Variable, n: number): string[] {
  const codes =
    variable.count === 1 ? new Float64Array(n).fill(variable.vector()[0]) : variable.vectorOf(n, 'variable');
  const most = variable.field === 'integer' ? 1 : 3;
  const bad = codes.find((code) => !Number.isInteger(code) || code < 0 || code > most);
  if (bad !== undefined)
    throw variable.error(`${variable.name} holds ${bad}, but its entries must be from 0 to ${most}`);
  return Array.from(codes, (code) => KINDS[code]);
}

function indicesOf(variable: Variable | undefined, first: number, n: number): number[] {
  if (!variable) return [];
  return Array.from(variable.vector(), (index) => {
    if (Number.isInteger(index) && index >= first && index < n + first) return index - first;
    throw variable.error(`${variable.name} holds ${index}, but the variables count from ${first} to ${n + first - 1}`);
  });
}

/** Each variable's lower bound for `sign` 1, and its upper for -1. */
function limitsOf({ groups }: Layout, sign: 1 | -1, n: number): Float64Array {
  const limits = new Float64Array(n).fill(-sign * Infinity);
  for (const group of groups)
    if (group.sign === sign) group.bounded?.forEach((col, row) => (limits[col] = group.stated[row]));
  return limits;
}

/** A semi-continuous variable's rows only bound the hull of 0 and its range, and so are no numbers of the file. */
function admittingZero(group: RowGroup, variables: ReadonlySet<number>): RowGroup {
  const { bounded, stated, sign, position = (row: number): number => row } = group;
  if (!bounded || variables.size === 0) return group;
  const isWidened = (row: number): boolean =>
    variables.has(bounded[row]) && (sign === 1 ? stated[row] > 0 : stated[row] < 0);
  return {
    ...group,
    stated: stated.map((value, row) => (isWidened(row) ? 0 : value)),
    position: (row) => (isWidened(row) ? -1 : position(row)),
  };
}
