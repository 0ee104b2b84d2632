import { withEmptyRows } from '../../core/subsystem';
import { passes } from '../../linalg/passes';
import { listed } from '../../linalg/vector';
import { Prover } from '../../proof/prover';
import type { Formulation } from './formulations';

/** An inequality's limit is huge when x = 0 satisfies it by this many times the row's own scale. */
const FAR = 1e7;

/**
 * The same formulation without its huge limits, or undefined if it has none. Limits such as 1e12 rarely bind,
 * but they draw the solver's path out to where rounding swamps the rows that matter.
 */
export function withoutHugeLimits(prover: Prover, formulate: (prover: Prover) => Formulation): Formulation | undefined {
  const { system } = prover;
  const units = prover.units();
  const { b } = system;
  const far = listed(b.length, (rows) => passes.listFarRows(b, prover.table.isInequality, units, FAR, rows));
  if (far.length === 0) return undefined;

  const near = formulate(new Prover(withEmptyRows(system, far, (row) => -units[row])));
  return {
    ...near,
    multipliers: (z) => {
      const y = near.multipliers(z);
      for (const row of far) y[row] = 0;
      return y;
    },
  };
}
