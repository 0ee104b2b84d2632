// Small systems written out, and seeded ones whose answer is known by construction.
import { addRoom, blocksOf, projectionResidual } from '../../src/core/cones';
import { denseMatrix, multiply, toSparse } from '../../src/core/matrix';
import { Random } from '../../src/core/random';
import { dot, norm2 } from '../../src/core/vector';

export function systemOf(rows, b, cones = [{ type: 'soc', size: b.length }], extra = {}) {
  const { hard, weights, ...rest } = extra;
  return {
    A: denseMatrix(rows.length, rows[0].length, Float64Array.from(rows.flat())),
    b: Float64Array.from(b),
    cones,
    ...(hard && { hard: Uint8Array.from(b, (_, i) => Number(hard.includes(i))) }),
    ...(weights && { weights: Float64Array.from(weights) }),
    ...rest,
  };
}

export const inequalities = (rows, b, extra) => systemOf(rows, b, [{ type: 'nonneg', size: b.length }], extra);

export const normals = (random, length) => Float64Array.from({ length }, () => random.normal());

export const sparse = (system) => ({ ...system, A: toSparse(system.A) });

function randomMatrix(random, cones, cols, density) {
  const rows = cones.reduce((sum, { size }) => sum + size, 0);
  const values = normals(random, rows * cols).map((value) => (random.uniform() < density ? value : 0));
  return denseMatrix(rows, cols, values);
}

/** A random point that is in the cones, and the correction that took it there, which is orthogonal to it. */
function splitPoint(random, cones, rows) {
  const point = normals(random, rows);
  const r = new Float64Array(rows);
  for (const block of blocksOf(cones)) projectionResidual(block, point, r);
  return { point, r };
}

export function plantedFeasible(random, cones, cols, { density = 1, room = 0.1 } = {}) {
  const A = randomMatrix(random, cones, cols, density);
  const { point, r } = splitPoint(random, cones, A.rows);
  const slack = point.map((value, i) => value - r[i]);
  for (const block of blocksOf(cones)) addRoom(block, slack, room);
  return { A, b: multiply(A, normals(random, cols)).map((value, i) => value - slack[i]), cones };
}

/** A system built around the conditions for a least correction, so that its `distance` is known. */
export function plantedInfeasible(random, cones, cols, { density = 1 } = {}) {
  const A = randomMatrix(random, cones, cols, density);
  let split;
  do split = splitPoint(random, cones, A.rows);
  while (norm2(split.r) < 0.1);
  const { point, r } = split;
  // The second pass takes out what rounding left of the first.
  for (let step = 0; step < 2 * cols; step++) {
    const j = step % cols;
    const column = r.map((_, i) => A.values[i * cols + j]);
    const part = r.map((value, i) => (column[i] === 0 ? 0 : value));
    const share = dot(column, r) / (dot(part, part) || 1);
    const alone = part.filter((value) => value !== 0).length === 1;
    for (let i = 0; i < A.rows; i++) A.values[i * cols + j] = alone && part[i] ? 0 : column[i] - share * part[i];
  }
  return { A, b: multiply(A, normals(random, cols)).map((value, i) => value - point[i]), cones, distance: norm2(r) };
}

/** Scales columns, and whole blocks of rows, by up to `decades` powers of ten either way. */
export function rescaled(random, system, { columns = 0, blocks = 0 }) {
  const { A, cones } = system;
  const factor = (decades) => 10 ** (decades * (2 * random.uniform() - 1));
  const ofColumn = Array.from({ length: A.cols }, () => factor(columns));
  const ofRow = new Float64Array(A.rows);
  for (const { from, to } of blocksOf(cones)) ofRow.fill(factor(blocks), from, to);
  const values = A.values.map((value, k) => value * ofRow[Math.floor(k / A.cols)] * ofColumn[k % A.cols]);
  return { ...system, A: { ...A, values }, b: system.b.map((value, i) => value * ofRow[i]) };
}

/** Appends columns that are combinations of the others, which changes no answer. */
export function withDependentColumns(random, system, count) {
  const { rows, cols, values } = system.A;
  const extra = Array.from({ length: count }, () => multiply(system.A, normals(random, cols)));
  const lines = Array.from({ length: rows }, (_, i) => [
    ...values.subarray(i * cols, (i + 1) * cols),
    ...extra.map((column) => column[i]),
  ]);
  return { ...system, ...systemOf(lines, system.b, system.cones) };
}

export function randomCones(random, count = 2 + random.below(6)) {
  return Array.from({ length: count }, () => {
    const type = ['zero', 'nonneg', 'nonneg', 'soc', 'soc', 'rsoc'][random.below(6)];
    return { type, size: type === 'zero' ? 1 + random.below(2) : 2 + random.below(6) };
  });
}

/**
 * `kind` is `feasible`, `tight` (feasible, with many constraints active at the planted point) or `infeasible`.
 * Rows and columns are then scaled by up to `10 ** spread` either way.
 */
export function planted(seed, kind, spread = 0) {
  const random = new Random(seed);
  const cones = randomCones(random);
  const cols = 1 + random.below(cones.reduce((rows, { size }) => rows + size, 0));
  const options = { density: [0.3, 0.6, 1][random.below(3)], room: kind === 'tight' ? 0 : 0.1 };
  const { A, b } = (kind === 'infeasible' ? plantedInfeasible : plantedFeasible)(random, cones, cols, options);
  return rescaled(random, { A, b, cones }, { columns: spread, blocks: spread });
}

/** The same system with about a quarter of its rows hard, and uneven weights. */
export function steered(system, seed) {
  const random = new Random(seed + 1000);
  const hard = Uint8Array.from(system.b, () => Number(random.below(4) === 0));
  return { ...system, hard, weights: system.b.map(() => 0.2 + 3 * random.uniform()) };
}
