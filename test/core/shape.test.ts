import { expect, test } from 'vitest';
import { rowsMatching, shapeSystem } from '../../src/core/shape';
import { systemOf } from '../support/planted';

const system = systemOf(
  [[1], [1], [1], [1], [1], [1]],
  [0, 0, 0, 0, 0, 0],
  [
    { type: 'zero', size: 1 },
    { type: 'nonneg', size: 3 },
    { type: 'soc', size: 2, name: 'risk' },
  ],
  {
    rowNames: ['10', 'flow[1,2]', 'flow[*]', 'x.lower', 'limit', ''],
    hard: [3],
    bounds: Uint8Array.of(0, 0, 0, 1, 0, 0),
  },
);

test.each([
  ['flow[1,2]', [1]],
  ['flow[*]', [2]],
  ['flow*', [1, 2]],
  ['*l?w*', [1, 2, 3]],
  ['risk', [4, 5]],
  ['limit', [4]],
  ['row6', [5]],
  ['flow', []],
])('the pattern %s', (pattern, rows) => expect(rowsMatching(system, pattern)).toEqual(rows));

test('a pattern that matches nothing, or a bad weight, is an error', () => {
  expect(() => shapeSystem(system, { hard: 'rsk' })).toThrow('"rsk" matches no row');
  expect(() => shapeSystem(system, { weight: 'risk=0' })).toThrow('positive number');
  expect(() => shapeSystem(system, { weight: 'risk' })).toThrow('PATTERN=W');
});

test('later weights win, and so do names that are numbers', () => {
  expect([...shapeSystem(system, { weight: ['*=2', 'risk=3'] }).weights]).toEqual([2, 2, 2, 2, 3, 3]);
  expect(shapeSystem(system, { weight: { '*': 2, 10: 5 } }).weights[0]).toBe(5);
});

test('relaxing frees the bounds, unless they are named hard', () => {
  expect([...shapeSystem(system, { relaxBounds: true }).hard]).toEqual([0, 0, 0, 0, 0, 0]);
  expect([...shapeSystem(system, { relaxBounds: true, hard: '*.lower' }).hard]).toEqual([0, 0, 0, 1, 0, 0]);
});

test('a margin goes once to each inequality and cone that may move', () => {
  const once = shapeSystem(system, { margin: 0.5 });
  expect([...shapeSystem(once, { margin: 0.5 }).b]).toEqual([0, 0.5, 0.5, 0, 0.5, 0]);
  expect([...once.origins.stated]).toEqual([...system.b]);
});
