import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/core/random';
import { maxAbs } from '../../src/core/vector';
import { analyse, SparseLdl } from '../../src/linalg/sparse';
import {
  gridPattern,
  multiplySymmetric,
  patternOf,
  randomPattern,
  randomValues,
  saddlePattern,
} from './sparse-patterns';

const rule = { noise: 1e-15, replacement: 1e-8 };
const distance = (u, v) => maxAbs(u.map((value, i) => value - v[i]));

/** Factors twice, so that anything left over from the first values would show. */
function solutionError(precision, pattern, random) {
  const ldl = new SparseLdl(analyse(pattern), precision);
  const errors = [0, 1].map(() => {
    const values = randomValues(pattern, random);
    const x = values.diagonal.map(() => random.normal());
    const vector = multiplySymmetric(pattern, values, x);
    expect(ldl.factor(values.diagonal, values.offDiagonal, rule)).toBe(0);
    ldl.solve(vector);
    return distance(vector, x);
  });
  return Math.max(...errors);
}

describe.each(['double', 'extended'])('a sparse factor in %s precision', (precision) => {
  it('solves random systems of every small size and density', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 300; trial++) {
      const size = trial % 100;
      const pattern = randomPattern(size, Math.floor(size * size ** random.uniform() * random.uniform()), random);
      expect(solutionError(precision, pattern, random)).toBeLessThan(1e-12);
    }
  });

  it.each([
    ['a plane grid', () => gridPattern(60, 70)],
    ['a solid grid', () => gridPattern(15, 16, 17)],
    ['a random graph', () => randomPattern(1500, 5000, new Random(2))],
    ['a tall dense block', () => saddlePattern(301, 150, 1)],
    ['a wide dense block', () => saddlePattern(45, 333, 3)],
    ['a dense block with cones', () => saddlePattern(400, 61, 10)],
    ['a nearly dense block', () => saddlePattern(300, 131, 2, 0.7)],
  ])('solves on %s', (_, pattern) => {
    expect(solutionError(precision, pattern(), new Random(3))).toBeLessThan(1e-12);
  });

  it('agrees with a dense solve where the diagonal is small', () => {
    const random = new Random(4);
    const pattern = saddlePattern(40, 25, 1, 0.3);
    const diagonal = Float64Array.from(pattern.signs, (sign) => sign * 1e-2);
    const offDiagonal = Float64Array.from(pattern.first, () => random.normal());
    const dense = Matrix.diag([...diagonal]);
    offDiagonal.forEach((value, k) =>
      dense.set(pattern.first[k], pattern.second[k], value).set(pattern.second[k], pattern.first[k], value),
    );
    const vector = diagonal.map(() => random.normal());
    const expected = solve(dense, Matrix.columnVector([...vector])).to1DArray();
    const ldl = new SparseLdl(analyse(pattern), precision);
    ldl.factor(diagonal, offDiagonal, rule);
    ldl.solve(vector);
    expect(distance(vector, expected)).toBeLessThan(1e-10 * maxAbs(expected));
  });

  it('replaces pivots that are zero, NaN or of the wrong sign', () => {
    const ldl = new SparseLdl(analyse(patternOf(4, [], (node) => node > 0)), precision);
    expect(ldl.factor(Float64Array.of(0, NaN, -8, 4), new Float64Array(), { noise: 0, replacement: 0.25 })).toBe(3);
    const vector = Float64Array.of(1, 1, 1, 1);
    ldl.solve(vector);
    expect([...vector]).toEqual([-1, 1, 0.125, 0.25]);
    // A wrongly signed pivot keeps its size, unless the rule asks for more.
    ldl.factor(Float64Array.of(0, NaN, -8, 4), new Float64Array(), { noise: 0, replacement: 2 });
    ldl.solve(vector.fill(1));
    expect([...vector]).toEqual([-1, 1, 0.0625, 0.25]);
  });

  it.each([2, 5, 40])('measures a cancelled pivot against the terms that formed it, among %i nodes', (size) => {
    // All ones: after the first pivot each is 1 - 1, of magnitude 2, so the matrix factored is 1 1' + diag(0, 1, 1, ...).
    const pattern = saddlePattern(size, 0, size);
    const analysis = analyse({ ...pattern, signs: pattern.signs.map(() => 1) });
    const ldl = new SparseLdl(analysis, precision);
    const ones = (length) => new Float64Array(length).fill(1);
    expect(ldl.factor(ones(size), ones(pattern.first.length), { noise: 1e-15, replacement: 0.5 })).toBe(size - 1);
    const vector = ones(size).fill(size + 1);
    vector[analysis.order[0]] = size;
    ldl.solve(vector);
    expect(distance(vector, ones(size))).toBeLessThan(1e-12);
  });

  it('recovers after values that are not finite', () => {
    const random = new Random(5);
    const pattern = gridPattern(9, 9, 9);
    const values = randomValues(pattern, random);
    const ldl = new SparseLdl(analyse(pattern), precision);
    expect(
      ldl.factor(
        values.diagonal,
        values.offDiagonal.map(() => NaN),
        rule,
      ),
    ).toBeGreaterThan(0);
    ldl.solve(values.diagonal.slice());
    ldl.factor(values.diagonal, values.offDiagonal, rule);
    const vector = multiplySymmetric(pattern, values, values.diagonal);
    ldl.solve(vector);
    expect(distance(vector, values.diagonal)).toBeLessThan(1e-12);
  });
});

it('solves in double-double what doubles cannot', () => {
  // A multiple of the Hilbert matrix, with exact entries and a condition number of 5e14.
  const size = 11;
  const entry = (i, j) => 232792560 / (i + j + 1);
  const pattern = { ...saddlePattern(size, 0, size), signs: new Int8Array(size).fill(1) };
  const diagonal = Float64Array.from({ length: size }, (_, i) => entry(i, i));
  const offDiagonal = Float64Array.from(pattern.first, (i, k) => entry(i, pattern.second[k]));
  const x = diagonal.map((_, i) => i - 4);
  const analysis = analyse(pattern);
  const [plain, extended] = [new SparseLdl(analysis), new SparseLdl(analysis, 'extended')].map((ldl) => {
    const vector = multiplySymmetric(pattern, { diagonal, offDiagonal }, x);
    ldl.factor(diagonal, offDiagonal, { noise: 1e-30, replacement: 1e-15 });
    ldl.solve(vector);
    return distance(vector, x);
  });
  expect(plain).toBeGreaterThan(1e-6);
  expect(extended).toBeLessThan(1e-14);
});
