import type { ScaledProgram } from './scaled-program';
import { type Stacked, stacked } from './stacked';

/** A linear system, with an approximate inverse. */
export interface LinearOperator {
  multiply(v: Stacked, out: Stacked): void;
  precondition(rhs: Stacked, out: Stacked): void;
}

/** The largest error that will do in the equations of the variables, and in those of the rows. */
export interface Accuracy {
  readonly top: number;
  readonly bottom: number;
  /**
   * A row's error may also be up to W times this, for its slack to absorb. Near a cone's surface W is so large in one
   * direction that no solution in doubles has a small error there, and none needs to.
   */
  readonly scaled?: number;
}

export const MOST_REFINEMENTS = 10;

/**
 * Iterative refinement that keeps each correction and takes their best combination (generalised conjugate
 * residuals). Plain refinement stalls in the few directions where regularisation outweighs the matrix.
 */
export class Refinement {
  /** The refinements that the latest solve took. */
  steps = 0;
  /** Whether the latest checked solve was far more accurate than it had to be, without any help. */
  wasAmple = false;
  private readonly corrections: Stacked[] = [];
  private readonly images: Stacked[] = [];
  /** In units of the accuracy, like the images. */
  private readonly residual: Stacked;

  constructor(private readonly program: ScaledProgram) {
    this.residual = stacked(program.space, program.G);
  }

  /** Stops once `rhs - K out` is within the accuracy, and returns how many times that it is. */
  solve(operator: LinearOperator, rhs: Stacked, out: Stacked, accuracy: Accuracy, mostSteps: number): number {
    const { space, G } = this.program;
    const { residual, corrections, images } = this;
    operator.precondition(rhs, out);
    this.steps = 0;
    if (mostSteps === 0) return 0;
    let error = this.measure(operator, rhs, out, accuracy);
    for (let step = 0, stalled = 0; step < mostSteps && error > 1 && stalled < 3; this.steps = ++step) {
      const correction = (corrections[step] ??= stacked(space, G));
      const image = (images[step] ??= stacked(space, G));
      space.scale(correction.top, accuracy.top, residual.top);
      space.scale(correction.bottom, accuracy.bottom, residual.bottom);
      if (accuracy.scaled) this.program.cones.undampen(correction.bottom, accuracy.scaled / accuracy.bottom);
      operator.precondition(correction, correction);
      operator.multiply(correction, image);
      this.weigh(image, accuracy);
      for (let earlier = 0; earlier < step; earlier++) {
        const share = space.dot(image.all, images[earlier].all);
        space.add(image.all, -share, images[earlier].all);
        space.add(correction.all, -share, corrections[earlier].all);
      }
      const unit = 1 / Math.sqrt(space.dot(image.all, image.all));
      if (!(unit > 0 && unit < Infinity)) break;
      space.scale(image.all, unit);
      space.scale(correction.all, unit);
      const share = space.dot(image.all, residual.all);
      space.add(out.all, share, correction.all);
      space.add(residual.all, -share, image.all);
      const before = error;
      error = space.largest(residual.all);
      stalled = error > 0.7 * before ? stalled + 1 : 0;
    }
    // The running residual knows nothing of the rounding of `out`.
    return this.steps > 0 ? this.measure(operator, rhs, out, accuracy) : error;
  }

  /** Moves the absorbable part of the latest checked solve's error into `inverse(W) ds`. */
  absorbInto(scaledS: Float64Array, { scaled = 0 }: Accuracy): void {
    const { space, original } = this.program;
    space.add(scaledS.subarray(original.zero), -scaled, this.residual.bottom.subarray(original.zero));
  }

  private measure(operator: LinearOperator, rhs: Stacked, solution: Stacked, accuracy: Accuracy): number {
    const { space } = this.program;
    const { residual } = this;
    operator.multiply(solution, residual);
    space.combine(residual.all, 1, rhs.all, -1, residual.all);
    const rowError = space.largest(residual.bottom) / accuracy.bottom;
    this.weigh(residual, accuracy);
    const error = space.largest(residual.all);
    this.wasAmple = this.steps === 0 && Math.max(error, rowError) < 0.1;
    return error;
  }

  private weigh(v: Stacked, { top, bottom, scaled }: Accuracy): void {
    const { space, cones } = this.program;
    space.scale(v.top, 1 / top);
    space.scale(v.bottom, 1 / bottom);
    if (scaled) cones.dampen(v.bottom, scaled / bottom);
  }
}
