import type { Cone } from '../../core/cones';
import { InputError } from '../../core/errors';
import type { ReadOptions } from '../model';
import { refuseConesOption, resolveCones } from '../stated-cones';
import { choosePair, type Pair, scopeHolding } from './choose';
import { type ConeSizes, findConeSizes } from './cone-sizes';
import { type Layout, matrixRows, namesOf, objectiveOf } from './layout';
import {
  findPair,
  isBareLinprog,
  LINPROG_FIELDS,
  linearRows,
  linprogLayout,
  suiteSparseLayout,
  vectorBounds,
} from './linear-program';
import { COST_NAMES, sedumiLayout, sedumiVariableCount } from './sedumi';
import { cobraLayout, gurobiLayout } from './senses';
import type { Variable, Workspace } from './workspace';

/** Tells from the names in a file whose convention its arrays follow. */
export function recognise(space: Workspace, bSpace: Workspace | undefined, options: ReadOptions): Layout {
  const isChosen = [bSpace, options.aName, options.bName, options.cones].some((choice) => choice !== undefined);
  const inPieces = isChosen ? undefined : (cobraLayout(space) ?? gurobiLayout(space) ?? piecewiseLayout(space));
  if (inPieces) return primalOnly(inPieces, space, options);

  const pair = choosePair(space, bSpace, options);
  const { A, b } = pair;
  const sizes = findConeSizes(space, A.scope, b.count);
  if (sizes) refuseConesOption(options);
  if (isSedumi(space, pair, sizes, options))
    return sedumiLayout({ A, b, c: space.find(A.scope, ...COST_NAMES), K: sizes }, options.side);
  const bounded = sizes || options.cones !== undefined ? undefined : suiteSparseLayout(space, pair);
  return primalOnly(bounded ?? conicLayout(space, pair, sizes, options), space, options);
}

function primalOnly(layout: Layout, { file }: Workspace, { side }: ReadOptions): Layout {
  if (side !== 'dual') return layout;
  throw new InputError('--side dual is for SeDuMi data: A or At, b, c and K', { file: file.path });
}

/** Conventions with two matrices. They give way to SeDuMi data and to stated cones, where `lb` may be a bystander. */
function piecewiseLayout(space: Workspace): Layout | undefined {
  const scope = scopeHolding(space, [...LINPROG_FIELDS, 'A', 'At', 'G']);
  if (scope === undefined || space.find(scope, 'cones')) return undefined;
  const h = space.find(scope, 'G') && space.find(scope, 'h');
  const sizes = findConeSizes(space, scope, (h ?? space.find(scope, 'b'))?.count ?? 0);
  if (h && sizes?.holder !== 'K' && !space.find(scope, 'A_eq', 'Aeq')) return ecosLayout(space, scope, sizes);
  const isLinprog = space.find(scope, ...LINPROG_FIELDS) ?? isBareLinprog(space, scope);
  return !sizes && isLinprog ? linprogLayout(space, scope) : undefined;
}

/** `G x + s = h, A x = b`, as ECOS and CVXOPT take it. Without sizes, s is nonnegative. */
function ecosLayout(space: Workspace, scope: string, sizes: ConeSizes | undefined): Layout | undefined {
  const conic = findPair(space, scope, ['G'], ['h']);
  const equations = findPair(space, scope, ['A'], ['b']);
  const groups = linearRows(conic, equations, sizes?.cones);
  if (groups.length === 0) return undefined;
  if (sizes && conic) requireTotal(sizes, conic.b);
  const n = groups[0].A.cols;
  const cost = space.find(scope, 'c') ?? (sizes?.holder === '' ? undefined : space.find(scope, 'q'));
  return {
    groups: [...groups, ...vectorBounds(space, scope, n)],
    extras: { objective: objectiveOf(cost, n, space.find(scope, 'P')) },
    notes: [`read in the convention of ECOS: h - G x in the cones${equations ? ', A x = b' : ''}`],
    scope,
  };
}

/** A `K` may also list the cones of the rows; it is SeDuMi's unless only that reading fits. */
function isSedumi(space: Workspace, pair: Pair, sizes: ConeSizes | undefined, options: ReadOptions): boolean {
  const { A, b } = pair;
  if (!sizes) {
    const statesCones = options.cones !== undefined || space.find(A.scope, 'cones');
    const isAskedFor = options.side === 'dual' && space.find(A.scope, ...COST_NAMES);
    return !statesCones && (A.field === 'At' || Boolean(isAskedFor));
  }
  if (sizes.holder !== 'K' || sizes.namesZeroCone) return false;
  return sizes.total === sedumiVariableCount(pair) || sizes.total !== b.count || A.field === 'At';
}

/** One matrix, and cones on its rows: `A x - b in K`, or `A x + s = b` as SCS and Clarabel have it. */
function conicLayout(space: Workspace, { A, b }: Pair, sizes: ConeSizes | undefined, options: ReadOptions): Layout {
  const isScs = sizes !== undefined && (sizes.holder !== 'K' || sizes.namesZeroCone || A.scope === 'data.');
  const rows = matrixRows(A, b, isScs ? -1 : 1, []);
  const { rows: m, cols: n } = rows.A;
  if (sizes) requireTotal(sizes, b);
  const cones = sizes?.cones ?? listedCones(space.find(A.scope, 'cones'), options, m);
  const beside = (field: string): Variable | undefined => space.findFilled(A.scope, field);
  const cost = beside('c') ?? (isScs && sizes.holder !== '' ? beside('q') : undefined);
  const extras = {
    objective: objectiveOf(cost, n, isScs ? beside('P') : undefined),
    weights: weightsOf(beside('weights'), m),
    hard: flagsOf(beside('hard'), m),
    rowNames: namesOf(beside('rowNames'), m, 'row'),
    variableNames: namesOf(beside('variableNames'), n, 'variable'),
  };
  const note = isScs
    ? `read in the convention of SCS: ${b.name} - ${A.name} x in the cones`
    : sizes &&
      `${sizes.label} fits the rows, so this is read as A x - b in K; with a field z it would be SCS's b - A x`;
  const isStated = sizes ?? space.find(A.scope, 'cones');
  return {
    groups: [{ ...rows, cones }],
    extras,
    notes: note ? [note] : [],
    scope: A.scope,
    cones: isStated ? undefined : 'assumed',
  };
}

function requireTotal({ label, total }: ConeSizes, b: Variable): void {
  if (total !== b.count) throw b.error(`the cone sizes in ${label} add up to ${total}, but ${b.sizeText}`);
}

/** A variable `cones` holds what the option would. */
function listedCones(listed: Variable | undefined, options: ReadOptions, rows: number): readonly Cone[] {
  if (!listed) return resolveCones(undefined, options, rows);
  refuseConesOption(options);
  const cones = listed.strings().join(',');
  try {
    return resolveCones(undefined, { cones }, rows);
  } catch (error) {
    throw error instanceof InputError ? listed.error(error.message.replace('--cones', listed.name)) : error;
  }
}

function weightsOf(variable: Variable | undefined, rows: number): Float64Array | undefined {
  if (!variable) return undefined;
  const weights = variable.vectorOf(rows, 'row');
  const bad = weights.findIndex((weight) => weight <= 0);
  if (bad >= 0) throw variable.error(`${variable.entryName(bad)} is ${weights[bad]}, but a weight must be positive`);
  return weights;
}

/** A mask, since a list of indices would count from 1 in one language and from 0 in the other. */
function flagsOf(variable: Variable | undefined, rows: number): Uint8Array | undefined {
  if (!variable) return undefined;
  const flags = variable.vector();
  if (flags.length === rows && flags.every((flag) => flag === 0 || flag === 1)) return new Uint8Array(flags);
  throw variable.error(`${variable.name} must be true or false for each of the ${rows} rows`);
}
