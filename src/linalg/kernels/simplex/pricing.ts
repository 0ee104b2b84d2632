import { filledFloats, Floats, zeroFloats } from '../parts/floats';
import { larger } from '../parts/simd';
import { allocate, allocateRecord, Ints, zeros } from '../sparse/ints';
import { Basis } from './basis';
import { charge } from './effort';
import { SparseVector } from './sparse-vector';

/** A choice looks at so many candidates, or at as many as add this share to a step's effort. */
const LEAST_SCAN: f64 = 100;
const SCAN_SHARE: f64 = 0.25;
/** With more steps than this for each column in the basis, they are undoing each other, and exact weights pay. */
const WANDERING: f64 = 1.5;
const LEAST_WEIGHT: f64 = 1e-4;

/** Chooses the variable to leave the basis: by Devex at first, and by steepest edge once the way proves long. */
@unmanaged
export class Pricing {
  /** Of the candidates. A few may be back on their pieces. */
  count: i32;
  /** By variable: the squared norm of its row in the inverse of the basis, or a guess at that. */
  private weights: Floats;
  private isExact: bool;
  /** The squared excess over the weight, or 0. */
  private merits: Floats;
  private candidates: Ints;
  private isCandidate: Ints;
  private cursor: i32;

  static create(variables: i32): Pricing {
    const pricing = allocateRecord<Pricing>();
    pricing.weights = filledFloats(variables, 1);
    pricing.merits = zeroFloats(variables);
    pricing.candidates = allocate(variables + 1);
    pricing.isCandidate = zeros(variables);
    return pricing;
  }

  /** Call it after a change to the variable's value or weight. It has no branch, since none could be foreseen. */
  @inline
  note(variable: i32, excess: f64): void {
    const positive = larger(0, excess);
    const isNew = i32(excess > 0) & ~this.isCandidate[variable];
    this.merits[variable] = (positive * positive) / this.weights[variable];
    this.isCandidate[variable] |= isNew;
    this.candidates[this.count] = variable;
    this.count += isNew;
  }

  /** -1 where every basic variable is on its piece. `stepEffort` is what a step takes of late. */
  choose(stepEffort: f64): i32 {
    const merits = this.merits;
    const candidates = this.candidates;
    let count = this.count;
    let at = this.cursor;
    let best = -1;
    let record: f64 = 0;
    const scan = <i32>min(<f64>count, max(LEAST_SCAN, SCAN_SHARE * stepEffort));
    for (let seen = 0; seen < min(scan, count);) {
      if (at >= count) at = 0;
      const variable = candidates[at];
      const merit = merits[variable];
      if (merit === 0) {
        this.isCandidate[variable] = 0;
        candidates[at] = candidates[--count];
        continue;
      }
      if (!(merit <= record)) {
        record = merit;
        best = variable;
      }
      at++;
      seen++;
    }
    this.count = count;
    this.cursor = at;
    charge(scan);
    return best;
  }

  /** Call it on a fresh factor. */
  review(basis: Basis, work: SparseVector, steps: i32): void {
    if (this.isExact || steps === 0 || <f64>steps <= WANDERING * <f64>basis.columns) return;
    this.isExact = true;
    for (let position = 0; position < basis.size; position++) {
      work.clear().add(position, 1);
      basis.solveTransposed(work);
      this.weights[basis.variableAt(position)] = work.squaredNorm();
    }
  }

  /** Forrest and Goldfarb's recurrences, before the basis changes. It uses up `inverseRow`. */
  updateWeights(basis: Basis, inverseRow: SparseVector, column: SparseVector, entering: i32, pivot: f64): void {
    const weights = this.weights;
    const isExact = this.isExact;
    const weight = inverseRow.squaredNorm();
    if (isExact) basis.solve(inverseRow);
    const products = inverseRow.values;
    const inverse = 1 / pivot;
    for (let k = 0, count = column.count; k < count; k++) {
      const position = column.indices[k];
      const variable = basis.variableAt(position);
      const ratio = column.values[position] * inverse;
      const before = weights[variable];
      const updated = isExact ? before + ratio * (ratio * weight - 2 * products[position]) : ratio * ratio * weight;
      const least = isExact ? LEAST_WEIGHT : before;
      weights[variable] = larger(least, updated);
    }
    weights[entering] = max(LEAST_WEIGHT, weight * inverse * inverse);
    charge(2 * column.count);
  }
}
