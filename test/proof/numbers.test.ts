// Large offsets, long chains and near-dependent columns: "undecided" is allowed where it is said so, a wrong verdict never.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random';
import { correctSystem } from '../../src/correction';
import { explainSystem } from '../../src/diagnosis/conflicts';
import { expectClose, expectProven, rowsOf } from '../support/expect-proof';
import { inequalities, systemOf } from '../support/planted';

const norms = fc.constantFrom('l2', 'l1', 'linf');
const forAll = (check, numRuns = 40) =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e6 }), norms, (seed, norm) => check(new Random(seed), norm)),
    { seed: 2011, numRuns },
  );
const unit = (length, entries) => Array.from({ length }, (_, j) => entries[j] ?? 0);

function expectWithinSolversTolerance(system, x) {
  rowsOf(system).forEach((row, i) => {
    const terms = row.reduce((sum, a, j) => sum + Math.abs(a * x[j]), Math.abs(system.b[i]));
    expect(row.reduce((sum, a, j) => sum + a * x[j], -system.b[i])).toBeGreaterThanOrEqual(
      -Math.max(1e-7, 2e-15 * terms),
    );
  });
}

/** Jobs one after another from `start` on, whose deadline is `spare` after their earliest end. */
function schedule(random, start, spare) {
  const count = 2 + random.below(8);
  const lengths = Array.from({ length: count - 1 }, () => 1 + random.below(100));
  const rows = [
    unit(count, { 0: 1 }),
    ...lengths.map((_, k) => unit(count, { [k]: -1, [k + 1]: 1 })),
    unit(count, { [count - 1]: -1 }),
  ];
  const b = [start, ...lengths, -(start + lengths.reduce((sum, length) => sum + length) + spare)];
  return inequalities(rows, b, random.below(2) === 0 ? { hard: [0] } : {});
}

/** An amount that starts at 1 or more and must grow by `factor` at each step, and at most twice that. */
function growth(steps, factor, isCapped) {
  const rows = [unit(steps + 1, { 0: 1 })];
  for (let k = 0; k < steps; k++) {
    rows.push(unit(steps + 1, { [k]: -factor, [k + 1]: 1 }));
    if (isCapped) rows.push(unit(steps + 1, { [k]: 2 * factor, [k + 1]: -1 }));
  }
  return inequalities(rows, unit(rows.length, { 0: 1 }));
}

describe.each([1e6, 1.7e9, 1.7e12])('at an offset of %d', (start) => {
  test('a schedule that is one unit late is infeasible', () =>
    forAll((random, norm) => {
      const system = schedule(random, start, -1);
      const result = correctSystem(system, { norm });
      expectProven(system, result);
      expect([result.status, explainSystem(system).status]).toEqual(['infeasible', 'infeasible']);
      if (norm === 'l1') expectClose(result.distance, 1, 1e-2);
    }, 20));

  test('one that just fits is feasible, by an absolute measure', () =>
    forAll((random, norm) => {
      const system = schedule(random, start, 0);
      const result = correctSystem(system, { norm });
      expect([result.status, explainSystem(system).status]).toEqual(['feasible', 'feasible']);
      expectWithinSolversTolerance(system, result.x);
    }, 20));
});

test('a cent in twenty million is a conflict', () => {
  const system = inequalities([[1, 1], [-1, 0], [0, -1]], [20000000.01, -1e7, -1e7]); // prettier-ignore
  expectClose(correctSystem(system, { norm: 'l1' }).distance, 0.01, 1e-4);
});

test('a long chain of growth is never called infeasible', () =>
  forAll((random, norm) => {
    const system = growth(20 + random.below(60), [1.5, 2, 10][random.below(3)], random.below(2) === 0);
    const result = correctSystem(system, { norm });
    expect(['feasible', 'undecided']).toContain(result.status);
    expect(['feasible', 'undecided']).toContain(explainSystem(system).status);
    if (result.status === 'feasible') expectWithinSolversTolerance(system, result.x);
  }, 15));

test.each([30, 45, 70])('a chain of %d doublings adds nothing to the distance of a conflict beside it', (steps) => {
  const chain = rowsOf(growth(steps, 2, false)).map((row) => [...row, 0]);
  const rows = [...chain, unit(steps + 2, { [steps + 1]: 1 }), unit(steps + 2, { [steps + 1]: -1 })];
  expectClose(
    correctSystem(inequalities(rows, unit(rows.length, { 0: 1, [steps + 1]: 0.01 })), { norm: 'l1' }).distance,
    0.01,
  );
});

test.each([1e-5, 1e-7, 1e-9, 1e-12])('2 u v >= 1 with v <= %d is never called infeasible', (most) => {
  const cones = [{ type: 'rsoc', size: 3 }, { type: 'nonneg', size: 1 }]; // prettier-ignore
  const system = systemOf([[1, 0], [0, 1], [0, 0], [0, -1]], [0, 0, -1, -most], cones); // prettier-ignore
  for (const norm of ['l2', 'l1', 'linf'])
    for (const method of ['auto', 'full'])
      expect(['feasible', 'undecided']).toContain(correctSystem(system, { norm, method }).status);
});

test('a quantity that only has to double 40 times is feasible', () => {
  expect(correctSystem(growth(40, 2, false)).status).toBe('feasible');
});

test('an exact quadratic fit over large times is never called infeasible', () =>
  forAll((random, norm) => {
    const [start, step] = [10 ** (4 + random.below(5)), 10 + random.below(50)];
    const times = Array.from({ length: 5 + random.below(20) }, (_, k) => start + step * k);
    const cones = [{ type: 'zero', size: times.length }];
    const system = systemOf(
      times.map((t) => [t * t, t, 1]),
      times.map((t) => ((t - start) / step) ** 2),
      cones,
    );
    const { status, reason, bounds } = correctSystem(system, { norm });
    expect(bounds?.lower ?? 0).toBe(0);
    expect(['feasible', 'undecided']).toContain(status);
    if (status === 'undecided') expect(reason).toMatch(/huge|rounding/);
  }, 20));

test.each([1e-5, 1e-7, 3e-8, 1e-8, 3e-9, 1e-9, 1e-10, 1e-12])('at a gap of %d, correct and explain agree', (gap) => {
  const system = inequalities([[1, 1], [-1, 0], [0, -1]], [2 + gap, -1, -1]); // prettier-ignore
  const [result, explanation] = [correctSystem(system), explainSystem(system)];
  expect([explanation.status, explanation.edge]).toEqual([result.status, result.edge]);
  if (gap > 1e-6 || gap < 1e-9)
    expect([result.status, result.edge]).toEqual([gap > 1e-6 ? 'infeasible' : 'feasible', undefined]);
  if (gap === 1e-7)
    expect(result).toMatchObject({ edge: true, warnings: [expect.stringMatching(/edge of the tolerance/)] });
});
