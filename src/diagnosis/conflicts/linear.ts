// Among linear rows, one factorisation can do what would otherwise take a solve for each member of a conflict.
import { geometryOf } from '../../core/cones';
import { fromTriplets, toSparse, transpose } from '../../core/matrix';
import { columnSums } from '../../core/sums';
import type { Prover } from '../../proof/prover';
import { ConsistentSolver } from '../../solver/consistent';

/** How nearly each entry of A'y must cancel, against its own terms. */
const EXACT = 1e-13;
/** A multiplier that sharpening shrinks to this share was only the solver's blur. */
const VANISHED = 1e-6;

/**
 * A certificate near `y` whose A'y vanishes to rounding in every column, if there is one. Within the tolerance a
 * set can seem to conflict when a chain of ever fainter members has been cut short; it then holds at some huge x.
 */
export function sharpened(prover: Prover, y: Float64Array): Float64Array | undefined {
  const { A, b } = prover.system;
  const { rowStart, column, values } = transpose(toSparse(A));
  const { sums, magnitudes } = columnSums(A, y);
  // Each y is multiplied by 1 + its change, such that A'y becomes 0 and b'y stays.
  const [row, col, value]: number[][] = [[], [], []];
  const add = (i: number, j: number, entry: number): void => void (row.push(i), col.push(j), value.push(entry));
  for (let j = 0; j < A.cols; j++)
    for (let k = rowStart[j]; k < rowStart[j + 1]; k++) add(j, column[k], values[k] * y[column[k]]);
  b.forEach((entry, i) => add(A.cols, i, entry * y[i]));
  const solver = new ConsistentSolver(
    fromTriplets(A.cols + 1, A.rows, row, col, value),
    new Float64Array(A.rows).fill(1),
  );
  const change = solver.solve(Float64Array.from([...sums.map((sum) => -sum), 0]));

  const sharp = y.map((entry, i) => (Math.abs(1 + change[i]) < VANISHED ? 0 : entry * (1 + change[i])));
  const isSigned = prover.blocks.every(({ type, from }) => !geometryOf(type).isSelfDual || sharp[from] >= 0);
  const cancels = columnSums(A, sharp).sums.every((sum, j) => Math.abs(sum) <= EXACT * magnitudes[j]);
  return isSigned && cancels && prover.boundOf(sharp).bound > prover.boundOf(y).bound / 2 ? sharp : undefined;
}

/**
 * Rows that conflict irreducibly can all hold with equality but for any one, which then takes the whole of b'y.
 * The function returned checks that point for a row, and so says whether the others are feasible without it.
 */
export function witnessTest(prover: Prover, y: Float64Array): (row: number) => boolean {
  const { A, b } = prover.system;
  if (A.rows > A.cols + 1) return () => false;
  const { bound } = prover.boundOf(y);
  const solver = new ConsistentSolver(toSparse(A), prover.scales().cols);
  return (row) => {
    const target = b.slice();
    target[row] -= bound / y[row];
    const point = prover.pointAt(solver.solve(target));
    return prover.blocks.every((block) => block.from === row || prover.nearlyHolds(block, point));
  };
}
