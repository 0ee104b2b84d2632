import type { SparseMatrix } from '../core/matrix';
import { Kkt, planKkt } from './kkt';
import { MOST_REFINEMENTS, Refinement } from './refinement';
import { ScaledProgram } from './scaled-program';
import { type Stacked, stacked } from './stacked';

/** Solves `A x = target` for many consistent targets with one factorisation. A may have any shape and rank. */
export class ConsistentSolver {
  private readonly program: ScaledProgram;
  private readonly kkt: Kkt;
  private readonly refinement: Refinement;
  private readonly rhs: Stacked;
  private readonly solution: Stacked;

  /** `units` balance the columns of A. */
  constructor(A: SparseMatrix, units: Float64Array) {
    const { rows, cols } = A;
    const layout = { zero: rows, nonneg: 0, socStart: Int32Array.of(rows), firstLocal: cols, localRows: 0 };
    this.program = new ScaledProgram({
      ...layout,
      G: A,
      h: new Float64Array(rows),
      cost: new Float64Array(cols),
      curvature: new Float64Array(cols + rows),
      units,
    });
    this.kkt = new Kkt(this.program, planKkt(this.program.original, 'extended'));
    this.kkt.factor(1);
    const { space } = this.program;
    this.refinement = new Refinement(this.program);
    [this.rhs, this.solution] = [stacked(space, A), stacked(space, A)];
  }

  /** The next call overwrites the result. */
  solve(target: Float64Array): Float64Array {
    const { rhs, solution } = this;
    const { space, rowUnits, units } = this.program;
    rhs.bottom.set(target);
    space.multiplyEach(rhs.bottom, rhs.bottom, rowUnits);
    // Only the rows' equations matter: their multipliers are not wanted.
    const accuracy = { top: 1e50, bottom: 1e-14 * (space.largest(rhs.bottom) || 1) };
    this.refinement.solve(this.kkt, rhs, solution, accuracy, MOST_REFINEMENTS);
    space.multiplyEach(solution.top, solution.top, units.top);
    return solution.top;
  }
}
