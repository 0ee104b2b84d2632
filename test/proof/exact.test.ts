import { expect, test } from 'vitest';
import { Deadline } from '../../src/core/deadline';
import { decimalOf } from '../../src/core/decimal';
import { toSparse } from '../../src/core/matrix';
import { Random } from '../../src/core/random';
import { explainSystem } from '../../src/diagnosis/conflicts';
import { exactCertificate } from '../../src/diagnosis/conflicts/exact';
import { exactDependency } from '../../src/linalg/exact';
import { isExactCertificate } from '../../src/proof/exact';
import { Prover } from '../../src/proof/prover';
import { inequalities } from '../support/planted';

test.each([
  [0.1, 1n, -1],
  [-1234.5678, -12345678n, -4],
  [3e22, 3n, 22],
  [-7, -7n, 0],
])('%d is taken as its decimal', (value, digits, exponent) => expect(decimalOf(value)).toEqual({ digits, exponent }));

test('a conflict is confirmed on the decimals, where binary fractions do not cancel', () => {
  const system = inequalities([[0.1, 0.7], [0.2, 0.1], [-0.3, -0.8]], [1, 1, -1.5]); // prettier-ignore
  expect(isExactCertificate(new Prover(system), [1n, 1n, 1n])).toBe(true);
  expect(explainSystem(system).conflicts).toMatchObject([{ exact: true, irreducible: true }]);
});

test('the exact check refuses a wrong sign, a residual in the last digit, and a bound that is not positive', () => {
  const holds = (rows, b, y) => isExactCertificate(new Prover(inequalities(rows, b)), y);
  expect(holds([[1], [1]], [1, 0], [1n, -1n])).toBe(false);
  expect(holds([[0.30000000000000004], [-0.3]], [1, 0], [1n, 1n])).toBe(false);
  expect(holds([[1], [-1]], [1, -1], [1n, 1n])).toBe(false);
});

test.each([3, 20, 70])('a dense dependency among %d variables with 16 digits is found exactly', (cols) => {
  const random = new Random(cols);
  const rows = Array.from({ length: cols }, () => Array.from({ length: cols }, () => random.normal()));
  rows.push(rows[0].map((_, j) => -rows.reduce((sum, row, i) => sum + (i + 1) * row[j], 0)));
  const system = inequalities(
    rows,
    rows.map(() => 1),
  );
  const { y, count } = exactDependency(toSparse(system.A), system.b, new Deadline());
  expect([count, isExactCertificate(new Prover(system), y)]).toEqual([1, true]);
});

test('a certificate that mixes several conflicts is reduced to one', () => {
  const system = inequalities([[1, 1], [-1, 0], [0, -1], [-1, -1], [-2, -2]], [5, -1, -1, -3, -7]); // prettier-ignore
  const { y, isUnique } = exactCertificate(new Prover(system), Float64Array.of(4, 1, 1, 1, 1), new Deadline());
  expect(isUnique).toBe(true);
  expect([[0, 1, 2], [0, 3], [0, 4]]).toContainEqual([...y.keys()].filter((i) => y[i] !== 0)); // prettier-ignore
});

test('a conflict of thousands of bounds is proven irreducible without a solve for each', () => {
  const cols = 2000;
  const rows = Array.from({ length: cols }, (_, j) => Array.from({ length: cols }, (_, k) => -Number(j === k)));
  const dense = inequalities([...rows, rows.map((_, j) => 1 + (j % 7) / 10)], [...rows.map(() => -1), 2 * cols]);
  const { conflicts, solves } = explainSystem({ ...dense, A: toSparse(dense.A) }, { mostConflicts: 1 });
  expect([conflicts[0].members.length, conflicts[0].irreducible, conflicts[0].exact]).toEqual([cols + 1, true, true]);
  expect(solves).toBeLessThan(5);
});
