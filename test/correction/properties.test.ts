import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toSparse } from '../../src/core/matrix';
import { Random } from '../../src/core/random';
import { correctSystem } from '../../src/correction';
import { blocksOf, expectClose, expectProven, rowsOf } from '../support/expect-proof';
import { planted, steered, systemOf } from '../support/planted';

const norms = fc.constantFrom('l2', 'l1', 'linf');
const seeds = fc.integer({ min: 1, max: 1e6 });
const forAll = (check, numRuns = 40) => fc.assert(fc.property(seeds, norms, check), { seed: 2011, numRuns });

function proven(system, options) {
  const result = correctSystem(system, options);
  expectProven(system, result);
  return result;
}

function shuffled(items, random) {
  return items
    .map((item) => ({ item, key: random.uniform() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

describe.each([0, 4])('with rows and columns scaled by up to 1e%i either way', (spread) => {
  test.each(['feasible', 'tight'])('a planted %s system is feasible', (kind) =>
    forAll((seed, norm) => {
      const system = planted(seed, kind, spread);
      expect(proven(system, { norm }).status).toBe('feasible');
      expect(proven(steered(system, seed), { norm }).status).toBe('feasible');
    }),
  );

  test('a planted infeasible system is infeasible, and correcting it again gives 0', () =>
    forAll((seed, norm) => {
      for (const system of [planted(seed, 'infeasible', spread), steered(planted(seed, 'infeasible', spread), seed)]) {
        const { status, r } = proven(system, { norm });
        expect(system.hard ? ['infeasible', 'uncorrectable'] : ['infeasible']).toContain(status);
        if (status === 'uncorrectable') continue;
        const again = proven({ ...system, b: system.b.map((value, i) => value + r[i]) }, { norm });
        expect([again.status, again.distance]).toEqual(['feasible', 0]);
      }
    }));

  test('the methods agree, on dense and on sparse storage', () =>
    forAll((seed, norm) => {
      const system = planted(seed, 'infeasible', spread);
      const { distance } = proven(system, { norm, method: 'reduced' });
      expectClose(proven(system, { norm, method: 'full' }).distance, distance, 2e-6);
      expectClose(proven({ ...system, A: toSparse(system.A) }, { norm }).distance, distance, 2e-6);
      if (norm === 'l2' && spread === 0) expectClose(proven(system, { method: 'direct' }).distance, distance);
    }));
});

test.each([1e-12, 1e-3, 1e9])('scaling b by %d scales r', (factor) =>
  forAll((seed, norm) => {
    const system = planted(seed, 'infeasible');
    const plain = proven(system, { norm });
    const scaled = proven({ ...system, b: system.b.map((value) => value * factor) }, { norm });
    expectClose(scaled.distance, plain.distance * factor);
    // Only in l2 is r unique.
    if (norm === 'l2')
      plain.r.forEach((move, i) => expect(Math.abs(scaled.r[i] / factor - move)).toBeLessThan(1e-3 * plain.distance));
  }, 20),
);

test('permuting constraints, and rescaling or duplicating columns, keeps the distance', () =>
  forAll((seed, norm) => {
    const system = planted(seed, 'infeasible');
    const random = new Random(seed);
    const blocks = shuffled(blocksOf(system), random);
    const order = blocks.flatMap(({ rows }) => rows);
    const rows = rowsOf(system);
    const factors = rows[0].map(() => 10 ** (6 * random.uniform() - 3));
    const changed = systemOf(
      order.map((i) => [...rows[i].map((a, j) => a * factors[j]), rows[i][0]]),
      order.map((i) => system.b[i]),
      blocks.map(({ type, rows }) => ({ type, size: rows.length })),
    );
    expectClose(proven(changed, { norm }).distance, proven(system, { norm }).distance);
  }));
