import type { Iterate } from './iterate';
import type { Kkt } from './kkt';
import { type Accuracy, MOST_REFINEMENTS, type Refinement } from './refinement';
import type { ScaledProgram } from './scaled-program';
import { type Stacked, stacked } from './stacked';

export class Direction {
  /** `dx`, then `-dz`. */
  readonly solution: Stacked;
  /** `inverse(W) ds` and `W dz`. */
  readonly scaledS: Float64Array;
  readonly scaledZ: Float64Array;
  /** How far s and z can go before they leave K. */
  primalStep = 0;
  dualStep = 0;
  /** The error of the linear solve, where 1 is good enough, and the refinements that it took. */
  error = 0;
  refinements = 0;

  constructor({ space, G }: ScaledProgram) {
    this.solution = stacked(space, G);
    this.scaledS = space.vector(G.rows);
    this.scaledZ = space.vector(G.rows);
  }

  get reach(): number {
    return Math.min(1, this.primalStep) + Math.min(1, this.dualStep);
  }
}

const MOST_CORRECTORS = 2;
/** The error allowed in a solve, as a share of the residual that it is meant to remove. */
const INEXACTNESS = 0.1;
/** A primal and a dual step that add up to this need no corrector. */
const GOOD_REACH = 1.8;
/** The error that a slack may absorb, as a share of the typical scaled slack. */
const ABSORBED = 0.01;

/** Finds each iteration's direction: Mehrotra's predictor and corrector, then Gondzio's centring correctors. */
export class Search {
  private readonly rhs: Stacked;
  /** The change wanted in `s o z`. */
  private readonly target: Float64Array;
  private readonly work: Float64Array;
  private best: Direction;
  private trial: Direction;
  private accuracy: Accuracy = { top: 1, bottom: 1 };
  /** The share of `s'z` that the latest predictor would have left. */
  predictedShrink = 1;
  private firstComplementarity = 0;

  constructor(
    private readonly program: ScaledProgram,
    private readonly iterate: Iterate,
    private readonly refinement: Refinement,
  ) {
    const { space, G } = program;
    this.rhs = stacked(space, G);
    [this.target, this.work] = [space.vector(G.rows), space.vector(G.rows)];
    [this.best, this.trial] = [new Direction(program), new Direction(program)];
  }

  /** `kkt` must be factored at the current scaling. */
  direction(kkt: Kkt, worstError: number): Direction {
    const { space, cones } = this.program;
    const { target, work } = this;
    const { complementarity } = this.iterate;
    this.accuracy = this.accuracyNeeded();
    // The predictor aims at `s o z = 0`, for which `aim` would give just this.
    space.scale(this.best.scaledS, -1, cones.point);
    space.scale(this.rhs.bottom, -1, this.iterate.s);
    const predictor = this.solve(kkt, this.best, 1, 0);
    const [s, z] = this.after(Math.min(1, predictor.primalStep), Math.min(1, predictor.dualStep));
    this.predictedShrink = Math.max(0, space.dot(s, z) / (complementarity || 1));
    const centring = Math.min(1, this.predictedShrink ** 3);
    const mu = (centring * complementarity) / Math.max(1, cones.degree);

    cones.product(work, predictor.scaledS, predictor.scaledZ);
    cones.product(target, cones.point, cones.point);
    space.combine(target, -1, target, -1, work);
    cones.raise(target, mu);
    // Residuals fall no faster than s'z, which keeps x bounded when the set of solutions is not.
    const progress = 1 - centring;
    this.solve(kkt, this.aim(this.best), progress, MOST_REFINEMENTS);
    for (let k = 0; k < MOST_CORRECTORS && this.best.reach < GOOD_REACH && this.best.error <= worstError; k++) {
      if (!this.recentre(kkt, mu, progress)) break;
    }
    return this.best;
  }

  /** A solve's error becomes the next residual, so it need only be small against that, or against the gap. */
  private accuracyNeeded(): Accuracy {
    const { space } = this.program;
    const { x, z, residual, complementarity } = this.iterate;
    const top = Math.max(
      space.largest(residual.top),
      complementarity / Math.max(1, space.total(x)),
      1e-14 * space.largest(z),
      1e-100,
    );
    // Near a feasible point z vanishes, and the gap alone would then ask nothing of the rows.
    const xSize = Math.max(1, space.largest(x));
    this.firstComplementarity ||= complementarity;
    const pace = Math.max((xSize * complementarity) / (this.firstComplementarity || 1), 1e-10);
    const bottom = Math.max(
      space.largest(residual.bottom),
      Math.min(complementarity / (space.total(z) || 1), pace),
      1e-14 * xSize,
    );
    const typicalPoint = Math.sqrt(complementarity / Math.max(1, this.program.cones.degree));
    return { top: INEXACTNESS * top, bottom: INEXACTNESS * bottom, scaled: ABSORBED * typicalPoint };
  }

  /** Starts a direction off with what the target asks of the slacks. */
  private aim(direction: Direction): Direction {
    const { cones } = this.program;
    cones.divideByPoint(this.target, direction.scaledS);
    cones.apply(direction.scaledS, this.rhs.bottom);
    return direction;
  }

  /** Completes an aimed direction, so that it also removes `progress` of the residuals. */
  private solve(kkt: Kkt, direction: Direction, progress: number, refinements: number): Direction {
    const { space, cones } = this.program;
    const { rhs, refinement } = this;
    const { residual } = this.iterate;
    const { solution, scaledS, scaledZ } = direction;
    space.add(rhs.bottom, progress, residual.bottom);
    space.scale(rhs.top, progress, residual.top);
    direction.error = refinement.solve(kkt, rhs, solution, this.accuracy, refinements);
    direction.refinements = refinement.steps;
    cones.apply(solution.bottom, scaledZ);
    space.add(scaledS, 1, scaledZ);
    if (refinements > 0) refinement.absorbInto(scaledS, this.accuracy);
    space.scale(scaledZ, -1);
    const [primal, dual] = [cones.longestStep(scaledS), cones.longestStep(scaledZ)];
    // Curvature ties the primal and the dual step together.
    direction.primalStep = this.program.isLinear ? primal : Math.min(primal, dual);
    direction.dualStep = this.program.isLinear ? dual : Math.min(primal, dual);
    return direction;
  }

  /** The scaled s and z after these steps along the best direction. They borrow the trial's storage. */
  private after(primalStep: number, dualStep: number): [Float64Array, Float64Array] {
    const { space, cones } = this.program;
    const { best, trial } = this;
    space.combine(trial.scaledS, 1, cones.point, primalStep, best.scaledS);
    space.combine(trial.scaledZ, 1, cones.point, dualStep, best.scaledZ);
    return [trial.scaledS, trial.scaledZ];
  }

  /** Aims at a longer step, pulls the products that would stray there back towards `mu`, and says if it paid. */
  private recentre(kkt: Kkt, mu: number, progress: number): boolean {
    const { space, cones } = this.program;
    const { best, trial, work } = this;
    cones.product(
      work,
      ...this.after(Math.min(1, 1.5 * best.primalStep + 0.2), Math.min(1, 1.5 * best.dualStep + 0.2)),
    );
    cones.pullBetween(work, 0.1 * mu, 10 * mu);
    space.add(this.target, 1, work);
    // A factor that was accurate with room to spare on the last right-hand side need not be checked on this one.
    const isTrusted = this.refinement.wasAmple;
    this.solve(kkt, this.aim(trial), progress, isTrusted ? 0 : MOST_REFINEMENTS);
    const gain = trial.reach - best.reach;
    if (!(gain > 0 && trial.error <= Math.max(1, best.error))) return false;
    [this.best, this.trial] = [trial, best];
    return gain > 0.05;
  }
}
