import { gunzipSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { correctedFiles } from '../../../src/formats';
import { formatOf } from '../../../src/formats/registry';
import { fuzz } from '../mutate';
import { CBF, MTX, MTX_B, NATIVE, TABLE } from './samples';
import { hostOf, numbersOf, open, refusal } from './support';

/** Writes the file with its first b lowered by `by`. */
async function save(model, outPath, by = 0.5, disk = undefined) {
  const { A, b } = model.system;
  const system = { ...model.system, cones: [{ type: 'zero', size: b.length }] };
  const result = { status: 'infeasible', x: new Array(A.cols).fill(0), r: [...b].map((_, i) => (i === 0 ? -by : 0)) };
  const { files } = await correctedFiles(model, system, result, outPath, disk);
  return Object.fromEntries(files.map(({ path, bytes }) => [path, Buffer.from(bytes)]));
}

describe('encodings', () => {
  const textWith = (b) => `name,x,b\r\nCafé €,1,${b}\r\nz,2,4\r\n`;

  it.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-16be', false],
    ['utf-32le', true],
    ['utf-32be', true],
    ['windows-1252', false],
  ])('reads and keeps %s, mark %s', async (encoding, addBOM) => {
    const [before, after] = [3, 2.5].map((b) => iconv.encode(textWith(b), encoding, { addBOM }));
    const model = await open({ 't.csv': before });
    expect(model.system.rowNames).toEqual(['Café €', 'z']);
    expect(await save(model, 'o.csv')).toEqual({ 'o.csv': after });
    const inEditor = await open({ 't.csv': textWith(3) });
    expect(await save(inEditor, 'o.csv', 0.5, hostOf({ 't.csv': before }))).toEqual({ 'o.csv': after });
  });

  it('keeps every byte of a code page that it does not know', async () => {
    const comment = Buffer.from([0x23, ...Array.from({ length: 128 }, (_, k) => 128 + k)]);
    const [before, after] = [3, 2.5].map((b) => Buffer.concat([comment, Buffer.from(`\n1,${b}\n`)]));
    const model = await open({ 't.csv': before }, { cones: 'soc:1' });
    expect(model.system.warnings).toEqual([expect.stringContaining('Windows-1252')]);
    expect(await save(model, 'o.csv')).toEqual({ 'o.csv': after });
  });
});

describe('gzip', () => {
  const packed = gzipSync('1,3\n', { level: 1 });

  it('goes by content on reading, and by name on writing', async () => {
    const model = await open({ 't.csv': packed });
    expect(model.gzipped).toBe(true);
    expect(String((await save(model, 'o.csv'))['o.csv'])).toBe('1,2.5\n');
    expect(String(gunzipSync((await save(model, 'o.csv.gz'))['o.csv.gz']))).toBe('1,2.5\n');
  });

  it('gives a feasible file back byte for byte', async () => {
    expect(await save(await open({ 't.csv.gz': packed }), 'o.csv.gz', 0)).toEqual({ 'o.csv.gz': packed });
  });

  it('refuses damage, and too much', async () => {
    expect(await refusal({ 't.csv.gz': packed.subarray(0, 14) })).toMatch(/t.csv.gz: the gzip data is damaged/);
    const many = Buffer.concat(new Array(126).fill(gzipSync(Buffer.alloc(2 ** 22))));
    expect(await refusal({ 't.csv.gz': many })).toMatch(/unpacks to more than the limit of 500 MiB/);
  });
});

describe('pairs', () => {
  const [A, b] = ['1,2\n3,4\n', '5\n6\n'];

  it.each([
    [{ 'd/m.A.csv': A, 'd/m.b.csv': b }, {}],
    [{ 'd/m.b.csv': b, 'd/m.A.csv': A }, {}],
    [{ 'd\\A.txt': A, 'd\\b.txt.gz': gzipSync(b) }, {}],
    [{ 'm.csv': A, 'rhs.txt': '5,6' }, { b: 'rhs.txt' }],
    [{ 'A.csv': ',0,1\n0,1,2\n1,3,4\n', 'b.csv': ',0\n0,5\n1,6\n' }, {}],
    [{ 'A.csv': '1;2\n3;4\n', 'b.csv': 'b\n5,0\n6,0\n' }, {}],
    [{ 'A.txt': '"V1" "V2"\n"1" 1 2\n"2" 3 4\n', 'b.txt': '"x"\n"1" 5\n"2" 6\n' }, {}],
  ])('finds both halves %#', async (files, options) => {
    expect(numbersOf((await open(files, options)).system)).toEqual({
      A: [
        [1, 2],
        [3, 4],
      ],
      b: [5, 6],
    });
  });

  it('writes both halves, and changes only b', async () => {
    const model = await open({ 'm.b.csv': b, 'm.A.csv': A });
    expect(model.paths).toEqual(['m.A.csv', 'm.b.csv']);
    expect(await save(model, 'o.A.csv')).toEqual({ 'o.A.csv': Buffer.from(A), 'o.b.csv': Buffer.from('4.5\n6\n') });
    expect(Object.keys(await save(model, 'o.b.csv'))).toEqual(['o.b.csv']);
    await expect(save(model, 'o.csv')).rejects.toThrow('a name such as o.A.csv');
  });

  it('pairs NAME.mtx with NAME_b.mtx, and reuses A when b changes', async () => {
    const first = await open({ 'm.mtx': MTX, 'm_b.mtx': MTX_B });
    const second = await open({ 'm.mtx': MTX, 'm_b.mtx': '7\n8\n9\n' }, {}, first);
    expect(second.system.A).toBe(first.system.A);
    expect([...second.system.b]).toEqual([7, 8, 9]);
  });

  it('says what is wrong', async () => {
    expect(await refusal({ 'm.csv': A }, { b: 'none.csv' })).toBe('none.csv: there is no such file');
    expect(await refusal({ 'm.cbf': CBF }, { b: 'b.csv' })).toMatch(/holds its own b/);
    expect(await refusal({ 'A.csv': A, 'b.csv': A })).toMatch(/b.csv:1:1: .*one column of numbers/);
    expect((await open({ 'A.csv': A })).system.warnings).toContainEqual(expect.stringMatching(/no file of b/));
  });
});

describe('the facade', () => {
  it('knows formats by name', () => {
    const names = ['a.soc.csv', 'a.csv', 'A.CBF.GZ', 'a.mof.json', 'a.soc.json', 'a.npz', 'x.soc.d/a.txt', 'a.png'];
    expect(names.map((name) => Object.values(formatOf(name) ?? {}).join())).toEqual([
      'table,false,true',
      'table,false,false',
      'cbf,false,true',
      'mof,false,true',
      'native,false,true',
      'npz,true,false',
      'table,false,false',
      '',
    ]);
  });

  it('names what it cannot take', async () => {
    expect(await refusal({ 'a.docx': '' })).toMatch(/format is not known/);
    expect(await refusal({ 'a.csv': Buffer.from('PK\x03\x04') })).toMatch(/Excel workbook/);
    await expect(save(await open({ 'm.cbf': CBF }), 'o.csv')).rejects.toThrow(/keeps its file's format/);
  });

  it('hands on an unchanged A in any format', async () => {
    const first = await open({ 'm.cbf': CBF });
    expect((await open({ 'm.cbf': CBF.replace('0 -4', '0 -5') }, {}, first)).system.A).toBe(first.system.A);
    expect((await open({ 'm.cbf': CBF.replace('0 0 2', '0 0 3') }, {}, first)).system.A).not.toBe(first.system.A);
  });
});

describe('mutated samples give a result or a located error', () => {
  it.each([
    ['m.cbf', CBF, {}],
    ['m.soc.json', NATIVE, {}],
    ['t.csv', TABLE, {}],
    ['t.txt', '"x" "b"\n"1" 1.5 2\n"2" 3 4 # c\n', {}],
    ['t.csv', ',0,1\n0,1,2\n1,3,4\n', {}],
    ['A.mtx', MTX, { 'b.mtx': MTX_B }],
    ['b.mtx', MTX_B, { 'A.mtx': MTX }],
    ['b.csv', 'b\n1\n2\n', { 'A.csv': '1\n2\n' }],
  ])('%s', async (path, sample, others) => {
    const counts = await fuzz(
      sample,
      async (text) => {
        const files = { [path]: text, ...others };
        const model = await open(files);
        expect(model.system.b.every(Number.isFinite) && model.system.A.values.every(Number.isFinite)).toBe(true);
        if (model.system.hard?.[0]) return;
        // A fault in what was written must not pass for a refusal of the input.
        const saved = await save(model, model.paths[0])
          .then(open)
          .catch((error) => expect.fail(error.message));
        expect(saved.system.b[0]).toBeCloseTo(model.system.b[0] - 0.5, 3);
      },
      { runs: Number(process.env.FUZZ_RUNS ?? 500) },
    );
    expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(10);
  });
});
