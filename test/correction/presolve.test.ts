import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BlockTable } from '../../src/linalg/block-table';
import { Propagation } from '../../src/linalg/propagation';
import { Random } from '../../src/core/random';
import { subsystemOf, withAllRowsFree } from '../../src/core/subsystem';
import { correctSystem } from '../../src/correction';
import { startJob } from '../../src/correction/job';
import { presolved } from '../../src/correction/presolve';
import { WindowSweep } from '../../src/correction/presolve/windows';
import { expectSameAnswer, horizon, modelOf, reducible } from '../support/linear-models';
import { planted } from '../support/planted';

const forAll = (check, numRuns) =>
  fc.assert(fc.property(fc.integer({ min: 1, max: 1e6 }), fc.constantFrom('l2', 'l1', 'linf'), check), {
    seed: 2011,
    numRuns,
  });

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
