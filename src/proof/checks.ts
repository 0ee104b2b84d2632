// The conditions of a proof, checked on the original data. Nothing here solves or scales anything.
import { type Block, blocksOf, geometryOf, violation } from '../core/cones';
import { dualNorm } from '../core/norms';
import { DEFAULT_TOLERANCE, type Norm } from '../core/options';
import type { ProofCheck } from '../core/result';
import { columnSums, rowSums } from '../linalg/sums';
import type { System } from '../core/system';
import { difference, eachTimes, maxAbs, norm2, sumAbs } from '../core/vector';
import { CERTIFICATE, LAST_DIGITS, SOLVER_FEASIBILITY, SUM_ROUNDING } from './tolerances';

/** `slack = A x - b`, and `products = |A| |x|`, which says how much of it rounding may have touched. */
export interface Point {
  readonly x: Float64Array;
  readonly slack: Float64Array;
  readonly products: Float64Array;
}

export type Span = Pick<Block, 'from' | 'to'>;

export function holds(checks: readonly ProofCheck[]): boolean {
  return checks.every(({ residual, allowed }) => residual <= allowed);
}

export class Checker {
  readonly blocks: readonly Block[];

  constructor(
    readonly system: System,
    readonly tolerance = DEFAULT_TOLERANCE,
  ) {
    this.blocks = blocksOf(system.cones);
  }

  pointAt(x: Float64Array): Point {
    const { A, b } = this.system;
    const { sums: slack, magnitudes: products } = rowSums(A, x);
    for (let i = 0; i < b.length; i++) slack[i] -= b[i];
    return { x, slack, products };
  }

  origin(): Point {
    return this.pointAt(new Float64Array(this.system.A.cols));
  }

  /** The violation that a solver would let pass: an absolute amount, or the last digits of the block's own terms. */
  solverAllowance({ from, to }: Span, { products }: Pick<Point, 'products'>): number {
    const terms = norm2(this.system.b, from, to) + norm2(products, from, to);
    return Math.max(SOLVER_FEASIBILITY * this.tolerance, LAST_DIGITS * terms);
  }

  /** The violation that a proof may have in this block: never more than a solver's, and less among small numbers. */
  allowance(block: Span, point: Point): number {
    const { from, to } = block;
    const relative =
      this.tolerance * (1 + norm2(this.system.b, from, to)) + SUM_ROUNDING * norm2(point.products, from, to);
    return Math.min(relative, this.solverAllowance(block, point));
  }

  /** `A x - b - r in K` */
  checkPoint(point: Point, r?: Float64Array): ProofCheck {
    const slack = r ? difference(point.slack, r) : point.slack;
    const check = newCheck('primal', r ? 'x satisfies the corrected system' : 'x satisfies the system', this.tolerance);
    for (const block of this.blocks) {
      const amount = violation(block, slack);
      if (amount !== 0) keepTightest(check, amount, this.allowance(block, point));
    }
    if (!Number.isFinite(maxAbs(point.x))) check.residual = Infinity;
    return check;
  }

  /** `A'y = 0`, and y in the dual cone. */
  checkCertificate(y: Float64Array): ProofCheck[] {
    const inCone = newCheck('dualCone', 'y lies in the dual cone', CERTIFICATE.dualCone * this.tolerance * maxAbs(y));
    for (const block of this.blocks) {
      if (geometryOf(block.type).isSelfDual) keepTightest(inCone, violation(block, y), inCone.allowed);
    }
    return [this.checkStationarity(y), inCone];
  }

  /** Each entry of `A'y` is measured against its column's norm times the largest y. */
  checkStationarity(y: Float64Array): ProofCheck {
    const { sums, magnitudes, squares } = columnSums(this.system.A, y);
    const share = CERTIFICATE.stationarity * this.tolerance;
    const largest = maxAbs(y);
    const check = newCheck('stationarity', "A'y = 0", share * largest);
    let sizes: Float64Array | undefined;
    for (let j = 0; j < sums.length; j++) {
      const amount = Math.abs(sums[j]);
      if (amount === 0) continue;
      // Large rows with a small y inflate that measure, so the entry must be small by a second one too.
      const size = amount <= share * magnitudes[j] ? magnitudes[j] : (sizes ??= this.columnSizes(y))[j];
      keepTightest(check, amount, share * Math.min(size, Math.sqrt(squares[j]) * largest));
    }
    return check;
  }

  /** No correction is smaller than `b'y`, and that is the distance. */
  checkBound(norm: Norm, y: Float64Array, distance: number): ProofCheck[] {
    const { bound, size } = this.boundOf(y);
    const excess = Math.max(0, dualNorm(this.system, norm, y) - 1);
    const gap = Math.min(CERTIFICATE.gap * this.tolerance * distance + SUM_ROUNDING * size, distance / 2);
    return [
      newCheck('dualNorm', 'the dual norm of y is at most 1', CERTIFICATE.dualNorm * this.tolerance, excess),
      newCheck('gap', "the lower bound b'y equals the distance", gap, Math.abs(distance - bound)),
    ];
  }

  /** Whether the certificate still holds if each block may be violated by so much. */
  excludes(y: Float64Array, violationOf: (block: Block) => number): boolean {
    let reach = 0;
    for (const block of this.blocks) {
      const size = norm2(y, block.from, block.to);
      if (size !== 0) reach += size * violationOf(block);
    }
    return this.boundOf(y).bound > reach;
  }

  /** How much of `b'y` the error in `A'y = 0` could account for, at a point of this size. */
  leakAt(y: Float64Array, x: Float64Array): number {
    return sumAbs(eachTimes(columnSums(this.system.A, y).sums, x));
  }

  /** `b'y`, and the sum of its terms' magnitudes. */
  boundOf(y: Float64Array): { bound: number; size: number } {
    const { b } = this.system;
    let bound = 0;
    let size = 0;
    for (let i = 0; i < b.length; i++) {
      bound += b[i] * y[i];
      size += Math.abs(b[i] * y[i]);
    }
    return { bound, size };
  }

  /** The second measure of each column of `A'y`: its own terms. */
  protected columnSizes(y: Float64Array): Float64Array {
    return columnSums(this.system.A, y).magnitudes;
  }
}

function newCheck(id: ProofCheck['id'], label: string, allowed: number, residual = 0): ProofCheck {
  return { id, label, residual, allowed };
}

function keepTightest(check: ProofCheck, residual: number, allowed: number): void {
  if (Number.isNaN(residual + allowed)) check.residual = Infinity;
  else if (residual * check.allowed > check.residual * allowed || (check.residual === 0 && residual > 0)) {
    check.residual = residual;
    check.allowed = allowed;
  }
}
