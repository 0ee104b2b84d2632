// The certificate that a basis stands for, with no trace of the perturbation.
import { Floats } from '../parts/floats';
import { DualSimplex } from './dual';

/** A sum this far below its terms, or a multiplier this far below the largest, is rounding. */
const CANCELLED: f64 = 1e-13;
const REFINEMENTS = 2;

/** Writes the y of the program's rows that gives each basic variable the reduced cost of its piece. */
export function solveForMultipliers(simplex: DualSimplex, y: Floats): void {
  const basis = simplex.basis;
  const reducedCost = simplex.variables.reducedCost;
  y.clear(basis.size);
  for (let round = 0; round <= REFINEMENTS; round++) {
    const residual = simplex.work.clear();
    for (let position = 0; position < basis.size; position++) {
      const j = basis.variableAt(position);
      residual.add(position, -reducedCost[j] - simplex.program.byColumn.dot(j, y));
    }
    const size = residual.normalise();
    basis.solveTransposed(residual);
    for (let k = 0; k < residual.count; k++) {
      y[basis.rowAt(residual.indices[k])] += size * residual.values[residual.indices[k]];
    }
  }
}

/** Writes the direction in which the dual objective has no bound. */
export function takeRay(simplex: DualSimplex, y: Floats): void {
  const basis = simplex.basis;
  for (let position = 0; position < basis.size; position++) {
    y[basis.rowAt(position)] = -simplex.sign * simplex.inverseRow.values[position];
  }
}

/** Gives each variable's reduced cost under `y` to the caller's row that sets the limit on that side. */
export function spreadOverRows(simplex: DualSimplex, y: Floats, byRow: Floats): void {
  const program = simplex.program;
  const columns = program.byColumn;
  let largest: f64 = 0;
  for (let i = 0; i < program.byRow.count; i++) largest = max(largest, abs(y[i]));
  for (let i = 0; i < program.byRow.count; i++) if (abs(y[i]) < CANCELLED * largest) y[i] = 0;
  byRow.clear(program.source.rows);
  for (let j = 0; j < columns.count; j++) {
    let reducedCost: f64 = 0;
    let terms: f64 = 0;
    for (let at = columns.start[j], end = columns.start[j + 1]; at < end; at++) {
      reducedCost -= columns.value[at] * y[columns.index[at]];
      terms += abs(columns.value[at] * y[columns.index[at]]);
    }
    const side = reducedCost > 0 ? program.lower : program.upper;
    const isRounding = simplex.variables.isBasic[j] && abs(reducedCost) <= CANCELLED * terms;
    if (side.row[j] >= 0 && !isRounding) byRow[side.row[j]] = reducedCost / side.coefficient[j];
  }
}
