import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toSparse } from '../../src/core/matrix';
import { BlockTable } from '../../src/linalg/block-table';
import { Propagation } from '../../src/linalg/propagation';
import { Random } from '../../src/core/random';
import { subsystemOf, withAllRowsFree } from '../../src/core/subsystem';
import { correctSystem } from '../../src/correction';
import { startJob } from '../../src/correction/job';
import { presolved } from '../../src/correction/presolve';
import { WindowSweep } from '../../src/correction/presolve/windows';
import { resultOf } from '../../src/correction/report';
import { judge } from '../../src/proof/verdict';
import { expectClose, expectProven } from '../support/expect-proof';
import { planted, systemOf } from '../support/planted';

const forAll = (check, numRuns) =>
  fc.assert(fc.property(fc.integer({ min: 1, max: 1e6 }), fc.constantFrom('l2', 'l1', 'linf'), check), {
    seed: 2011,
    numRuns,
  });

/** Rows are `[terms, sense, b, hard]`. */
function modelOf(cols, rows) {
  const dense = systemOf(
    rows.map(([terms, sense]) =>
      Array.from({ length: cols }, (_, j) => (sense === '<=' ? -1 : 1) * (terms[j] ?? 0) + 0),
    ),
    rows.map(([, sense, b]) => (sense === '<=' ? -b : b)),
    rows.map(([, sense]) => ({ type: sense === '=' ? 'zero' : 'nonneg', size: 1 })),
    { hard: [...rows.keys()].filter((i) => rows[i][3]) },
  );
  return { ...dense, A: toSparse(dense.A) };
}

/** Fixed, boxed, one-sided and free variables under a few sparse rows, so that every reduction comes up. */
function reducible(random) {
  const cols = 4 + random.below(10);
  const rows = Array.from({ length: 3 + random.below(10) }, () => {
    const terms = Object.fromEntries([0, 1, 2].map(() => [random.below(cols), random.below(7) - 2 || 1]));
    return [terms, ['<=', '>=', '>=', '='][random.below(4)], random.below(21) - 10, random.below(8) === 0];
  });
  for (let j = 0; j < cols; j++) {
    const [kind, low] = [random.below(6), random.below(3) - 1];
    if (kind < 4) rows.push([{ [j]: 1 + random.below(2) }, kind === 0 ? '=' : '>=', low, true]);
    if (kind === 1 || kind === 2) rows.push([{ [j]: 1 }, '<=', Math.abs(low) + kind - 1, true]);
  }
  return { ...modelOf(cols, rows), weights: Float64Array.from(rows, () => 1 + random.below(3)) };
}

/** A plant and a store serve a load hour by hour. At some hours the load is out of reach, or only a full store reaches it. */
function horizon(random, hours) {
  const rows = [];
  for (let t = 0; t < hours; t++) {
    const [made, level] = [2 * t, 2 * t + 1];
    const load = random.below(60) === 0 ? 12 + 8 * random.uniform() : 4 + 2 * random.uniform();
    rows.push([{ [made]: 1, [level]: -1, ...(t > 0 && { [level - 2]: 1 }) }, '=', load]);
    for (const [j, most] of [[made, 10], [level, 6]]) rows.push([{ [j]: 1 }, '>=', 0, true], [{ [j]: 1 }, '<=', most, true]); // prettier-ignore
  }
  return modelOf(2 * hours, rows);
}

/** The candidate, judged on the whole system, must give the answer of the plain solve, with a proof of its own. */
function expectSameAnswer(job, candidate) {
  const result = resultOf(job, judge(job.prover, job.norm, candidate));
  const plain = correctSystem(job.system, { norm: job.norm, method: 'reduced' });
  expectProven(job.system, result);
  expect(result.status).toBe(plain.status);
  if (plain.status === 'infeasible') expectClose(result.distance, plain.distance);
  return result.status;
}

test('presolve and postsolve give the answer of the unreduced solve, certificate included', () => {
  const statuses = [];
  forAll((seed, norm) => {
    const job = startJob(reducible(new Random(seed)), { norm });
    for (const candidate of presolved.propose(job, true)) statuses.push(expectSameAnswer(job, candidate));
  }, 150);
  expect(statuses.length).toBeGreaterThan(120);
  expect(new Set(statuses)).toEqual(new Set(['feasible', 'infeasible', 'uncorrectable']));
});

describe('a sweep in windows', () => {
  const size = { settled: 50, ahead: 15, leastLevelsAhead: 3 };

  test('gives the answer of the whole solve, certificate included', () => {
    const statuses = [];
    forAll((seed, norm) => {
      const job = startJob(horizon(new Random(seed), 160), { norm });
      const candidate = new WindowSweep(job, size).run();
      if (candidate) statuses.push(expectSameAnswer(job, candidate));
    }, 20);
    expect(statuses.length).toBeGreaterThan(15);
    expect(new Set(statuses)).toEqual(new Set(['feasible', 'infeasible']));
  });

  test('leaves alone a model that one row ties together', () => {
    const rows = Array.from({ length: 300 }, (_, j) => [{ [j]: 1, [j + 1]: 1 }, '>=', 1]);
    const total = Object.fromEntries(rows.map((_, j) => [j, 1]));
    expect(new WindowSweep(startJob(modelOf(301, [...rows, [total, '<=', 10]]), {}), size).run()).toBeUndefined();
  });
});

describe('bound propagation', () => {
  test('never cuts off a solution, and finds no conflict in a feasible system', () =>
    forAll((seed) => {
      for (const system of [planted(seed, 'tight'), reducible(new Random(seed))]) {
        const { status, x } = correctSystem(system);
        if (status !== 'feasible') continue;
        const { lower, upper, violated } = new Propagation(system, new BlockTable(system.cones));
        expect(violated).toEqual([]);
        expect(x.filter((value, j) => value < lower[j] - 1e-4 || value > upper[j] + 1e-4)).toEqual([]);
      }
    }, 60));

  test('gives reasons that conflict by themselves', () => {
    let count = 0;
    forAll((seed) => {
      const system = reducible(new Random(seed));
      const propagation = new Propagation(system, new BlockTable(system.cones));
      for (const violation of propagation.violated.slice(0, 2)) {
        const part = withAllRowsFree(subsystemOf(system, propagation.reasonsFor(violation)).system);
        expect(correctSystem(part).status).toBe('infeasible');
        count++;
      }
    }, 60);
    expect(count).toBeGreaterThan(20);
  });
});
