import { describe, expect, test } from 'vitest';
import { explanationView, pack, resultView } from '../../src/analysis/panel';
import { unpack } from '../../src/analysis/panel/packed';
import { placeOf } from '../../src/analysis/report/sections/changes';
import { projectOntoCone } from '../../src/analysis/report/sections/cone-picture';
import { shapeSystem } from '../../src/core/shape';
import { correctSystem } from '../../src/correction';
import { explainSystem } from '../../src/diagnosis/conflicts';
import { filterChanges, sortChanges } from '../../webview/change-order';
import { ROW_HEIGHT, RowWindow } from '../../webview/row-window';
import { conicSystem, modelOf, supply } from './panel-samples';

const viewOf = (system, options) => unpack(pack(resultView(modelOf(system), system, correctSystem(system, options))));

describe('the view of a result', () => {
  test('lists each change with its place and weight', () => {
    const view = viewOf(shapeSystem(supply(), { weight: { demand: 0.5 } }), { norm: 'l1' });
    expect(view.verdict.headline).toMatch(/^Infeasible: the least change to b is 20 /);
    expect(view.verdict.details[0]).toBe('Moving demand from 140 to 100 makes the model feasible.');
    expect(view.changes).toMatchObject({ row: [3], name: ['demand'], from: [140], weight: [0.5] });
    expect(placeOf(view.changes, 0)).toEqual({ file: '/home/someone/model.lp', line: 4, column: 20, length: 3 });
  });

  test('pools unnamed linear rows', () => {
    const system = supply();
    const [pool, ...rest] = viewOf(system).cones;
    expect(rest).toEqual([]);
    expect(pool).toMatchObject({ name: 'Inequalities', size: 4 });
    expect(pool.before).toBeCloseTo(correctSystem(system).distance, 6);
  });

  test.each(['soc', 'rsoc'])('pictures a %s so that the drawn distance is the true one', (type) => {
    const system = conicSystem([[0], [0], [1], [1]], [-1, -0.5, 0, 6], [{ type, size: 4 }]);
    const [{ point, corrected, before }] = viewOf(system).cones;
    const projection = projectOntoCone(point);
    expect(before).toBeGreaterThan(1);
    expect(Math.hypot(point.head - projection.head, point.tail - projection.tail)).toBeCloseTo(before, 7);
    expect(corrected.head).toBeCloseTo(projection.head, 6);
    expect(corrected.tail).toBeCloseTo(projection.tail, 6);
  });

  test('argues from the certificate when fixed rows conflict', () => {
    const view = viewOf(shapeSystem(supply(), { hard: '*' }));
    expect(view.verdict.status).toBe('uncorrectable');
    expect(view.hardConflict.sentence).toMatch(/at most 100, and demand asks 140/);
    expect(view.hardConflict.members.every(({ hard }) => hard)).toBe(true);
    expect(view.cones).toEqual([]);
  });
});

test('a conflict leads with the row that its sentence is about', () => {
  const system = supply();
  const [{ members, irreducible }] = explanationView(modelOf(system), system, explainSystem(system)).conflicts;
  expect(irreducible).toBe(true);
  expect(members[0]).toMatchObject({ name: 'demand', text: 'x + y + z ≥ 140', factor: undefined, place: { line: 4 } });
  expect(members.find(({ name }) => name === 'south').factor).toBeCloseTo(0.5, 6);
});

describe('the table of changes', () => {
  const changes = { name: ['row10', 'Row9', 'cap'], row: [9, 8, 0], line: [0, 0, 0], from: [0, 5, 1], to: [1, 2, 3] };
  const order = (by, descending) => [...sortChanges(changes, { by, descending })];

  test('sorts names as people count, and changes by size', () => {
    expect(order('name', false)).toEqual([2, 1, 0]);
    expect(order('change', true)).toEqual([1, 2, 0]);
    expect(order('line', true)).toEqual([0, 1, 2]);
  });

  test('filters by every word, in any case', () => {
    expect([...filterChanges(changes, Int32Array.of(0, 1, 2), ' ROW  9')]).toEqual([1]);
  });

  test.each([1, 10, 11, 100_000, 3_000_000])('can bring any of %i rows into sight', (count) => {
    const rows = new RowWindow(count);
    for (const position of [0, count >> 1, count - 1])
      for (const start of [0, rows.contentHeight - rows.height]) {
        const scroll = rows.scrollTo(position, start);
        const { from, to, offset } = rows.at(scroll);
        const top = offset + (position - from) * ROW_HEIGHT - scroll;
        expect(to - from).toBeLessThan(30);
        expect(position >= from && position < to).toBe(true);
        expect(top).toBeGreaterThanOrEqual(-1e-6);
        expect(top + ROW_HEIGHT).toBeLessThanOrEqual(rows.height + 1e-6);
      }
  });
});
