import { type Block, geometryOf, headAndTail, isLinear, violation } from '../core/cones';
import { forEachEntry, toSparse } from '../core/matrix';
import { eachTimes, maxAbs, norm2, scaled } from '../core/vector';
import { balance, type Scales } from '../linalg/equilibration';
import { Propagation } from '../linalg/propagation';
import { Checker, type Point, tightestOf } from './checks';
import { largestLeak } from './residual';
import { MOST_PRODUCTS, MOST_ROUNDING, NO_ROOM, NOISE_SHARE, SUM_ROUNDING } from './tolerances';

/** The checks, and further demands that depend on each row's scale, so that the units of a model decide nothing. */
export class Prover extends Checker {
  private knownScales: Scales | undefined;
  private knownRanges: Propagation | undefined;
  private balancedNorms: Float64Array | undefined;

  scales(): Scales {
    return (this.knownScales ??= balance(toSparse(this.system.A), this.system.b, this.table));
  }

  units(): Float64Array {
    return this.scales().units;
  }

  ranges(): Propagation {
    return (this.knownRanges ??= new Propagation(this.system, this.blocks));
  }

  /** The most that the residual of `y` can come to, for an x within the ranges. */
  leakWithinRanges(y: Float64Array): number {
    return largestLeak(this, y, () => this.ranges());
  }

  /** Whether `A'y` vanishes to the last digits in every column. */
  cancels(y: Float64Array): boolean {
    return largestLeak(this, y) === 0;
  }

  /**
   * The violation that counts as none at all. Unlike `allowance` it shrinks with the row's own scale, so that
   * a conflict between rows of tiny numbers is not mistaken for rounding.
   */
  noise({ from, to }: Pick<Block, 'from' | 'to'>, { products }: Point): number {
    return this.noiseOf(norm2(this.system.b, from, to), norm2(products, from, to), this.units()[from]);
  }

  /** For each block. */
  noises({ productSizes }: Point): Float64Array {
    const [offsets, units, { start }] = [this.offsets(), this.units(), this.table];
    const noises = new Float64Array(offsets.length);
    for (let k = 0; k < noises.length; k++) noises[k] = this.noiseOf(offsets[k], productSizes[k], units[start[k]]);
    return noises;
  }

  private noiseOf(offset: number, products: number, unit: number): number {
    const rounding = Math.min(NOISE_SHARE * SUM_ROUNDING * products, MOST_ROUNDING * (unit + offset));
    const relative = NOISE_SHARE * (this.tolerance * (Math.min(1, unit) + offset) + rounding);
    return Math.min(relative, this.solverAllowance(offset, products) / 2);
  }

  /** Whether the block holds at the point, up to `share` of its noise. */
  nearlyHolds(block: Block, point: Point, share = 1): boolean {
    const { slack, products } = point;
    const { type, from, to } = block;
    const amount = violation(block, slack);
    if (amount === 0) return true;
    const allowed = this.allowance(norm2(this.system.b, from, to), norm2(products, from, to));
    if (!(amount <= allowed && amount <= share * this.noise(block, point))) return false;
    if (geometryOf(type).heads < 2) return true;
    // Where one head dwarfs the other, a tiny violation can stand for a large change in it.
    const [first, second] = [from, from + 1].map((i) => slack[i] + share * this.noise({ from: i, to: i + 1 }, point));
    const tail = to > from + 2 ? norm2(slack, from + 2, to) - share * this.noise({ from: from + 2, to }, point) : 0;
    return first >= 0 && second >= 0 && tail <= Math.sqrt(2 * first * second);
  }

  /** The same for every block. */
  allNearlyHold(point: Point, share: number): boolean {
    const amounts = this.table.violations(point.slack);
    const isWithin = (limits: Float64Array, factor: number): boolean => {
      const k = tightestOf(amounts, limits);
      return amounts[k] <= factor * limits[k];
    };
    if (maxAbs(amounts) === 0) return true;
    if (!(isWithin(point.allowances, 1) && isWithin(this.noises(point), share))) return false;
    return this.table.conic.every((block) => geometryOf(block.type).heads < 2 || this.nearlyHolds(block, point, share));
  }

  /**
   * Whether the system seems to hold only because x is huge. Rounding then hides a real violation, and a cone and a
   * plane that meet only at infinity come as close as one likes.
   */
  holdsOnlyByRounding(point: Point): boolean {
    const { slack, productSizes } = point;
    const { table } = this;
    const offsets = this.offsets();
    const { unremarkable, linear, conic } = MOST_PRODUCTS;
    const scaleOf = (k: number): number => offsets[k] + this.units()[table.start[k]];
    let isConeTight = false;
    let offset: number | undefined;
    for (let k = 0; k < table.count; k++) {
      const size = productSizes[k];
      if (size <= unremarkable * offsets[k] || size <= unremarkable * scaleOf(k)) continue;
      const block = table.at(k);
      const { head, tail } = headAndTail(block, slack);
      const isHuge = head - tail <= NO_ROOM * size && size > (isLinear(block.type) ? linear : conic) * scaleOf(k);
      if (isHuge && size > MOST_PRODUCTS.ofOffset * (offset ??= this.bindingOffset(point)) * this.units()[block.from])
        return true;
      isConeTight ||= !isLinear(block.type) && head - tail <= SUM_ROUNDING * size;
    }
    // No block may then plead rounding, since that is what would let the two meet.
    const most = NOISE_SHARE * this.tolerance;
    return isConeTight && table.violations(slack).some((amount, k) => amount > most * scaleOf(k));
  }

  /** The largest b, in its row's units, among the linear rows that bind. An x as large as that is the data's doing. */
  private bindingOffset({ slack }: Point): number {
    const [{ b }, units] = [this.system, this.units()];
    let largest = 0;
    for (const { type, from } of this.blocks) {
      const binds = isLinear(type) && Math.abs(slack[from]) <= this.tolerance * Math.abs(b[from]);
      if (binds) largest = Math.max(largest, Math.abs(b[from]) / units[from]);
    }
    return largest;
  }

  /** Whether `y` also excludes every point that would hold up to noise. */
  excludesNoise(y: Float64Array, point: Point): boolean {
    return this.excludes(y, point.allowances) || this.excludes(y, this.noises(point));
  }

  /** Each column's norm times the largest y, once the rows are balanced. */
  protected override columnSizes(y: Float64Array): Float64Array {
    const units = this.units();
    if (!this.balancedNorms) {
      const squares = new Float64Array(this.system.A.cols);
      forEachEntry(this.system.A, (i, j, value) => void (squares[j] += (value / units[i]) * (value / units[i])));
      for (let j = 0; j < squares.length; j++) squares[j] = Math.sqrt(squares[j]);
      this.balancedNorms = squares;
    }
    return scaled(this.balancedNorms, maxAbs(eachTimes(y, units)));
  }
}
