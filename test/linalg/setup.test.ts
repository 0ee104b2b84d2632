import { describe, expect, test } from 'vitest';
import { blocksOf, geometryOf, projectionResidual, rotate, violation } from '../../src/core/cones';
import { denseMatrix, fromTriplets, multiply, multiplyTransposed, toDense, toSparse } from '../../src/core/matrix';
import { Random } from '../../src/core/random';
import { norm2 } from '../../src/core/vector';
import { BlockTable } from '../../src/linalg/block-table';
import { Propagation } from '../../src/linalg/propagation';
import { withRotatedRows, withTermsPlaced } from '../../src/linalg/sparse/assembly';
import { columnSums, compensatedColumnSums, rowSums } from '../../src/linalg/sums';
import { Checker } from '../../src/proof/checks';
import { planFolding } from '../../src/solver/folding';

const closeTo = (values) => [...values].map((value) => expect.closeTo(value, 9));
const normals = (random, length) => Float64Array.from({ length }, () => random.normal());
const halfFull = (random, rows, cols) =>
  denseMatrix(
    rows,
    cols,
    normals(random, rows * cols).map((value) => (random.below(2) ? value : 0)),
  );

describe('sums', () => {
  test.each([
    [1, 1],
    [301, 77],
    [3, 9001],
  ])('of a %i x %i matrix are the plain products, dense or sparse', (rows, cols) => {
    const random = new Random(rows);
    const [dense, x, y] = [halfFull(random, rows, cols), normals(random, cols), normals(random, rows)];
    const sizes = { ...dense, values: dense.values.map(Math.abs) };
    for (const A of [dense, toSparse(dense)]) {
      expect([...rowSums(A, x).sums]).toEqual(closeTo(multiply(dense, x)));
      expect([...rowSums(A, x).magnitudes]).toEqual(closeTo(multiply(sizes, x.map(Math.abs))));
      expect([...columnSums(A, y).magnitudes]).toEqual(closeTo(multiplyTransposed(sizes, y.map(Math.abs))));
      for (const sums of [columnSums(A, y).sums, compensatedColumnSums(A, y)])
        expect([...sums]).toEqual(closeTo(multiplyTransposed(dense, y)));
    }
  });

  test('keep what an addition rounds away, if compensated', () => {
    expect(compensatedColumnSums(denseMatrix(3, 1, Float64Array.of(1e20, 1, -1e20)), Float64Array.of(1, 1, 1))[0]).toBe(
      1,
    );
  });

  test('refuse a vector that is too short, whose rest would be stale memory', () => {
    expect(() => rowSums(denseMatrix(1, 2), Float64Array.of(1))).toThrow(RangeError);
  });

  test('are taken again by the checker when y has changed in place', () => {
    const checker = new Checker({
      A: denseMatrix(2, 1, Float64Array.of(1, -1)),
      b: new Float64Array(2),
      cones: [{ type: 'nonneg', size: 2 }],
    });
    const y = Float64Array.of(1, 1);
    expect(checker.checkStationarity(y).residual).toBe(0);
    y[1] = 3;
    expect(checker.checkStationarity(y).residual).toBe(2);
  });
});

test.each([1, 2, 3, 4])("a table of blocks agrees with each block's own geometry (seed %i)", (seed) => {
  const cones = [['zero', 3], ['soc', 1], ['nonneg', 0], ['rsoc', 4], ['nonneg', 4], ['soc', 3], ['rsoc', 2]].map(([type, size]) => ({ type, size })); // prettier-ignore
  const [table, blocks, v] = [new BlockTable(cones), blocksOf(cones), normals(new Random(seed), 17)];
  v[seed * 3] = NaN;
  expect(Array.from({ length: table.count }, (_, k) => table.at(k))).toEqual(blocks);
  expect([...table.sizes(v)]).toEqual(blocks.map(({ from, to }) => norm2(v, from, to)));
  for (const side of ['cone', 'dual']) {
    const counts = ({ type }) => side === 'cone' || geometryOf(type).isSelfDual;
    const residual = new Float64Array(v.length);
    for (const block of blocks.filter(counts)) projectionResidual(block, v, residual);
    expect([...table.violations(v, side)]).toEqual(blocks.map((block) => (counts(block) ? violation(block, v) : 0)));
    const expected = [...residual].map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 14)));
    expect([...table.projectionResidual(v, side)]).toEqual(expected);
  }
});

test('rows go to their places, followed by their terms', () => {
  const A = toSparse(denseMatrix(2, 2, Float64Array.of(1, 2, 0, 3)));
  const terms = [
    { rows: Int32Array.of(2, 0), cols: Int32Array.of(2, 2), values: Float64Array.of(4, 5) },
    { rows: Int32Array.of(2), cols: Int32Array.of(3), values: Float64Array.of(6) },
  ];
  const expected = denseMatrix(3, 4, Float64Array.of(0, 3, 0, 0, 0, 0, 4, 6, 1, 2, 5, 0));
  expect(withTermsPlaced(A, terms, Int32Array.of(2, 0, 1), 4)).toEqual(toSparse(expected));
});

test('rotating rows rotates their product with any x', () => {
  const random = new Random(1);
  const [A, x] = [toSparse(halfFull(random, 7, 6)), normals(random, 6)];
  const [firstRows, boosts] = [Int32Array.of(0, 2, 5), Float64Array.of(1, 4, 0.5)];
  const expected = multiply(A, x);
  firstRows.forEach((row, k) => {
    expected[row] *= boosts[k];
    expected[row + 1] /= boosts[k];
    rotate(expected, row);
  });
  const rotated = withRotatedRows(A, firstRows, boosts);
  expect([...multiply(rotated, x)]).toEqual(closeTo(expected));
  expect(toSparse(toDense(rotated))).toEqual(rotated);
});

test('folding the hub of a star joins its leaves, once each, however much room that takes', () => {
  const [first, second] = [Int32Array.of(0, 0, 0, 0, 2), Int32Array.of(1, 2, 3, 4, 1)];
  const { rest, pairEntry, position } = planFolding(
    { size: 5, first, second, signs: new Int8Array(5) },
    Int32Array.of(0),
  );
  const pairs = [...rest.first].map((node, k) => [node, rest.second[k]].sort().join(''));
  expect(pairs.toSorted()).toEqual(['01', '02', '03', '12', '13', '23']);
  expect([...pairEntry].sort()).toEqual([0, 1, 2, 3, 4, 5]);
  expect(pairs[position[4]]).toBe('01');
});

test('propagation keeps the reasons of a bound that was tightened many times', () => {
  const count = 30;
  const rows = [...Array(count + 1).keys()];
  const A = fromTriplets(
    count + 1,
    1,
    rows,
    rows.map(() => 0),
    rows.map((row) => (row < count ? 1 : -1)),
  );
  const b = Float64Array.from(rows, (row) => (row < count ? 2 ** row : 0));
  const cones = [{ type: 'nonneg', size: count + 1 }];
  const propagation = new Propagation({ A, b, cones }, new BlockTable(cones));
  expect(propagation.reasonsFor(propagation.violated[0]).map(({ from }) => from)).toEqual([count - 1, count]);
});
