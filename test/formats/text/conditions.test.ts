import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { shapeSystem } from '../../../src/core/shape';
import { conflictSystem } from '../../../src/diagnosis/conflict-system';
import { convertSystem } from '../../../src/formats';
import { systemFromObject } from '../../../src/formats/native/object';
import { roundedValues } from '../../../src/formats/rounding';
import { numbersOf, open, refusal } from './support';

const CONDITIONS = {
  integer: [0, 3],
  sos: [{ type: 2, variables: [3, 1, 2], name: 'curve' }],
  indicators: [{ row: 5, variable: 0, value: 0 }],
  semicontinuous: [{ variable: 2, lower: 5, upper: 9 }],
};

/** A row, the bounds of x0 and the hull of x2, and an indicator's row that looks like a bound. */
// prettier-ignore
const MODEL = {
  A: [[1, 2, 3, 4], [1, 0, 0, 0], [-1, 0, 0, 0], [0, 0, 1, 0], [0, 0, -1, 0], [0, 1, 0, 0]],
  b: [7, 0, -1, 0, -9, 4],
  cones: [{ type: 'zero', size: 1 }, { type: 'nonneg', size: 5 }],
  hard: [1, 2, 3, 4, 5],
  bounds: [1, 2, 3, 4],
  ...CONDITIONS,
};

const written = async (system, path) => String((await convertSystem(system, path)).files[0].bytes);

describe('discrete conditions', () => {
  it.each(['m.soc.json', 'm.mof.json'])('go through %s and come back', async (path) => {
    const system = systemFromObject(MODEL);
    const back = (await open({ [path]: await written(system, path) })).system;
    expect(back).toMatchObject({ discrete: CONDITIONS, hard: system.hard, bounds: system.bounds, warnings: [] });
    expect(numbersOf(back)).toEqual(numbersOf(system));
  });

  it('keep a semi-integer variable with no upper end in MathOptFormat', async () => {
    const conditions = { integer: [0], semicontinuous: [{ variable: 0, lower: 2 }] };
    const text = await written(
      systemFromObject({ A: [[2]], b: [1], cones: [{ type: 'zero', size: 1 }], ...conditions }),
      'm.mof.json',
    );
    expect((await open({ 'm.mof.json': text })).system.discrete).toEqual({ ...conditions, sos: [], indicators: [] });
  });

  it('make a native file version 2, which the schema takes, and its relaxation version 1', async () => {
    const valid = new Ajv({ strict: false }).compile(JSON.parse(readFileSync('media/soc.schema.json', 'utf8')));
    const system = systemFromObject(MODEL);
    const whole = JSON.parse(await written(system, 'm.soc.json'));
    expect([whole.version, valid(whole), valid({ ...whole, sos: [{ type: 3, variables: [0] }] })]).toEqual([
      2,
      true,
      false,
    ]);
    const relaxed = JSON.parse(await written(shapeSystem(system, { relaxIntegers: true }), 'm.soc.json'));
    expect([relaxed.version, relaxed.integer, relaxed.b]).toEqual([1, undefined, MODEL.b.slice(0, 5)]);
  });

  it('count in a file that calls itself version 1, with a warning', () => {
    const { discrete, warnings } = systemFromObject({ ...MODEL, version: 1 });
    expect([discrete, warnings]).toEqual([CONDITIONS, [expect.stringMatching(/unless "version" is 2/)]]);
  });

  it('have their places in a native file', async () => {
    const text = await written(systemFromObject(MODEL), 'm.soc.json');
    const model = await open({ 'm.soc.json': text });
    const lineOf = (kind, variable) => text.split('\n')[model.conditionPlace(kind, variable).line - 1].trim();
    expect(lineOf('integer', 3)).toMatch(/^"integer"/);
    expect(lineOf('sos', 3)).toMatch(/^"sos"/);
    expect(lineOf('indicator', 0)).toMatch(/^"indicators"/);
    expect(lineOf('semicontinuous', 2)).toMatch(/^"semicontinuous"/);
  });

  it.each([
    [{ integer: [4] }, /4 is not a column index/],
    [{ integer: [1, 0, 1, 0] }, /stands twice in "integer", which lists indices/],
    [{ integer: [true] }, /expected a number/],
    [{ sos: [{ type: 3, variables: [0] }] }, /must be 1 or 2/],
    [{ sos: [{ type: 1, variables: [] }] }, /at least one/],
    [{ sos: [{ type: 1, variables: [1, 1] }] }, /stands twice in this SOS set/],
    [{ indicators: [{ row: 6, variable: 0, value: 1 }] }, /6 is not a row index/],
    [{ indicators: [{ row: 0, variable: 1, value: 1 }] }, /must be listed in "integer"/],
    [{ indicators: [{ row: 0, variable: 0, value: 0.5 }] }, /whole number/],
    [{ indicators: [{ row: 0, variable: 0 }] }, /"value" is missing/],
    [{ indicators: [...CONDITIONS.indicators, ...CONDITIONS.indicators] }, /has an indicator already/],
    [{ cones: [{ type: 'soc', size: 6 }] }, /lies in a second-order cone/],
    [{ semicontinuous: [{ variable: 2, lower: 5, upper: 4 }] }, /less than "lower"/],
  ])('are refused at their place where they make no sense: %j', async (change, message) => {
    const said = await refusal({ 'm.soc.json': JSON.stringify({ ...MODEL, ...change }) });
    expect(said).toMatch(/^m\.soc\.json:1:\d\d+: /);
    expect(said).toMatch(message);
  });

  it('are refused by a format that cannot hold them', async () => {
    const indicators = [{ row: 5, variable: 3, value: 2 }];
    await expect(written(systemFromObject(MODEL), 'm.cbf')).rejects.toThrow(/SOS conditions.*--relax-integers/);
    await expect(written(systemFromObject({ ...MODEL, indicators }), 'm.mof.json')).rejects.toThrow(/waits for 2/);
  });

  it('follow their variable when CBF reorders them', async () => {
    // prettier-ignore
    const system = systemFromObject({
      A: [[0, 0, 1], [1, 0, 0], [1, 2, 3]],
      b: [0, 0, 4],
      cones: [{ type: 'soc', size: 2 }, { type: 'zero', size: 1 }],
      hard: [0, 1],
      integer: [2],
    });
    const back = (await open({ 'm.cbf': await written(system, 'm.cbf') })).system;
    expect(back.discrete.integer.map((col) => numbersOf(back).A[0][col])).toEqual([3]);
  });

  it('go into a saved conflict only as members', () => {
    const members = [{ rows: [0] }, { rows: [], condition: { kind: 'integer', variables: [3] } }];
    const { discrete, b } = conflictSystem(systemFromObject(MODEL), members);
    expect([discrete, b.length]).toEqual([{ integer: [3], sos: [], indicators: [], semicontinuous: [] }, 1]);
    const switched = conflictSystem(systemFromObject(MODEL), [
      { rows: [5], condition: { kind: 'indicator', variables: [0] } },
    ]);
    expect(switched.discrete).toMatchObject({ integer: [0], indicators: [{ row: 2, variable: 0, value: 0 }] });
  });
});

describe('rounding in an integer model', () => {
  const system = systemFromObject(MODEL);
  const moved = (row, step) => MODEL.b.map((_, i) => (i === row ? step : 0));

  it.each([
    [-1 + 3e-8, -2],
    [-1 - 3e-8, -2],
    [-1.5, -3],
    [-12345677, -12345678],
  ])('moves a bound by %d to the whole number %d', (step, value) => {
    expect(roundedValues(system, [2, 0, 0, 0], moved(2, step))).toEqual([{ row: 2, value }]);
  });

  it('leaves alone a row that its indicator has switched off', () => {
    expect(roundedValues(system, [1, 0, 0, 2], moved(0, 2))).toEqual([{ row: 0, value: 9 }]);
  });
});
