import { expect, test } from 'vitest';
import { familyOf, groupByFamily, parseName, patternOf } from '../../src/core/families';
import { rowsMatching } from '../../src/core/shape';
import { inequalities } from '../support/planted';

test.each([
  ['demand(3,4)', 'demand(*)'],
  ['demand[york, 3]', 'demand[*]'],
  ['demand_3_4', 'demand_*'],
  ['demand3', 'demand*'],
  ['order_york', 'order_*'],
  ['co2_cap_2030', 'co2_cap_*'],
  ['c_u_demand(3_4)_', 'c_u_demand(*)_'],
  ['0_p[(25, 22, 23)]', '0_p[(*)]'],
  ['Bus-nodal_balance[2030-01-01 03:00:00,north]', 'Bus-nodal_balance[*]'],
  ['gen(2,31).upper', 'gen(*).upper'],
  ['x12.lower', 'x*.lower'],
  ['budget', 'budget'],
  ['1382', '1382'],
])('%s is of the family %s, whose pattern matches it', (name, family) => {
  expect(familyOf(name)).toBe(family);
  expect(rowsMatching(inequalities([[1]], [0], { rowNames: [name] }), family)).toEqual([0]);
});

test('a pattern can keep some indices', () => {
  expect(patternOf(parseName('gen(2,coal,31)'), [0])).toBe('gen(2,*)');
  expect(patternOf(parseName('gen_2_31'), [1])).toBe('gen_*_31');
});

test('a family of one name goes by that name', () => {
  const groups = groupByFamily(['d(1)', 'co2', 'd(2)', 'range_a', 'range_a'], (name) => name);
  expect(groups.map(({ pattern, members }) => [pattern, members.length])).toEqual([
    ['d(*)', 2],
    ['co2', 1],
    ['range_a', 2],
  ]);
});
