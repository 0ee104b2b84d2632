import { type Block, headAndTail, projectionResidual, rotate } from '../../core/cones';
import { dot } from '../../core/vector';
import type { Curvature } from './normal-equations';

const SEARCH_STEPS = 40;
/** A step is good enough where the slope is this part of what it was at the start. */
const FLAT = 1e-2;

/** Half the weighted square distance from a slack vector to the cones. It is convex, and smooth once. */
export class Distance {
  private readonly trial: Float64Array;
  private readonly trialResidual: Float64Array;

  /** `weights` are those of the squares, and equal within each block. */
  constructor(
    readonly blocks: readonly Block[],
    readonly weights: Float64Array,
  ) {
    this.trial = new Float64Array(weights.length);
    this.trialResidual = new Float64Array(weights.length);
  }

  /** The least correction of `slack`. Times the weights, it is the gradient. */
  residual(slack: Float64Array, out: Float64Array = new Float64Array(slack.length)): Float64Array {
    for (const block of this.blocks) projectionResidual(block, slack, out);
    return out;
  }

  /** Writes a generalised Hessian. */
  curvature(slack: Float64Array, out: Curvature): void {
    out.up.fill(0);
    out.down.fill(0);
    for (const block of this.blocks) {
      const { type, from } = block;
      switch (type) {
        case 'zero':
        case 'nonneg':
          out.diagonal[from] = type === 'zero' || slack[from] < 0 ? this.weights[from] : 0;
          break;
        case 'soc':
        case 'rsoc':
          coneCurvature(block, slack, this.weights[from], out);
          break;
        default:
          return type satisfies never;
      }
    }
  }

  /** About the step that is best along `change`. It needs no product with A, so it is cheap beside a factor. */
  search(slack: Float64Array, change: Float64Array): number {
    const weighted = change.map((value, i) => value * this.weights[i]);
    const slopeAt = (step: number): number => {
      for (let i = 0; i < slack.length; i++) this.trial[i] = slack[i] + step * change[i];
      return dot(weighted, this.residual(this.trial, this.trialResidual));
    };
    const first = slopeAt(0);
    if (!(first < 0)) return 0;
    let low = { step: 0, slope: first };
    let high: typeof low | undefined;
    let step = 1;
    for (let count = 0; count < SEARCH_STEPS; count++) {
      const slope = slopeAt(step);
      if (Math.abs(slope) <= -FLAT * first) return step;
      if (slope < 0) low = { step, slope };
      else high = { step, slope };
      // The secant's root, kept away from the ends so that the bracket shrinks at a kink too.
      const share = high && Math.min(0.9, Math.max(0.1, low.slope / (low.slope - high.slope)));
      step = high && share ? low.step + share * (high.step - low.step) : 2 * step;
    }
    return low.step;
  }
}

/**
 * Outside both the cone and its opposite, the Hessian is 1 along the normal of the cone's surface, 0 along its
 * ray, and `across` in the other directions.
 */
function coneCurvature(block: Block, slack: Float64Array, weight: number, { diagonal, up, down }: Curvature): void {
  const { type, from, to } = block;
  const { head, tail } = headAndTail(block, slack);
  if (Math.abs(head) >= tail) {
    diagonal.fill(head >= tail ? 0 : weight, from, to);
    return;
  }
  const across = (tail - head) / (2 * tail);
  const normal = Math.sqrt((weight * (1 - across)) / 2);
  const ray = Math.sqrt((weight * across) / 2);
  diagonal.fill(weight * across, from, to);
  for (let i = from; i < to; i++) up[i] = slack[i] / tail;
  if (type === 'rsoc') rotate(up, from);
  for (let i = from + 1; i < to; i++) {
    down[i] = ray * up[i];
    up[i] *= normal;
  }
  up[from] = -normal;
  down[from] = ray;
  if (type === 'rsoc') for (const vector of [up, down]) rotate(vector, from);
}
