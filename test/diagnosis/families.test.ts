import { expect, test } from 'vitest';
import { shapeSystem } from '../../src/core/shape';
import { correctModel } from '../../src/diagnosis';
import { familyRepairs } from '../../src/diagnosis/families';
import { lines, lp } from './models';

const system = lp(
  [
    lines(4, (t) => `demand(${t}): coal(${t}) + wind(${t}) >= 10`),
    lines(4, (t) => `staff(${t}): crew(${t}) >= 2`),
    `co2: ${lines(4, (t) => `+ coal(${t})`)} <= 20`,
    'Bounds',
    lines(4, (t) => `wind(${t}) <= 3`),
  ].join('\n'),
);
const patterns = async (options) =>
  (await familyRepairs(shapeSystem(system, options), options)).map(({ pattern }) => pattern);

test('each family is what `only` gives for its pattern, and the fewest changes come first', async () => {
  const repairs = await familyRepairs(system);
  expect(repairs.map(({ pattern, changes }) => `${pattern} ${changes}`).sort()).toEqual([
    'co2 1',
    'demand(*) 4',
    'wind(*).upper 4',
  ]);
  expect(repairs[0].pattern).toBe('co2');
  for (const { pattern, distance } of repairs)
    expect((await correctModel(shapeSystem(system, { only: pattern }))).distance).toBeCloseTo(distance, 6);
});

test('what the user froze stays frozen', async () => {
  expect(await patterns({ hard: ['co2', 'wind(*).upper'] })).toEqual(['demand(*)']);
  expect(await patterns({ only: ['co2', 'demand(*)'] })).toEqual(['co2', 'demand(*)']);
});

test('a feasible model has none, and neither has a search that is stopped', async () => {
  expect(await familyRepairs(lp('a(1): x >= 1\na(2): x >= 2'))).toEqual([]);
  expect(await patterns({ isStopped: () => true })).toEqual([]);
});
