import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readNpy, readNpz } from '../../../src/formats/npy';
import { fuzz } from '../mutate';
import { npy, npz, rowsOf } from './samples';

const A = [
  [1, 0],
  [0, 2],
  [3, 4],
];
const b = [5, 0, 7];
const shape = [3, 2];

const openPair = (matrix, vector = npy(b)) =>
  readNpy({ file: { path: 'm.A.npy', bytes: matrix }, bFile: { path: 'm.b.npy', bytes: vector }, options: {} });
const open = (bytes) => readNpz({ file: { path: 'm.npz', bytes }, options: {} });
const move = (model) => model.rewrite([{ row: 1, value: 0.1 }]);

describe('NPY', () => {
  it.each(['<f8', '>f8', '<f4', '|i1', '>u2', '<i4', '>i8', '<u8'])('reads and corrects %s in both orders', (type) => {
    for (const fortran of [false, true]) {
      const model = openPair(npy(A, { type, fortran }), npy(b, { type }));
      expect([rowsOf(model.system.A), [...model.system.b]]).toEqual([A, b]);
      const { files, notes } = move(model);
      expect(files.map(({ path }) => path)).toEqual(['m.b.npy']);
      expect([...openPair(npy(A), files[0].bytes).system.b]).toEqual([5, 0.1, 7]);
      expect(notes).toHaveLength(type.endsWith('f8') ? 0 : 1);
    }
  });

  it('decodes half precision and wide integers', () => {
    const read = (values, type) => [...openPair(npy(A), npy(values, { type })).system.b];
    expect(read([0xc100, 1, 0x7bff], '<f2')).toEqual([-2.5, 2 ** -24, 65504]);
    expect(read([-1, -(2 ** 40) - 1, 2 ** 52 + 1], '<i8')).toEqual([-1, -(2 ** 40) - 1, 2 ** 52 + 1]);
  });

  it('changes only the bytes of the number that moves', () => {
    expect(Buffer.from(move(openPair(npy(A))).files[0].bytes)).toEqual(npy([5, 0.1, 7]));
  });

  it.each([
    [npy(A, { type: '|O' }), /A is a pickled array, which is never loaded/],
    [Buffer.from([0x80, 4, 0x95]), /pickle/],
    [npy(A, { type: '<c16' }), /complex/],
    [npy(A, { shape: [1e6, 1e6] }), /entries are more than the limit/],
    [npy(A, { shape: [3, 3] }), /declares 9 numbers, but has room for 6/],
  ])('refuses with the cause (%#)', (bytes, cause) => expect(() => openPair(bytes)).toThrow(cause));

  it("blames b's file for b", () => {
    const error = expect.objectContaining({ message: 'b[2] is NaN, not a finite number', place: { file: 'm.b.npy' } });
    expect(() => openPair(npy(A), npy([1, 2, NaN]))).toThrow(error);
  });
});

const SPARSE = {
  csr: { data: [1, 2, 4, 3], indices: [0, 1, 1, 0], indptr: [0, 1, 2, 4], shape, format: 'csr' },
  'unlabelled csc': { data: [1, 3, 2, 4], indices: [0, 2, 1, 2], indptr: [0, 2, 4], shape },
  'coo with repeats': { data: [1, 2, 3, 1, 3], row: [0, 1, 2, 2, 2], col: [0, 1, 0, 1, 1], shape },
  dia: { data: npy([1, 2, 0, 4, 3, 99], { shape }), offsets: [0, -1, -2], shape, format: 'dia' },
  bsr: { data: npy(A.flat(), { shape: [3, 1, 2] }), indices: [0, 0, 0], indptr: [0, 1, 2, 3], shape, format: 'bsr' },
};
const prefixed = (parts) => Object.fromEntries(Object.entries(parts).map(([key, value]) => [`A_${key}`, value]));

describe('NPZ', () => {
  it.each(Object.entries(SPARSE))('reads %s, with a prefix or without', (_, parts) => {
    for (const arrays of [parts, prefixed(parts)]) {
      const { system, notes } = open(npz({ ...arrays, b }));
      expect([rowsOf(system.A), notes]).toEqual([A, [{ message: expect.stringContaining('--cones') }]]);
    }
  });

  it.each([
    [{ data: [1], indices: [1], indptr: [0, 1, 1, 1], shape: [3, 3] }, /may be csr or csc; say which in A_format/],
    [{ ...SPARSE.csr, indices: [0, 1, 2, 0] }, /column index 2, outside 0 to 1/],
    [{ ...SPARSE.csr, indptr: [0, 3, 2, 4] }, /do not ascend/],
    [{ ...SPARSE.csr, shape: [1e12, 2] }, /rows are more than the limit/],
    [{ data: [1], row: [0], col: [0] }, /lacks A_shape/],
  ])('refuses faulty sparse data (%#)', (parts, cause) => {
    expect(() => open(npz({ ...prefixed(parts), b }))).toThrow(cause);
  });

  it('keeps the other members, pickles too', () => {
    const others = { first: npy([1], { type: '|O' }), A };
    const { files } = move(open(npz({ ...others, b })));
    expect(Object.entries(unzipSync(files[0].bytes))).toEqual(
      Object.entries(unzipSync(npz({ ...others, b: [5, 0.1, 7] }))),
    );
  });

  it('notices a wrong bit in a stored array', () => {
    const bytes = Buffer.from(npz({ A, b }, 0));
    bytes[bytes.indexOf(npy(A)) + npy(A).length - 3] ^= 1;
    expect(() => open(bytes)).toThrow(/"A.npy" fails its checksum/);
  });

  it('refuses an archive that declares too much, or holds more than it declares', () => {
    const declaring = (size) => {
      const noise = Buffer.from(new Float64Array(100_000).map((_, k) => Math.sin(k)).buffer);
      const bytes = Buffer.from(npz({ A: noise }, 1));
      bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
      return bytes;
    };
    expect(() => open(declaring(6e8))).toThrow(/unpacks to more than the limit/);
    expect(() => open(declaring(100))).toThrow(/more than the size it declares/);
  });
});

describe('damaged files give only a result or a located error', () => {
  const check = async (sample, read, runs) => expect((await fuzz(sample, read, { runs })).refused).toBeGreaterThan(0);

  it('NPY', () => check(npy(A, { type: '>i2', fortran: true }), (bytes) => move(openPair(bytes)), 500));

  it.each([0, 6])('an archive at level %i', (level) => check(npz({ A, b }, level), (bytes) => move(open(bytes)), 300));

  it.each(Object.entries(SPARSE))('the members of %s', async (_, parts) => {
    const arrays = { ...parts, b, rowNames: ['p', 'q', 'r'] };
    for (const [key, value] of Object.entries(arrays))
      await check(
        Buffer.isBuffer(value) ? value : npy(value),
        (bytes) => move(open(npz({ ...arrays, [key]: Buffer.from(bytes) }, 0))),
        40,
      );
  });
});
