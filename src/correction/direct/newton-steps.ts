import type { Matrix } from '../../core/matrix';
import { dot, maxAbs } from '../../core/vector';
import type { Precision } from '../../linalg/dense';
import { addScaled } from '../../linalg/vector';
import type { Distance } from './distance';
import { type Curvature, type NormalEquations, zeroCurvature } from './normal-equations';
import { columnSquares } from './storage';

/** The proximal term, as a part of each column's square norm. It keeps the steps finite where few rows are active. */
const PROXIMAL = { first: 1e-5, most: 1e-2, least: { single: 1e-6, double: 1e-14 } };
/** A problem that takes more factors than this is too ill-conditioned for single precision. */
const SINGLE_FACTORS = 10;
/** While each step cuts the gradient by this much, the old factor serves as well as a new one. */
const FAST = 0.1;

/** Semismooth Newton steps on the distance from `A x - b` to the cones. */
export class NewtonSteps {
  /** `A x - b`. Updated with x and never recomputed, so that a small residual keeps its digits. */
  readonly slack: Float64Array;
  /** The least correction at x, and the multipliers that go with it. */
  r!: Float64Array;
  y!: Float64Array;
  /** The weighted norm of r. */
  size!: number;
  /** How far y is from being a certificate: the largest entry of `A' y` against its scale, or the relative gap. */
  error = Infinity;
  /** `A' y`, the direction of steepest descent. */
  private descent!: Float64Array;
  private readonly squares: Float64Array;
  private readonly curvature: Curvature;
  private precision: Precision;
  private proximal = PROXIMAL.first;
  private factors = 0;
  private factorServes = false;

  constructor(
    A: Matrix,
    private readonly equations: NormalEquations,
    readonly distance: Distance,
    b: Float64Array,
    readonly x: Float64Array,
  ) {
    this.squares = columnSquares(A, distance.weights);
    this.curvature = zeroCurvature(A.rows);
    this.precision = equations.precisions[0];
    this.slack = equations.multiply(x);
    addScaled(this.slack, -1, b);
    this.evaluate();
  }

  /** About the weighted norm of the terms that make up `A x`, and so the scale of its rounding. */
  get reach(): number {
    return Math.sqrt(this.x.reduce((sum, value, j) => sum + value * value * this.squares[j], 0));
  }

  step(): void {
    const fresh = !this.factorServes;
    if (fresh) this.factor();
    const direction = this.descent.slice();
    this.equations.solve(direction);
    const change = this.equations.multiply(direction);
    const length = this.distance.search(this.slack, change);
    if (length > 0) {
      addScaled(this.x, length, direction);
      addScaled(this.slack, length, change);
    }
    const before = this.error * this.size;
    this.evaluate();
    this.factorServes = this.error * this.size < FAST * before;
    if (fresh) this.proximal = Math.min(PROXIMAL.most, this.proximal * (length > 0.5 ? 0.1 : length > 0.05 ? 1 : 4));
  }

  private factor(): void {
    if (++this.factors > SINGLE_FACTORS) this.precision = 'double';
    const { equations, precision } = this;
    const proximal = (this.proximal = Math.max(this.proximal, PROXIMAL.least[precision], equations.leastShift));
    this.distance.curvature(this.slack, this.curvature);
    const shift = this.squares.map((square) => proximal * square || 1);
    if (equations.factor(this.curvature, shift, precision)) return;
    if (precision === 'double' && proximal >= PROXIMAL.first) return;
    if (precision === 'double') this.proximal *= 100;
    this.precision = 'double';
    this.factor();
  }

  private evaluate(): void {
    const { weights } = this.distance;
    const r = (this.r = this.distance.residual(this.slack));
    this.y = r.map((value, i) => -value * weights[i]);
    this.descent = this.equations.multiplyTransposed(this.y);
    const square = Math.abs(dot(r, this.y));
    this.size = Math.sqrt(square);
    const largest = maxAbs(r.map((value, i) => value * Math.sqrt(weights[i])));
    const slope = maxAbs(this.descent.map((value, j) => value && value / Math.sqrt(this.squares[j])));
    this.error = square && Math.max(slope / largest, Math.abs(dot(this.x, this.descent)) / square / 100);
  }
}
