import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { read } from '../../../src/formats/mat';
import { fuzz } from '../mutate';
import { column, mat4, Mat5, mat73, pack, rowsOf } from './samples';

const A = [
  [1, 0],
  [0, -2],
  [3, 4],
];
const b = column([5, 0, 7]);
const mat = new Mat5();

const open = async (bytes, options = {}) => read({ file: { path: 'm.mat', bytes }, options });
const fails = (bytes, cause) =>
  expect(open(bytes)).rejects.toMatchObject({ message: expect.stringMatching(cause), place: { file: 'm.mat' } });

async function moved(bytes) {
  const { files, notes } = (await open(bytes)).rewrite([{ row: 1, value: 0.1 }]);
  return { bytes: Buffer.from(files[0].bytes), notes: notes.map(({ message }) => message).join('\n') };
}

const SAMPLES = {
  '7.3': () => mat73(({ dense }) => (dense('A', A), dense('b', b))),
  '7.3, sparse in a struct': () => mat73(({ sparse, struct }) => (struct('P'), sparse('P/A', A), sparse('P/b', b))),
  '7.3, integers': () => mat73(({ dense }) => (dense('A', A), dense('b', b, Int16Array, 'int16'))),
};
for (const little of [true, false]) {
  const m = new Mat5(little);
  const order = little ? 'little-endian' : 'big-endian';
  const four = (options) => Buffer.concat([mat4('b', b, { little, ...options }), mat4('A', A, { little, ...options })]);
  Object.assign(SAMPLES, {
    [`4, ${order}`]: () => four({ type: 'i2' }),
    [`4, sparse, ${order}`]: () => four({ sparse: true }),
    [`5, doubles stored as bytes, ${order}`]: () =>
      m.file(m.dense('A', A, { stored: 'i1' }), m.dense('b', b, { stored: 'u1' })),
    [`5, int64 and single, ${order}`]: () =>
      m.file(m.dense('A', A, { stored: 'i8', flags: 14 }), m.dense('b', b, { stored: 'f4', flags: 7 })),
    [`7, sparse, ${order}`]: () => m.file(m.compress(m.sparse('b', b)), m.compress(m.sparse('A', A))),
    [`7, nested structs, ${order}`]: () => m.file(m.compress(m.struct('all', { P: m.struct('', { b, A }), z: [[1]] }))),
  });
}

describe.each(Object.entries(SAMPLES))('version %s', (name, sample) => {
  it('is read, and takes a new number', async () => {
    const original = await sample();
    const copy = Buffer.from(original);
    const { system } = await open(original);
    expect([rowsOf(system.A), [...system.b], system.cones]).toEqual([A, [5, 0, 7], [{ type: 'soc', size: 3 }]]);
    const again = (await open((await moved(original)).bytes)).system;
    expect([rowsOf(again.A), [...again.b]]).toEqual([A, [5, 0.1, 7]]);
    expect(original.equals(copy)).toBe(true);
  });

  it('gives only a result or a located error when damaged, and still reads afterwards', async () => {
    const bytes = await sample();
    const { refused } = await fuzz(bytes, moved, { runs: name.startsWith('7.3') ? 100 : 250 });
    expect(refused).toBeGreaterThan(0);
    expect([...(await open(bytes)).system.b]).toEqual([5, 0, 7]);
  });
});

describe('writing back', () => {
  it('keeps the bytes of other variables and of other fields', async () => {
    const [before, after] = [
      mat.compress(mat.text('note', 'keep')),
      mat.array('handle', 16, [1, 1], mat.text('', 'f')),
    ];
    const field = mat.dense('', A, { stored: 'i1' });
    const { bytes, notes } = await moved(mat.file(before, mat.struct('P', { b, A: field }), after));
    expect(bytes.subarray(0, 128 + before.length)).toEqual(mat.file(before));
    expect(bytes.subarray(-field.length - after.length)).toEqual(Buffer.concat([field, after]));
    expect(notes).toBe('');
  });

  it("moves the header's pointer to the data of objects", async () => {
    const subsystem = mat.dense('', [[9]], { stored: 'u1', flags: 9 });
    const original = mat.file(mat.dense('A', A), mat.dense('b', b, { stored: 'u1' }), subsystem);
    original.writeBigUInt64LE(BigInt(original.length - subsystem.length), 116);
    const { bytes } = await moved(original);
    expect(bytes.length).not.toBe(original.length);
    expect(bytes.subarray(Number(bytes.readBigUInt64LE(116)))).toEqual(subsystem);
  });

  it('says when it widens b, or leaves version 7.3', async () => {
    expect((await moved(SAMPLES['5, int64 and single, big-endian']())).notes).toMatch(/b was stored as single/);
    expect((await moved(await SAMPLES['7.3, integers']())).notes).toMatch(/version 7,.*\n.*int16/);
    const { bytes, notes } = await moved(await SAMPLES['7.3']());
    expect([bytes.toString('latin1', 513, 516), notes]).toEqual(['HDF', '']);
  });

  it('gives an all-zero sparse b its first entry', async () => {
    const original = await mat73(({ dense, sparse }) => (dense('A', A), sparse('b', column([0, 0, 0]))));
    expect([...(await open((await moved(original)).bytes)).system.b]).toEqual([0, 0.1, 0]);
  });
});

it('reads names from a cell array and cones from text', async () => {
  const names = mat.array('rowNames', 1, [3, 1], ...['größe', 'two', 'x'].map((name) => mat.text('', name)));
  const { system } = await open(
    mat.file(mat.dense('A', A), mat.dense('b', b), names, mat.text('cones', 'zero:1,soc:2')),
  );
  expect(system.rowNames).toEqual(['größe', 'two', 'x']);
  expect(system.cones.map(({ type }) => type)).toEqual(['zero', 'soc']);
});

describe('limits', () => {
  const claim = (size) => Buffer.concat([pack('u4', [14, size]), mat.dense('A', A).subarray(8)]);

  it('refuses 10^12 entries', async () => {
    const cause = /1,000,000,000,000 entries are more than the limit/;
    await fails(mat.file(mat.array('A', 6, [1e6, 1e6], mat.numbers('f8', [1])), mat.dense('b', b)), cause);
    await fails(Buffer.concat([pack('i4', [0, 1e6, 1e6, 0, 2]), Buffer.from('A\0')]), cause);
    const unwritten = await mat73(({ root, dense }) => {
      dense('b', b);
      const shapes = { shape: [1, 1], maxshape: [null, null], chunks: [1, 1] };
      root.create_dataset({ name: 'A', data: Float64Array.of(1), ...shapes }).resize([1e6, 1e6]);
    });
    await fails(unwritten, cause);
  });

  it('refuses a sparse matrix with too many rows', () =>
    fails(mat.file(mat.array('A', 5, [2e9, 1]), mat.dense('b', b)), /2,000,000,000 rows are more than the limit/));

  it('refuses a stream that declares too much, or holds more than it declares', async () => {
    await fails(mat.file(mat.compress(claim(4e9)), mat.dense('b', b)), /unpacks to more than the limit/);
    const bomb = mat.element(15, deflateSync(Buffer.concat([claim(200), Buffer.alloc(1e7)])));
    await fails(mat.file(bomb, mat.dense('b', b)), /more than the size it declares/);
  });

  it('does not unpack a variable that it does not need', async () => {
    const { notes } = await open(mat.file(mat.compress(claim(4e9)), mat.dense('M', A), mat.dense('b', b)), {
      aName: 'M',
      cones: 'soc:3',
    });
    expect(notes).toEqual([{ message: 'not part of the system: A' }]);
  });

  it('refuses deep and circular structs', async () => {
    let inner = mat.dense('', A);
    for (let depth = 0; depth < 100; depth++) inner = mat.struct('', { inner });
    await fails(mat.file(mat.struct('top', { inner })), /nested deeper/);
    await fails(await mat73(({ struct }) => struct('loop').create_hard_link('/loop', 'self')), /nested deeper/);
  });
});

it.each([
  ['', /empty/],
  ['# Created by Octave 9\n', /Octave.*save -v7/],
  ['   1.0e+00   2.0e+00\n', /save -ascii/],
  ['\x89HDF\r\n\x1a\n', /plain HDF5/],
  ['MATLAB 5.0', /cut short/],
  ['hello', /not a MAT file/],
])('says what %j is', (text, cause) => fails(Buffer.from(text, 'latin1'), cause));

it.each([
  [mat.array('A', 0x806, [1, 1]), /A is a complex array/],
  [mat.array('A', 6, [3, 2, 2]), /A is an array of 3 dimensions/],
  [mat.text('A', 'abc'), /A is text/],
  [mat.dense('A', [...A.slice(1), [0, NaN]]), /A\(3,2\) is NaN/],
  [mat.sparse('A', [[0, 0], [Infinity, 0], A[2]]), /A\(2,1\) is Infinity/],
])('names what is wrong with A (%#)', (variable, cause) => fails(mat.file(variable, mat.dense('b', b)), cause));
