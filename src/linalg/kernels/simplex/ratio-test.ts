// The long-step ratio test, with Harris's tolerance. Along the step the dual objective is concave and piecewise linear.
// Its slope falls where a variable flips to its other limit, and ends where one can only go on by entering the basis.
import { allocateFloats, Floats } from '../parts/floats';
import { allocate, allocateRecord, Ints } from '../sparse/ints';
import { charge } from './effort';
import { SparseVector } from './sparse-vector';
import { Piece, Variables } from './variables';

const LEAST_PIVOT: f64 = 1e-9;
/** A shorter step is preferred to a pivot that is less than this share of the largest on the way, or of 1. */
const GOOD_PIVOT: f64 = 0.1;

@unmanaged
class Breakpoint {
  /** The step that reaches it, and that which passes it by the tolerance. */
  step: f64;
  relaxedStep: f64;
  pivot: f64;
  /** Of the slope. */
  fall: f64;
  variable: i32;
  /** Where the variable would enter. */
  piece: Piece;
}

@unmanaged
export class RatioTest {
  /** How far a reduced cost may pass its limit. */
  tolerance: f64;
  /** The findings: the variable that enters and where, the step, and the number of flips before it. */
  entering: i32;
  piece: Piece;
  step: f64;
  flips: i32;

  private variables: Variables;
  private records: Floats;
  /** The breakpoints' addresses: first those that are passed, group by group. */
  private order: Ints;
  private count: i32;
  /** No step can be longer. */
  private reach: f64;

  static create(variables: Variables): RatioTest {
    const test = allocateRecord<RatioTest>();
    test.variables = variables;
    test.records = allocateFloats((2 * variables.count * <i32>offsetof<Breakpoint>()) / 8);
    test.order = allocate(2 * variables.count);
    return test;
  }

  flipped(k: i32): i32 {
    return this.at(k).variable;
  }

  /** Each reduced cost changes at `sign` times its entry of `row`. Returns false where nothing ends the step. */
  run(row: SparseVector, sign: f64, slope: f64): bool {
    this.collect(row, sign, slope);
    let chosen: Breakpoint | null = null;
    let largest: f64 = 0;
    for (let first = 0; first < this.count && slope > 0;) {
      const end = this.nextGroup(first);
      let best = this.at(first);
      for (let k = first; k < end; k++) {
        slope -= this.at(k).fall;
        if (this.at(k).pivot > best.pivot) best = this.at(k);
      }
      largest = max(largest, best.pivot);
      if (best.pivot >= GOOD_PIVOT * min(1, largest)) {
        chosen = best;
        this.flips = first;
      }
      first = end;
    }
    if (slope > 0 || chosen === null) return false;
    this.entering = chosen.variable;
    this.piece = chosen.piece;
    this.step = max(0, chosen.step);
    return true;
  }

  private at(k: i32): Breakpoint {
    return changetype<Breakpoint>(this.order[k]);
  }

  private collect(row: SparseVector, sign: f64, slope: f64): void {
    const variables = this.variables;
    const isBasic = variables.isBasic;
    const reducedCost = variables.reducedCost;
    const indices = row.indices;
    const values = row.values;
    this.count = 0;
    this.reach = Infinity;
    for (let k = 0, count = row.count; k < count; k++) {
      const j = indices[k];
      const rate = sign * values[j];
      const pivot = abs(rate);
      const limit = rate > 0 ? variables.most[j] : variables.least[j];
      const distance = rate > 0 ? limit - reducedCost[j] : reducedCost[j] - limit;
      if (!(distance < this.reach * pivot) || pivot < LEAST_PIVOT || isBasic[j]) continue;
      const outside = rate > 0 ? Piece.Below : Piece.Above;
      if (limit !== 0) {
        this.add(j, outside, distance, pivot, Infinity, slope);
        continue;
      }
      const range =
        variables.piece[j] === Piece.Between ? Infinity : variables.upper.value[j] - variables.lower.value[j];
      this.add(j, Piece.Between, distance, pivot, pivot * range, slope);
      const further = distance + abs(variables.reducedCostOn(j, outside));
      if (further < this.reach * pivot) this.add(j, outside, further, pivot, Infinity, slope);
    }
    charge(2 * row.count + 4 * this.count);
  }

  private add(variable: i32, piece: Piece, distance: f64, pivot: f64, fall: f64, slope: f64): void {
    const point = changetype<Breakpoint>(changetype<usize>(this.records) + <usize>this.count * offsetof<Breakpoint>());
    point.step = distance / pivot;
    point.relaxedStep = max(0, distance + this.tolerance) / pivot;
    point.pivot = pivot;
    point.fall = fall;
    point.variable = variable;
    point.piece = piece;
    this.order[this.count++] = changetype<i32>(point);
    if (fall >= slope && point.relaxedStep < this.reach) this.reach = point.relaxedStep;
  }

  /** Moves the breakpoints that the tolerance cannot tell from the nearest to `first`, and returns where they end. */
  private nextGroup(first: i32): i32 {
    const order = this.order;
    let bound = Infinity;
    for (let k = first; k < this.count;) {
      const point = this.at(k);
      if (point.step > this.reach) order[k] = order[--this.count];
      else {
        if (point.relaxedStep < bound) bound = point.relaxedStep;
        k++;
      }
    }
    let end = first;
    for (let k = first; k < this.count; k++) {
      if (this.at(k).step > bound) continue;
      const other = order[end];
      order[end++] = order[k];
      order[k] = other;
    }
    charge(2 * (this.count - first));
    return end;
  }
}
