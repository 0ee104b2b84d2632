import { toDense } from '../../core/matrix';
import type { Pair } from './choose';
import { boundRows, type Layout, matrixRows, namedBySource, objectiveOf, type RowGroup } from './layout';
import type { Variable, Workspace } from './workspace';

const SCIPY_FIELDS = ['A_ub', 'A_eq'];
/** Any of these marks the arguments of `linprog`, SciPy's or MATLAB's. */
export const LINPROG_FIELDS = [...SCIPY_FIELDS, 'Aineq', 'Aeq', 'lb', 'ub'];

/** MATLAB's `linprog(f, A, b)` and `intlinprog(f, intcon, A, b)` need none of those fields. */
export function isBareLinprog(space: Workspace, scope: string): boolean {
  const [A, f] = [space.find(scope, 'A'), space.find(scope, 'f')];
  if (!A || !space.find(scope, 'b')) return false;
  return Boolean(space.find(scope, 'intcon') ?? (f?.array.matrix && f.isVector && f.count === A.array.shape[1]));
}

/** `A x <= b, Aeq x = beq` with bounds; undefined where there is neither matrix. */
export function linprogLayout(space: Workspace, scope: string): Layout | undefined {
  const pairs = [
    findPair(space, scope, ['A_ub', 'Aineq', 'A', 'G'], ['b_ub', 'bineq', 'b', 'h']),
    findPair(space, scope, ['A_eq', 'Aeq'], ['b_eq', 'beq']),
  ];
  const groups = linearRows(pairs[0], pairs[1]);
  if (groups.length === 0) return undefined;
  const n = groups[0].A.cols;
  const isScipy = space.find(scope, ...SCIPY_FIELDS) && !space.find(scope, 'lb', 'ub');
  const bounds = isScipy ? scipyBounds(space.findFilled(scope, 'bounds'), n) : vectorBounds(space, scope, n);
  const stated = pairs.flatMap((pair, k) => (pair ? `${pair.A.name} x ${k === 0 ? '<=' : '='} ${pair.b.name}` : []));
  const implied = isScipy && !bounds[0].source ? ', x >= 0' : '';
  const isBare = !space.find(scope, ...LINPROG_FIELDS);
  const advice = isBare ? '; if the rows are meant as A x - b in cones, give those with --cones' : '';
  return {
    groups: [...groups, ...bounds],
    extras: { objective: objectiveOf(space.findFilled(scope, 'f', 'c'), n, space.find(scope, 'H')) },
    notes: [`read as the arguments of linprog: ${stated.join(', ')}${implied}${advice}`],
    scope,
    cones: isBare ? 'open' : undefined,
  };
}

/** The SuiteSparse collection's `A x = b, lo <= x <= hi`; undefined without lo and hi. */
export function suiteSparseLayout(space: Workspace, { A, b }: Pair): Layout | undefined {
  const scope = [A.scope, `${A.scope}aux.`].find((start) => space.find(start, 'lo') && space.find(start, 'hi'));
  if (scope === undefined) return undefined;
  const equations = matrixRows(A, b, 1, 'zero');
  const n = equations.A.cols;
  const objective = objectiveOf(space.find(scope, 'c'), n);
  const constant = space.findFilled(scope, 'z0')?.vectorOf(1, 'objective')[0] ?? 0;
  return {
    groups: [equations, ...vectorBounds(space, scope, n, 'lo', 'hi')],
    extras: { objective: objective && { ...objective, constant } },
    notes: [`read as a linear program: ${A.name} x = ${b.name}, lo <= x <= hi`],
    scope,
  };
}

/** A matrix and its right-hand side under any of their names; undefined where both are left out or empty. */
export function findPair(space: Workspace, scope: string, matrices: string[], sides: string[]): Pair | undefined {
  const [A, b] = [space.findFilled(scope, ...matrices), space.findFilled(scope, ...sides)];
  if (A && b) return { A, b };
  if (A) throw A.error(`${A.name} has no right-hand side ${sides[matrices.indexOf(A.field)]}`);
  if (b) throw b.error(`${b.name} has no matrix ${matrices[sides.indexOf(b.field)]}`);
  return undefined;
}

/** `b - A x` in the cones, and then the equations. */
export function linearRows(inequalities?: Pair, equations?: Pair, cones?: RowGroup['cones']): RowGroup[] {
  const first = inequalities && matrixRows(inequalities.A, inequalities.b, -1, cones ?? 'nonneg');
  const second = equations && matrixRows(equations.A, equations.b, 1, 'zero');
  if (first && second && first.A.cols !== second.A.cols)
    throw equations.A.error(`${inequalities.A.sizeText} and ${equations.A.sizeText}, but their columns must agree`);
  return [first, second].flatMap((group) => (group ? namedBySource(group) : []));
}

export function vectorBounds(space: Workspace, scope: string, n: number, lower = 'lb', upper = 'ub'): RowGroup[] {
  return (['lower', 'upper'] as const).flatMap((side) => {
    const source = space.findFilled(scope, side === 'lower' ? lower : upper);
    if (!source) return [];
    const limits = source.vectorOf(n, 'variable', 'any');
    const missing = limits.findIndex(Number.isNaN);
    if (missing >= 0) throw source.error(`${source.entryName(missing)} is NaN; a missing bound is written as infinite`);
    return boundRows(limits, side, source);
  });
}

/** A pair for each variable, one pair for all, or by default `x >= 0`. NaN is no bound, like SciPy's None. */
function scipyBounds(bounds: Variable | undefined, n: number): RowGroup[] {
  if (!bounds) return [boundRows(new Float64Array(n), 'lower')];
  const matrix = bounds.rawMatrix();
  const isEach = matrix.rows === n && matrix.cols === 2;
  if (!isEach && bounds.count !== 2) throw bounds.error(`${bounds.sizeText}, but it must be one pair or ${n} x 2`);
  const { values } = toDense(matrix);
  return (['lower', 'upper'] as const).map((side, k) => {
    const position = (col: number): number => (isEach ? 2 * col + k : k);
    const limits = new Float64Array(n).map((_, col) => values[position(col)]);
    return boundRows(limits, side, bounds, position);
  });
}
