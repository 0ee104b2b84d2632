import { type Cone, isLinear } from '../../core/cones';
import { type Matrix, transpose } from '../../core/matrix';
import type { ReadOptions } from '../model';
import { totalSize } from '../stated-cones';
import type { Pair } from './choose';
import type { ConeSizes } from './cone-sizes';
import { transposeDense } from './decode';
import { boundRows, type Layout, type RowGroup, selection } from './layout';
import type { Variable } from './workspace';

/** YALMIP's export has the capital. */
export const COST_NAMES = ['c', 'C'];

export interface SedumiData extends Pair {
  readonly c?: Variable;
  /** Without it every variable is nonnegative. */
  readonly K?: ConeSizes;
}

/** The length of x that the matrix and b imply, if they fit each other in either orientation. */
export function sedumiVariableCount({ A, b }: Pair): number | undefined {
  const [rows = 1, cols = 1] = A.array.shape;
  if (cols === b.count) return rows;
  return rows === b.count ? cols : undefined;
}

/** The primal is `A x = b, x in K`, and the dual `c - A'y in K*`. */
export function sedumiLayout(data: SedumiData, side: ReadOptions['side']): Layout {
  const { A, b, c, K } = data;
  const stored = A.matrix();
  const stated = b.vector();
  const n = sedumiVariableCount(data);
  if (n === undefined) throw b.error(`${A.sizeText} and ${b.sizeText}, which do not fit in either orientation`);
  const cones = K?.cones ?? [{ type: 'nonneg', size: n }];
  if (K && K.total !== n)
    throw A.error(`the cone sizes in ${K.label} add up to ${K.total}, but ${A.name} has ${n} variables`);

  const isTransposed = stored.cols === stated.length;
  const matrix = isTransposed === (side === 'dual') ? stored : transposed(stored);
  const origin = { source: A, isTransposed: matrix !== stored };
  const { scope } = A;
  const notes = assumptions(data, n, side);
  if (side === 'dual' && !c) throw A.error(`the dual side is c - A'y in K*, but there is no ${A.scope}c`);
  // SeDuMi takes [] or a lone 0 for a c of zeros.
  const isLeftOut = c && c.count !== n && c.count <= 1 && !c.vector().some(Boolean);
  const source = isLeftOut ? undefined : c;
  const cost = source?.vectorOf(n, 'variable') ?? new Float64Array(n);

  if (side === 'dual') {
    const groups: RowGroup[] = [{ A: matrix, stated: cost, sign: -1, cones, source, matrix: origin }];
    return { groups, extras: { objective: { sense: 'max', c: stated, constant: 0 } }, notes, scope };
  }
  const equations: RowGroup = {
    A: matrix,
    stated,
    sign: 1,
    cones: [{ type: 'zero', size: matrix.rows }],
    source: b,
    matrix: origin,
  };
  const objective = source && ({ sense: 'min', c: cost, constant: 0 } as const);
  return { groups: [equations, ...variableRows(cones, n)], extras: { objective }, notes, scope };
}

function assumptions({ A, b, c, K }: SedumiData, n: number, side: ReadOptions['side']): string[] {
  const notes: string[] = [];
  if (!K) notes.push('read as SeDuMi data; there is no K, so its cone is the nonnegative one');
  if (n > 1 && n === b.count && A.field !== 'At')
    notes.push(`${A.name} is square SeDuMi data, so it is taken as transposed, as SeDuMi does`);
  if (c?.field === 'C' && side === undefined)
    notes.push("this is the primal side; if the file is YALMIP's export, your model is --side dual");
  return notes;
}

function transposed(matrix: Matrix): Matrix {
  return matrix.kind === 'dense' ? transposeDense(matrix) : transpose(matrix);
}

/** `x in K`. Free variables come first and get no rows. */
function variableRows(cones: readonly Cone[], n: number): RowGroup[] {
  const free = totalSize(cones.filter(({ type }) => type === 'zero'));
  const conic = cones.filter(({ type }) => !isLinear(type));
  const firstConic = n - totalSize(conic);
  const lower = new Float64Array(n).fill(-Infinity).fill(0, free, firstConic);
  const members = new Int32Array(n - firstConic).map((_, k) => firstConic + k);
  let next = firstConic;
  const named = conic.map((cone) => ({ ...cone, name: `x(${next + 1}:${(next += cone.size)})` }));
  const stated = new Float64Array(members.length);
  return [boundRows(lower, 'lower'), { A: selection(members, n), stated, sign: 1, cones: named, onVariables: 'cones' }];
}
