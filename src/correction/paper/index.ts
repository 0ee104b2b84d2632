// From M. Salahi, "Optimal Correction of Infeasible Systems in the Second Order Conic Linear Setting" (2011).
import { InputError, requireMemory } from '../../core/errors';
import { denseMatrix } from '../../core/matrix';
import { Random } from '../../core/random';
import type { System } from '../../core/system';

export interface PaperRow {
  readonly rows: number;
  readonly cols: number;
  readonly fullSeconds: number;
  readonly reducedSeconds: number;
  readonly distance: number;
}

/** Table 1 as published: SeDuMi 1.05 under MATLAB 7.2, on matrices that were not published. */
export const PAPER_TABLE: readonly PaperRow[] = [
  { rows: 50, cols: 30, fullSeconds: 0.2, reducedSeconds: 0.1, distance: 4.0697 },
  { rows: 100, cols: 80, fullSeconds: 0.3, reducedSeconds: 0.1, distance: 3.6762 },
  { rows: 300, cols: 200, fullSeconds: 1.9, reducedSeconds: 0.5, distance: 7.0938 },
  { rows: 500, cols: 300, fullSeconds: 5.9, reducedSeconds: 1.2, distance: 10.9243 },
  { rows: 1000, cols: 700, fullSeconds: 132.1, reducedSeconds: 10.1, distance: 12.9153 },
];

/** The paper's random family: standard normal entries under a zero first row, and b all ones. */
export function generateSystem(rows: number, cols: number, seed: number): System {
  for (const [name, count] of Object.entries({ rows, cols })) {
    if (!Number.isInteger(count) || count < 1) throw new InputError(`${name} must be a whole number, 1 or more`);
  }
  if (!Number.isSafeInteger(seed)) throw new InputError('the seed must be a whole number');
  requireMemory(`a dense ${rows} x ${cols} matrix`, 8 * rows * (cols + 1));
  const random = new Random(seed);
  const A = denseMatrix(rows, cols);
  for (let k = cols; k < A.values.length; k++) A.values[k] = random.normal();
  return { A, b: new Float64Array(rows).fill(1), cones: [{ type: 'soc', size: rows }] };
}
