import { CholeskyDecomposition, Matrix, pseudoInverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { TooLargeError } from '../../src/core/errors';
import { denseMatrix } from '../../src/core/matrix';
import { Deadline } from '../../src/core/deadline';
import { Random } from '../../src/core/random';
import { DenseGram, PivotedQr } from '../../src/linalg/dense';
import { createWorkspace } from '../../src/linalg/wasm';

const random = new Random(1);
const normals = (length) => Float64Array.from({ length }, () => random.normal());
const randomMatrix = (rows, cols) => Matrix.from1DArray(rows, cols, normals(rows * cols));
const column = (values) => Matrix.columnVector([...values]);
const gramOf = (A) => new DenseGram(denseMatrix(A.rows, A.columns, Float64Array.from(A.to1DArray())));

function expectClose(values, reference, tolerance) {
  expect(column(values).sub(reference).norm()).toBeLessThanOrEqual(tolerance * (1 + reference.norm()));
}

describe('a workspace', () => {
  it('keeps its arrays zeroed, apart and attached, however many others are made', () => {
    const spaces = Array.from({ length: 3000 }, (_, k) => {
      const { floats, ints } = createWorkspace('a test', { values: k % 500 ? 400 : 1e5 }, { marks: 3 });
      expect(floats.values.some(Boolean) || ints.marks.some(Boolean)).toBe(false);
      return [floats.values.fill(k), ints.marks.fill(k)];
    });
    expect(spaces.every((arrays, k) => arrays.every((array) => array[0] === k && array.at(-1) === k))).toBe(true);
  });

  it('refuses what would not fit, before allocating it', () => {
    expect(() => createWorkspace('a huge factor', { values: 1e12 })).toThrow(TooLargeError);
  });
});

it.each([
  [1, 1, 1],
  [7, 5, 3],
  [8, 8, 0],
  [131, 9, 203],
  [401, 389, 5],
])('the product kernel adds a %d x %d product of depth %d, and touches nothing else', (rows, cols, depth) => {
  const stride = rows + 3;
  const lengths = { c: stride * cols, a: stride * depth, b: stride * depth, d: depth };
  const { kernels, floats } = createWorkspace('a test', lengths);
  const { a, b, c, d } = floats;
  for (const lower of [false, true]) {
    for (const array of [a, b, c, d]) array.set(normals(array.length));
    const expected = c.map((value, k) => {
      const [i, j] = [k % stride, Math.floor(k / stride)];
      if (i >= rows || (lower && i < j)) return value;
      return d.reduce((sum, weight, p) => sum - 2 * weight * a[i + p * stride] * b[j + p * stride], value);
    });
    kernels.addProduct(
      c.byteOffset,
      stride,
      a.byteOffset,
      stride,
      b.byteOffset,
      stride,
      d.byteOffset,
      -2,
      rows,
      cols,
      depth,
      lower,
    );
    expect(c.every((value, k) => Math.abs(value - expected[k]) < 1e-12)).toBe(true);
  }
});

describe('the Gram matrix', () => {
  it.each([1, 2, 7, 17, 33, 70, 141])('multiplies and solves as ml-matrix does, with %d columns', (cols) => {
    const rows = 3 * cols + 2;
    const A = randomMatrix(rows, cols);
    const gram = gramOf(A);
    const [x, y] = [normals(cols), normals(rows)];
    expectClose(gram.multiply(x), A.mmul(column(x)), 1e-14);
    expectClose(gram.multiplyTransposed(y), A.transpose().mmul(column(y)), 1e-14);

    const weights = y.map((_, i) => i % 4);
    const shift = x.map(Math.abs);
    const part = column(y.map((value, i) => (i >= 1 && i < 4 ? value : 0)));
    const W = Matrix.diag([...weights]).sub(part.mmul(part.transpose()).mul(0.01));
    const matrix = A.transpose()
      .mmul(W)
      .mmul(A)
      .add(Matrix.diag([...shift]));
    const expected = new CholeskyDecomposition(matrix.clone().add(matrix.transpose()).div(2)).solve(column(x));
    for (const precision of ['double', 'single', 'double']) {
      gram.clear(precision);
      weights.forEach((weight, i) => gram.addRow(i, weight));
      gram.addCombination(y, 1, 4, -0.01);
      expect(gram.factor(1e-5, shift)).toBe(0);
      const solution = x.slice();
      gram.solve(solution);
      expectClose(solution, expected, precision === 'single' ? 1e-5 : 1e-13);
    }
  });

  it.each([
    [1, 1],
    [7, 3],
    [201, 13],
    [450, 130],
  ])('without negative weights is a good preconditioner in single precision, at %i x %i', (rows, cols) => {
    const A = randomMatrix(rows, cols);
    // Each column has its own scale, which rounding to integers must respect.
    for (let j = 0; j < cols; j++) A.mulColumn(j, 10 ** ((j % 7) - 3));
    const weights = normals(rows).map((value) => 0.5 + value ** 2);
    const gram = gramOf(A);
    gram.clear('single');
    weights.forEach((weight, i) => gram.addRow(i, weight));
    expect(gram.factor(1e-5)).toBe(0);
    const image = gram.multiply(normals(cols).map((value, j) => value / 10 ** ((j % 7) - 3)));
    const solution = gram.multiplyTransposed(image.map((value, i) => weights[i] * value));
    gram.solve(solution);
    expectClose(gram.multiply(solution), column(image), 3e-3);
  });

  it('drops a repeated column and still solves', () => {
    const A = randomMatrix(60, 40);
    A.setColumn(25, A.getColumn(3));
    const gram = gramOf(A);
    gram.clear();
    for (let i = 0; i < 60; i++) gram.addRow(i, 1);
    expect(gram.factor(1e-12)).toBe(1);
    const image = gram.multiply(normals(40));
    const solution = gram.multiplyTransposed(image);
    gram.solve(solution);
    expect(Math.abs(solution[25])).toBe(0);
    expectClose(gram.multiply(solution), column(image), 1e-12);
  });
});

describe('the pivoted QR factor', () => {
  it.each([
    [1, 1, 1],
    [30, 11, 11],
    [30, 11, 6],
    [9, 20, 9],
    [9, 20, 4],
  ])('finds the rank, fits and dependent columns of a %d x %d matrix of rank %d', (rows, cols, rank) => {
    const A = randomMatrix(rows, rank).mmul(randomMatrix(rank, cols));
    const qr = new PivotedQr(rows, cols);
    qr.entries.set(A.transpose().to1DArray());
    expect(qr.factor(1e-11)).toBe(true);
    expect(qr.rank).toBe(rank);

    const [offset, inRange] = [normals(rows), A.mmul(column(normals(cols)))];
    const { x, w } = qr.solve(offset, Float64Array.from(A.transpose().mmul(inRange).to1DArray()));
    const residual = A.mmul(pseudoInverse(A, 1e-10)).mmul(column(offset)).sub(column(offset));
    expectClose(w, residual.add(inRange), 1e-10);
    expectClose(w, A.mmul(column(x)).sub(column(offset)), 1e-10);
    for (let position = rank; position < cols; position++) {
      const rebuilt = A.mmul(column(qr.spread(qr.shares(position))));
      expectClose(A.getColumn(qr.order[position]), rebuilt, 1e-11);
    }
  });

  it('gives up at the deadline', () => {
    expect(new PivotedQr(3, 3).factor(0, new Deadline(-1))).toBe(false);
  });
});
