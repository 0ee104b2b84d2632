import { Iterate, type Snapshot, type Solution } from './iterate';
import { Kkt, type KktPlan, planKkt } from './kkt';
import type { Program } from './program';
import { Refinement } from './refinement';
import { ScaledProgram } from './scaled-program';
import { type Direction, Search } from './search';
import { type Stacked, stacked } from './stacked';

/** The share of the way to the boundary that a step leaves untravelled lies between these. */
const HOLD_BACK = { least: 1e-5, most: 0.01 };
/** Each attempt at a step has another regularisation. */
const MOST_ATTEMPTS = 3;
/** A direction whose solve missed its accuracy by more than this would not lower the residuals. */
const WORST_ERROR = 4;
/** How much stiffer than the barrier makes it a row is held, once it is taken to be active. */
const STIFFENING = 1e-4;

/**
 * A primal-dual interior-point method with Nesterov-Todd scaling. It takes one step at a time, and the caller
 * decides when the answer is good enough.
 */
export class InteriorPoint {
  readonly program: ScaledProgram;
  readonly iterate: Iterate;
  /** The share of `s'z` that the last step left. */
  lastShrink = 1;

  private kkt: Kkt;
  private readonly refinement: Refinement;
  private readonly search: Search;
  /** The last step's `ds`. */
  private readonly lastChange: Float64Array;
  private readonly rhs: Stacked;
  private readonly spare: Stacked;

  constructor(original: Program, plan: KktPlan = planKkt(original, 'double')) {
    const program = (this.program = new ScaledProgram(original));
    const { space, G } = program;
    this.iterate = new Iterate(program);
    this.refinement = new Refinement(program);
    this.search = new Search(program, this.iterate, this.refinement);
    this.kkt = new Kkt(program, plan);
    this.lastChange = space.vector(G.rows);
    [this.rhs, this.spare] = [stacked(space, G), stacked(space, G)];
    this.iterate.start(this.kkt);
  }

  /** Goes back to a saved point, to carry on from there with another cost. */
  resume(saved: Snapshot, cost: Float64Array): void {
    this.program.scaleCost(cost, this.program.cost);
    this.iterate.restore(saved);
    this.lastShrink = 1;
  }

  /** Goes on from the present point with another curvature, which must be 0 where the first was. */
  changeCurvature(curvature: Float64Array): void {
    this.program.setCurvature(curvature);
    this.iterate.measure();
  }

  /** Factors in double-double arithmetic from now on. Returns false if it does so already. */
  extendPrecision(): boolean {
    if (this.kkt.plan.precision === 'extended') return false;
    this.kkt = new Kkt(this.program, planKkt(this.program.original, 'extended'));
    return true;
  }

  /** Returns false, and leaves the point alone, where rounding allows no further step at this precision. */
  step(): boolean {
    const { iterate, kkt } = this;
    if (!this.program.cones.scaleFor(iterate.s, iterate.z)) return false;
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      this.factor();
      const direction = this.search.direction(kkt, WORST_ERROR);
      if (direction.error <= WORST_ERROR) {
        if (direction.refinements > 1) kkt.adaptRegularisation(10);
        return direction.reach > 1e-8 && this.advance(direction);
      }
      if (!kkt.adaptRegularisation(100)) break;
    }
    return false;
  }

  /**
   * The active-set finish: one full Newton step to the optimum, with the rows whose slack is vanishing held as
   * equalities. It is exact where that guess is right and no cone curves; the caller must check it.
   */
  finish(): Solution | undefined {
    const { iterate, lastChange, rhs, spare } = this;
    const { space, cones } = this.program;
    const { x, s, z, residual } = iterate;
    if (!cones.scaleFor(s, z)) return undefined;
    // A slack that is active falls like s'z, or like its root where the multiplier vanishes too.
    cones.stiffenVanishing(s, lastChange, this.lastShrink ** 0.25, STIFFENING);
    this.factor();

    rhs.all.set(residual.all);
    space.add(rhs.bottom, -1, s);
    const accuracy = {
      top: 1e-11 * (space.largest(z) || 1),
      bottom: 1e-14 * Math.max(1, space.largest(x)),
    };
    const error = this.refinement.solve(this.kkt, rhs, spare, accuracy, 6);
    return Number.isFinite(error) ? iterate.solution(spare) : undefined;
  }

  /** How far x would move, to first order, if the cost fell by `change`. It uses the latest factor. */
  response(change: Float64Array): Float64Array {
    const { program, rhs } = this;
    program.scaleCost(change, rhs.top);
    rhs.bottom.fill(0);
    this.kkt.precondition(rhs, rhs);
    program.space.multiplyEach(rhs.top, rhs.top, program.units.top);
    return rhs.top;
  }

  private factor(): void {
    const { space } = this.program;
    const { x, z } = this.iterate;
    this.kkt.factor(Math.sqrt((space.dot(z, z) || 1) / Math.max(space.dot(x, x), 1)));
  }

  private advance({ solution, scaledS, primalStep, dualStep }: Direction): true {
    const { iterate, lastChange } = this;
    const { space, cones } = this.program;
    const { x, s, z, complementarity } = iterate;
    // Where the predictor promises to close nearly all of the gap, the step may go that much nearer the boundary.
    const share = 1 - Math.min(HOLD_BACK.most, Math.max(HOLD_BACK.least, this.search.predictedShrink));
    const primal = Math.min(1, share * primalStep);
    cones.apply(scaledS, lastChange);
    space.scale(lastChange, primal);
    space.add(s, 1, lastChange);
    space.add(x, primal, solution.top);
    space.add(z, -Math.min(1, share * dualStep), solution.bottom);
    iterate.measure();
    this.lastShrink = iterate.complementarity / (complementarity || 1);
    return true;
  }
}
