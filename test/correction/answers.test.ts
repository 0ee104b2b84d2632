import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/core/errors';
import { fromTriplets, toSparse } from '../../src/core/matrix';
import { Random } from '../../src/core/random';
import { shapeSystem } from '../../src/core/shape';
import { compareMethods, correctSystem, generateSystem, PAPER_TABLE, SolveMemory } from '../../src/correction';
import { correctModel } from '../../src/diagnosis';
import { expectClose, expectProven, expectSatisfied } from '../support/expect-proof';
import { inequalities, planted, systemOf } from '../support/planted';

function proven(system, options = {}) {
  const result = correctSystem(system, options);
  expectProven(system, result);
  return result;
}

const moved = ({ changes }) => changes.map(({ row }) => row).sort((a, b) => a - b);

describe.each(['direct', 'reduced', 'full'])('one cone by %s', (method) => {
  test('the first case of the theorem', () => {
    // The tail (x - 1, x + 1) has norm at least root 2, under a head of -1.
    const result = proven(systemOf([[0], [1], [1]], [1, 1, -1]), { method });
    expectClose(result.distance, (Math.SQRT2 + 1) / Math.SQRT2);
    expect(result).toMatchObject({ method, theorem: { case: 1, corollary: true } });
  });

  test('the second case, where model (13) reports too little', () => {
    const result = proven(systemOf([[0], [1], [1]], [5, 1, -1]), { method });
    expectClose(result.distance, Math.sqrt(27));
    expect(result.theorem).toEqual({ case: 2, corollary: false });
  });

  test('a head that outgrows the tail is feasible', () => {
    expect(proven(systemOf([[3], [1], [0]], [40, 2, -7]), { method }).status).toBe('feasible');
  });

  test('a distance that is never attained', () => {
    const result = proven(systemOf([[2], [2], [0]], [3, 0, -1]), { method });
    expect(result).toMatchObject({ status: 'infeasible', attained: false });
    expectClose(result.distance, 3 / Math.SQRT2, 1e-4);
  });
});

test('two constraints that only meet at infinity are not called feasible', () => {
  // 2 u v >= 1, and v <= 0.
  const cones = [{ type: 'rsoc', size: 3 }, { type: 'nonneg', size: 1 }]; // prettier-ignore
  const result = correctSystem(systemOf([[1, 0], [0, 1], [0, 0], [0, -1]], [0, 0, -1, 0], cones)); // prettier-ignore
  expect(result).toMatchObject({ status: 'undecided', reason: expect.stringMatching(/only the solver's path/) });
  expect(result.bounds.upper).toBeLessThan(1e-4);
});

test('a lopsided rotated cone does not hide a conflict', () => {
  // x^2 <= 1e8, and x >= 10001.
  const cones = [{ type: 'rsoc', size: 3 }, { type: 'nonneg', size: 1 }]; // prettier-ignore
  const result = proven(systemOf([[0], [0], [1], [1]], [-1e8, -0.5, 0, 10001], cones, { hard: [1, 2] }), {
    norm: 'l1',
  });
  expect(result.status).toBe('infeasible');
  expectClose(result.distance, 1, 1e-4);
});

test('a conflict between tiny numbers is a conflict', () => {
  expectClose(proven(inequalities([[1e-10], [-1e-10]], [2e-10, -1e-10]), { norm: 'l1' }).distance, 1e-10);
});

test('a cone and a row that only meet at infinity are not called feasible by any method', () => {
  const cones = [
    { type: 'soc', size: 3 },
    { type: 'nonneg', size: 1 },
  ];
  const system = systemOf([[1], [1], [0], [1]], [0, 0, -1, 3], cones);
  for (const method of ['auto', 'direct', 'full']) expect(correctSystem(system, { method }).status).toBe('undecided');
});

describe.each(['l2', 'l1', 'linf'])('limits that stand for "no limit", in %s', (norm) => {
  const rows = [[1, 1], [-1, -1], [-1, 0], [1, 0], [0, -1]]; // prettier-ignore
  const distance = { l2: Math.SQRT1_2, l1: 1, linf: 0.5 }[norm];

  test('do not hide a small conflict', () => {
    const system = inequalities(rows, [3, -2.999, -1e12, -1e12, -1e15], { hard: [2, 3, 4] });
    expectClose(proven(system, { norm }).distance, 1e-3 * distance);
  });

  test('still count when they bind', () => {
    // y is a billion times x, which is at least 1, so the cap on y gives way by a million.
    const system = inequalities([[1, 0], [-1e9, 1], [0, -1], [0, 1]], [1, 0, -0.999e9, 1], { hard: [0, 1] }); // prettier-ignore
    expectClose(proven(system, { norm }).distance, 1e6);
  });
});

test.each([1, 2, 3, 4, 5, 6])('many hard equalities that repeat each other do not break the start, seed %i', (seed) => {
  const random = new Random(seed);
  const sparseRow = () => Array.from({ length: 40 }, () => (random.below(12) === 0 ? random.normal() : 0));
  const base = Array.from({ length: 30 }, sparseRow);
  const sums = base.map((row, i) => row.map((a, j) => a + 0.3 * base[(i + 1) % 30][j]));
  const last = Array.from({ length: 40 }, () => random.normal());
  const cones = [{ type: 'zero', size: 60 }, { type: 'nonneg', size: 2 }]; // prettier-ignore
  const b = [...new Array(60).fill(0), 3, -1];
  const system = systemOf([...base, ...sums, last, last.map((a) => -a)], b, cones, {
    hard: [...b.keys()].slice(0, 60),
  });
  expectClose(proven(system, { method: 'reduced' }).distance, Math.SQRT2);
});

test('a second solve with the same memory gives the same answer for a new b', () => {
  const memory = new SolveMemory();
  const system = planted(7, 'infeasible');
  correctSystem(system, { norm: 'l1' }, memory);
  const edited = { ...system, b: system.b.map((value) => 2 * value) };
  for (const norm of ['l1', 'linf'])
    expect(correctSystem(edited, { norm }, memory).r).toEqual(correctSystem(edited, { norm }).r);
});

test('a model too large for memory is refused with its size', () => {
  const size = 3e6;
  const A = fromTriplets(size, size, [0], [0], [1]);
  const system = { A, b: new Float64Array(size), cones: [{ type: 'soc', size }] };
  expect(() => correctSystem(system, { norm: 'l1' })).toThrow(/3000000 rows.*the limit is 3.0 GiB/);
});

describe('clean answers', () => {
  // x >= 3 and x <= 1 conflict. y >= 0 and y <= 0 hold, but only just, and y + z = 5 is free.
  const tight = systemOf(
    [[0, 1, 1], [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0]], // prettier-ignore
    [5, 3, -1, 0, 0],
    [{ type: 'zero', size: 1 }, { type: 'nonneg', size: 4 }], // prettier-ignore
  );

  test.each(['l2', 'linf'])('in %s, rows that need not move have r exactly 0', (norm) => {
    const result = proven(tight, { norm, method: 'reduced' });
    expect(moved(result)).toEqual([1, 2]);
    expectClose(result.r[1], -1, 1e-10);
  });

  test('l1 moves one of many tied rows', () => {
    // Each of 30 amounts is at most 1, and together they must reach 40.
    const caps = Array.from({ length: 30 }, (_, i) => Array.from({ length: 30 }, (_, j) => -Number(i === j)));
    const result = proven(inequalities([...caps, new Array(30).fill(1)], [...new Array(30).fill(-1), 40]), {
      norm: 'l1',
    });
    expect(result.changes).toHaveLength(1);
    expectClose(result.distance, 10, 1e-10);
  });
});

describe('steering', () => {
  const crossed = inequalities([[1], [-1]], [3, -1], { rowNames: ['least', 'most'] });

  test.each([
    ['l2', (2 * 3) / Math.sqrt(10)],
    ['l1', 2],
    ['linf', 1.5],
  ])('weights in %s', (norm, distance) => {
    expectClose(proven(shapeSystem(crossed, { weight: 'most=3' }), { norm }).distance, distance);
  });

  test('a hard row stays', () => {
    expect(proven(shapeSystem(crossed, { hard: 'l*' })).changes).toEqual([
      { row: 1, name: 'most', line: null, from: -1, to: expect.closeTo(-3, 8) },
    ]);
  });

  test('a margin leaves room in the numbers that are written', () => {
    const { changes } = proven(shapeSystem(crossed, { margin: 0.25 }));
    expect(changes.map(({ from, to }) => to - from)).toEqual([expect.closeTo(-1.25, 8), expect.closeTo(-1.25, 8)]);
  });

  test.each(['l2', 'l1', 'linf'])('in %s, hard rows that conflict are named, and no others', async (norm) => {
    const rows = [[1, 0], [0, 1], [-1, 0], [1, 1], [0, -1]]; // prettier-ignore
    const system = inequalities(rows, [3, 0, -1, 9, -4], { hard: [0, 1, 2, 4] });
    const result = await correctModel(system, { norm });
    expectProven(system, result);
    expect(result.status).toBe('uncorrectable');
    expect(result.conflict.map(({ name }) => name)).toEqual(['row1', 'row3']);
  });

  test('a method that does not apply is refused', () => {
    expect(() => correctSystem(crossed, { method: 'direct', norm: 'l1' })).toThrow(InputError);
  });
});

describe('running out of time', () => {
  test('is undecided, with true bounds and the reason', () => {
    const system = planted(5, 'infeasible');
    const { distance } = proven(system, { norm: 'l1' });
    const { status, bounds, reason } = correctSystem(system, { norm: 'l1', timeLimit: 1e-9 });
    expect([status, reason]).toEqual(['undecided', 'the time limit was reached']);
    expect(bounds.lower).toBeLessThanOrEqual(distance);
    expect(bounds.upper).toBeGreaterThanOrEqual(distance);
  });

  test('has an upper bound at once where only bounds are hard', () => {
    const system = inequalities([[1, 1], [-1, 0], [0, -1]], [10, -1, -1], { hard: [1, 2] }); // prettier-ignore
    const { bounds } = correctSystem({ ...system, A: toSparse(system.A) }, { timeLimit: 1e-9 });
    expect(bounds.upper).toBeGreaterThanOrEqual(8);
  });

  test('progress closes in on the distance', () => {
    const reports = [];
    const { distance } = proven(planted(5, 'infeasible'), {
      method: 'reduced',
      onProgress: (progress) => reports.push(progress),
    });
    for (const { upper } of reports) expect(upper).toBeGreaterThanOrEqual(distance * (1 - 1e-7));
    expectClose(reports.at(-1).lower, distance, 1e-4);
    expectClose(reports.at(-1).upper, distance, 1e-4);
  });
});

describe('optimising', () => {
  const objective = (sense, c, more = {}) => ({ objective: { sense, c: Float64Array.from(c), constant: 1, ...more } });
  const disc = (extra) => systemOf([[0, 0], [1, 0], [0, 1]], [-1, 0, 0], undefined, extra); // prettier-ignore
  const optimum = (system, options = {}) => correctSystem(system, { optimize: true, ...options }).optimum;

  test('a feasible model gets its optimum', () => {
    expectClose(optimum(disc(objective('max', [3, 4]))).objective, 6);
  });

  test('ties between corrections go to the objective', () => {
    // In l1 any x from 1 to 3 costs 2, and the slack buys 0.2 more.
    const system = inequalities([[1], [-1]], [3, -1], objective('min', [1]));
    const best = optimum(system, { norm: 'l1', slack: 0.1 });
    expectClose(best.objective, 1.8);
    expectSatisfied(system, best.x, best.r);
  });

  test('objectives that have no optimum are reported as such', () => {
    expect(optimum(inequalities([[1, 0]], [3], objective('max', [1, 0]))).status).toBe('unbounded');
    expect(optimum(disc(objective('min', [1, 0], { quadratic: true }))).status).toBe('quadratic');
    expect(optimum(disc()).status).toBe('none');
  });
});

test.each(PAPER_TABLE.slice(0, 3))("the methods agree on the paper's family at $rows x $cols", ({ rows, cols }) => {
  const [direct, reduced, full] = compareMethods(generateSystem(rows, cols, 1));
  expectClose(reduced.distance, direct.distance);
  expectClose(full.distance, direct.distance);
  expect([reduced.variables, reduced.constraints]).toEqual([cols + 1, rows]);
  expect([full.variables, full.constraints]).toEqual([cols + rows + 1, 2 * rows + 1]);
  // The mean is about this, and the deviation 0.4.
  expect(Math.abs(direct.distance - (Math.sqrt(rows - 1 - cols) + 1) / Math.SQRT2)).toBeLessThan(1.6);
});

test('moves a million times smaller than the largest are pruned, and the rest is proven again', () => {
  // Raising the cap on the second variable helps, but by so little that it is not worth a change.
  const system = inequalities([[1, 0], [-1, 1e-7], [0, -1]], [3000, -1000, 0]); // prettier-ignore
  const result = correctSystem(system, { method: 'reduced' });
  expectProven(system, result);
  expect(result.changes.map(({ row }) => row).sort()).toEqual([0, 1]);
});

test('a number that moves to 0 is reported as 0', () => {
  const system = inequalities([[0.3], [-0.7]], [0.1 + 0.2, 0], { hard: [1] });
  for (const norm of ['l2', 'l1', 'linf']) expect(correctSystem(system, { norm }).changes).toMatchObject([{ to: 0 }]);
});

test('a stop is heard inside the ordering and the factorisation, not only between steps', () => {
  const random = new Random(1);
  const [rows, cols] = [12_000, 6_000];
  const row = Array.from({ length: 5 * rows }, (_, k) => k % rows);
  const A = fromTriplets(
    rows,
    cols,
    row,
    row.map(() => random.below(cols)),
    row.map(() => random.normal()),
  );
  const system = { A, b: new Float64Array(rows).fill(1), cones: [{ type: 'nonneg', size: rows }] };
  const reports = [];
  const result = correctSystem(system, { norm: 'l1', isStopped: () => true, onProgress: (step) => reports.push(step) });
  expect([result.status, result.reason, reports]).toEqual(['undecided', 'the solve was stopped', []]);
});
