import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { parse } from 'jsonc-parser';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { parseJson } from '../../../src/formats/json';
import { systemFromObject } from '../../../src/formats/native/object';
import { writeNative } from '../../../src/formats/native/write';
import { Source } from '../../../src/formats/text/source';
import { CBF, NATIVE } from './samples';
import { numbersOf, open, refusal, rewritten } from './support';

describe('.soc.json', () => {
  it('reads every field, with places', async () => {
    const model = await open({ 'm.soc.json': NATIVE });
    expect(numbersOf(model.system)).toEqual({
      A: [
        [1, 0],
        [0, 2],
        [-1, 0],
        [0, 1],
      ],
      b: [3, -1, 2.5, 0],
    });
    expect(model.system).toMatchObject({
      cones: [
        { type: 'soc', size: 2, name: 'risk' },
        { type: 'nonneg', size: 2 },
      ],
      rowNames: ['=1+1', 'a,"b"', '#c', "'=d"],
      weights: Float64Array.of(1, 2, 0.5, 1),
      hard: Uint8Array.of(0, 0, 0, 1),
      objective: { sense: 'max', c: Float64Array.of(1, -1), constant: 2 },
      warnings: [],
    });
    expect(model.valuePlace(2)).toEqual({ file: 'm.soc.json', line: 6, column: 9, length: 3 });
    expect(await rewritten({ 'm.soc.json': NATIVE }, { 1: 0.25 })).toBe(NATIVE.replace('-1e0', '0.25'));
  });

  it('warns of a field that it does not know', async () => {
    const { system } = await open({ 'm.soc.json': '{"A": [[1]], "b": [1], "weight": [2], "hard": null}' });
    expect(system.warnings).toEqual([expect.stringMatching(/"weight" is not known.*"weights"/)]);
  });

  it.each([
    ['', '1:1: the file is empty'],
    ['[]', '1:1: expected an object, found a list'],
    ['{"A": [[1]]}', '1:1: "b" is missing'],
    ['{"A": [], "b": []}', '1:7: "A" has no rows'],
    ['{"version": 3, "A": {}}', '1:13: version 3 of the format is newer'],
    ['{"A": [[1, 2], [3]], "b": [1, 2]}', '1:16: this row of "A" has 1 entry, but the first has 2'],
    ['{"A": [[1]], "b": [1, 2]}', '1:19: "b" has 2 entries, but "A" has 1 row'],
    ['{"A": [[NaN]], "b": [1]}', '1:9: "NaN" is a missing value'],
    ['{"A": [["1"]], "b": [1]}', '1:9: expected a number in "A", found a string'],
    ['{"A": [[1]], "b": [1], "b": [2]}', '1:24: "b" is given twice'],
    ['{"A": [[1]] "b": [1]}', '1:13: this is not valid JSON: expected "," or "}"'],
    ['{"A": [[1]], "b": [1], "hard": [1]}', '1:33: 1 is not a row index'],
    ['{"A": [[1]], "b": [1], "weights": [0]}', '1:36: a weight must be positive'],
    ['{"A": [[1]], "b": [1], "cones": [{"type": "exp", "size": 1}]}', '1:34: the cone type "exp"'],
    ['{"A": [[1]], "b": [1], "cones": [{"type": "soc", "size": 2}]}', '1:33: the sizes of the cones add up to 2'],
    ['{"A": {"shape": [1e12, 1]}}', '1:17: 1,000,000,000,000 rows are more than the limit'],
    ['['.repeat(100_000), '1:65: the data is nested deeper'],
  ])('refuses bad input %#', async (text, start) =>
    expect(await refusal({ 'm.soc.json': text })).toContain(`m.soc.json:${start}`),
  );

  it('has a schema that takes what is read and written, and no typos', async () => {
    const valid = new Ajv({ strict: false }).compile(JSON.parse(readFileSync('media/soc.schema.json', 'utf8')));
    const written = JSON.parse(writeNative((await open({ 'm.cbf': CBF })).system, 'm.soc.json').text);
    expect([parse(NATIVE), written, { A: [[1]], b: [1] }].map((each) => valid(each))).toEqual([true, true, true]);
    expect(
      [
        { ...written, weight: [] },
        { A: [1], b: [1] },
        { A: {}, b: [1] },
      ].map((each) => valid(each)),
    ).toEqual([false, false, false]);
  });
});

describe('located JSON', () => {
  it('finds keys with escapes, and the spans of values', () => {
    const source = new Source({ path: 'f', text: '{"k\\u0065y": [true, "a\\n", {"x": -1.5},], "ke": null}' });
    const list = parseJson(source).need('key');
    expect(list.items().map((item) => source.slice(item))).toEqual(['true', '"a\\n"', '{"x": -1.5}']);
    expect([list.items()[1].string(), list.items()[2].need('x').number()]).toEqual(['a\n', -1.5]);
  });
});

describe('systemFromObject', () => {
  it('takes lists, typed arrays and ml-matrix', () => {
    const expected = {
      A: [
        [1, 2],
        [3, 4],
      ],
      b: [5, 6],
    };
    const sparse = {
      shape: [2, 2],
      row: Int32Array.of(0, 0, 1, 1),
      col: [0, 1, 0, 1],
      value: Float32Array.of(1, 2, 3, 4),
    };
    for (const A of [expected.A, new Matrix(expected.A), expected.A.map((row) => Float64Array.from(row)), sparse])
      for (const b of [expected.b, Float64Array.of(5, 6), Matrix.columnVector([5, 6])])
        expect(numbersOf(systemFromObject({ A, b }))).toEqual(expected);
  });

  it('gives the path of a bad value', () => {
    expect(() => systemFromObject({ A: [[1], [NaN]], b: [1, 2] })).toThrow(
      'system.A[1][0]: NaN is not a finite number',
    );
    expect(() => systemFromObject({ A: [[1]], b: 'x' })).toThrow('system.b: expected');
    expect(() => systemFromObject(undefined)).toThrow('system: expected');
  });
});
