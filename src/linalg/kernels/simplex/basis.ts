// A basis B as `L U`, kept up by Forrest and Tomlin's update. Vectors are indexed by the pivots' positions. An update
// gives its variable a new position after all the others, and leaves the old one with an inverse pivot of 0, which
// cancels its row and its column. So nothing is ever taken out of U or renumbered.
import { filledFloats, Floats } from '../parts/floats';
import { allocate, allocateRecord, Ints } from '../sparse/ints';
import { charge, effort } from './effort';
import { Lines } from './lines';
import { Elimination } from './markowitz';
import { NEGLIGIBLE, SparseVector } from './sparse-vector';

const MOST_UPDATES = 300;

@unmanaged
export class Basis {
  size: i32;
  updates: i32;
  /** How many of its variables were not slacks, when it was factored. */
  columns: i32;
  /** By variable, for the basic ones. */
  positionOf: Ints;

  /** The columns of `[A -I]`. */
  private matrix: Lines;
  private factor: Elimination;
  private lowerByRow: Lines;
  /** Without the updates' columns. */
  private upperByRow: Lines;
  private ones: Floats;
  /** For each update: the combination of rows that takes the new position, and the position that it gives up. */
  private rowEtas: Lines;
  private replaced: Ints;
  private basic: Ints;
  /** What the latest factorisation took, and what the updates have added to the solves since. */
  private factorEffort: f64;
  private updateEffort: f64;

  /** `room` is for the entries of each triangle. */
  static create(matrix: Lines, size: i32, room: i32): Basis {
    const basis = allocateRecord<Basis>();
    basis.size = size;
    basis.matrix = matrix;
    basis.positionOf = allocate(matrix.count);
    basis.factor = Elimination.create(size, size + MOST_UPDATES, room);
    basis.lowerByRow = Lines.create(size, room);
    basis.upperByRow = Lines.create(size, room);
    basis.ones = filledFloats(size, 1);
    basis.rowEtas = Lines.create(MOST_UPDATES, room);
    basis.replaced = allocate(MOST_UPDATES);
    basis.basic = allocate(size);
    return basis;
  }

  newVector(): SparseVector {
    return SparseVector.create(this.size + MOST_UPDATES);
  }

  variableAt(position: i32): i32 {
    return this.factor.variableAt[position];
  }

  rowAt(position: i32): i32 {
    return this.factor.rowAt[position];
  }

  positionOfRow(row: i32): i32 {
    return this.factor.positionOfRow[row];
  }

  /** Whether the updates have cost more than a new factor would, or there is no room for another. */
  isStale(): bool {
    const positions = this.size + this.updates;
    const upper = this.factor.upperByColumn;
    const hasRoom = max(upper.entries, this.rowEtas.entries) + positions <= upper.room;
    return this.updates === MOST_UPDATES || !hasRoom || this.updateEffort > this.factorEffort;
  }

  /** Factors the basis of the variables whose flag is set. See `Elimination.run` for how it fails. */
  refactor(isBasic: Ints, mostEffort: f64): bool {
    const factor = this.factor;
    const size = this.size;
    const before = effort();
    for (let j = 0, count = 0; count < size; j++) {
      this.basic[count] = j;
      count += isBasic[j];
      if (j < this.matrix.count - size) this.columns = count;
    }
    this.updates = this.rowEtas.count = 0;
    if (!factor.run(this.matrix, this.basic, mostEffort)) return false;
    this.lowerByRow.transpose(factor.lowerByColumn, size);
    this.upperByRow.transpose(factor.upperByColumn, size);
    for (let position = 0; position < size; position++) this.positionOf[factor.variableAt[position]] = position;
    charge(this.matrix.count + size);
    this.factorEffort = effort() - before;
    this.updateEffort = 0;
    return !this.isStale();
  }

  /** Adds `factor` times the variable's column to a right-hand side. */
  addColumn(vector: SparseVector, factor: f64, variable: i32): void {
    const matrix = this.matrix;
    const positionOfRow = this.factor.positionOfRow;
    const end = matrix.start[variable + 1];
    for (let at = matrix.start[variable]; at < end; at++) {
      vector.add(positionOfRow[matrix.index[at]], factor * matrix.value[at]);
    }
    charge(2 + end - matrix.start[variable]);
  }

  /** `B x = vector`, in place. With `isEntering`, what `replace` needs of it is kept. */
  solve(vector: SparseVector, isEntering: bool = false): void {
    const factor = this.factor;
    const values = vector.values;
    factor.lowerByColumn.solveForwards(this.ones, vector);
    for (let k = 0; k < this.updates; k++) {
      const combined = this.rowEtas.dot(k, values);
      values[this.replaced[k]] = 0;
      if (abs(combined) > NEGLIGIBLE) vector.add(this.size + k, combined);
    }
    this.chargeUpdates(this.rowEtas.start[this.updates]);
    if (isEntering) {
      vector.list();
      factor.upperByColumn.append(vector, 1);
      factor.upperByColumn.count--;
    }
    factor.upperByColumn.solveBackwards(factor.inversePivots, vector);
  }

  /** `B'y = vector`, in place. With `leaving`, it must be that position's unit vector, which `replace` needs. */
  solveTransposed(vector: SparseVector, leaving: i32 = -1): void {
    const inversePivots = this.factor.inversePivots;
    const upper = this.factor.upperByColumn;
    const values = vector.values;
    const size = this.size;
    this.upperByRow.solveForwards(inversePivots, vector);
    const first = max(size, leaving);
    for (let position = first; position < upper.count; position++) {
      const inverse = inversePivots[position];
      const known = inverse === 0 ? 0 : inverse * (values[position] - upper.dot(position, values));
      values[position] = 0;
      if (abs(known) > NEGLIGIBLE) vector.add(position, known);
    }
    let touched = upper.entries - upper.start[first];
    if (leaving >= 0) {
      vector.list();
      this.rowEtas.count = this.updates;
      this.rowEtas.append(vector, 1 / inversePivots[leaving]);
    }
    for (let k = this.updates - 1; k >= 0; k--) {
      const known = values[size + k];
      values[size + k] = 0;
      vector.marks[(size + k) >> 5] &= ~(1 << (size + k));
      if (known !== 0) touched += this.rowEtas.addTo(vector, known, k);
    }
    this.chargeUpdates(touched);
    this.lowerByRow.solveBackwards(this.ones, vector);
  }

  /** `pivot` is the entering column's solution at the leaving position. */
  replace(leaving: i32, entering: i32, pivot: f64): void {
    const factor = this.factor;
    const position = factor.upperByColumn.count++;
    factor.inversePivots[position] = factor.inversePivots[leaving] / pivot;
    factor.inversePivots[leaving] = 0;
    factor.variableAt[position] = entering;
    this.positionOf[entering] = position;
    this.replaced[this.updates++] = leaving;
  }

  private chargeUpdates(entries: i32): void {
    const touched = entries + 4 * this.updates;
    this.updateEffort += <f64>touched;
    charge(touched);
  }
}
