import { describe, expect, test } from 'vitest';
import { toSparse } from '../../src/core/matrix';
import { columnSums, rowSums } from '../../src/linalg/sums';
import { holds } from '../../src/proof/checks';
import { Prover } from '../../src/proof/prover';
import { inequalities, planted } from '../support/planted';

const vector = (...values) => Float64Array.from(values);
const failed = (checks) => checks.filter((check) => !holds([check])).map(({ id }) => id);

describe('the proof for x >= 3 and x <= 1', () => {
  const prover = new Prover(inequalities([[1], [-1]], [3, -1]));
  const y = vector(Math.SQRT1_2, Math.SQRT1_2);

  test('holds for the right answer', () => {
    const primal = prover.checkPoint(prover.pointAt(vector(2)), vector(-1, -1));
    expect(
      failed([primal, ...prover.checkCertificate(y), prover.checkDualNorm('l2', y), prover.checkGap(y, Math.SQRT2)]),
    ).toEqual([]);
  });

  test('fails at each broken part', () => {
    expect(failed([prover.checkPoint(prover.pointAt(vector(2)), vector(-1, -0.999))])).toEqual(['primal']);
    expect(failed([prover.checkPoint(prover.pointAt(vector(NaN)), vector(-1, -1))])).toEqual(['primal']);
    expect(failed(prover.checkCertificate(vector(1, 0.999)))).toEqual(['stationarity']);
    expect(failed(prover.checkCertificate(vector(-1, -1)))).toEqual(['dualCone']);
    expect(failed(prover.checkCertificate(vector(NaN, 1)))).toContain('stationarity');
    expect(failed([prover.checkDualNorm('l2', vector(1, 1)), prover.checkGap(vector(1, 1), 2)])).toEqual(['dualNorm']);
    expect(failed([prover.checkDualNorm('l2', y), prover.checkGap(y, 1.5)])).toEqual(['gap']);
  });
});

test('a large row does not excuse a false certificate on a small one', () => {
  const prover = new Prover(inequalities([[1e-5], [1e5]], [1e-5, 0]));
  expect(failed(prover.checkCertificate(vector(1, 0)))).toEqual(['stationarity']);
});

test('a huge x does not make a real violation noise', () => {
  const prover = new Prover(inequalities([[1, -1], [-1, 1]], [1, 0])); // prettier-ignore
  expect(prover.violatedAt(prover.pointAt(vector(1e15, 1e15)))).toContainEqual(prover.blocks[0]);
});

test.each([1, 2, 3, 4])('dense and sparse sums agree, seed %i', (seed) => {
  const { A, b } = planted(seed, 'feasible');
  const x = new Float64Array(A.cols).map((_, j) => Math.sin(j + 1));
  const close = (sums) => Object.values(sums).map((part) => [...part].map((value) => expect.closeTo(value, 10)));
  const lists = (sums) => Object.values(sums).map((part) => [...part]);
  expect(lists(rowSums(A, x))).toEqual(close(rowSums(toSparse(A), x)));
  expect(lists(columnSums(A, b))).toEqual(close(columnSums(toSparse(A), b)));
});
