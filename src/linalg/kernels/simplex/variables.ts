import { allocateFloats, Floats, zeroFloats } from '../parts/floats';
import { larger } from '../parts/simd';
import { allocate, allocateRecord, Ints, zeros } from '../sparse/ints';
import { Limits, Program } from './program';

/**
 * Where a variable lies on its cost, which is piecewise linear. A basic one is on a straight piece. The others are at a
 * corner, or else `Between` with a reduced cost of 0.
 */
export const enum Piece {
  Below,
  AtLower,
  Between,
  AtUpper,
  Above,
}

/** The state of the simplex method, by variable. */
@unmanaged
export class Variables {
  count: i32;
  lower: Limits;
  upper: Limits;
  piece: Ints;
  isBasic: Ints;
  value: Floats;
  /** What rounding may have added to a value. */
  rounding: Floats;
  /** It is only ever updated, so what rounding adds to it acts as one more perturbation of the cost. */
  reducedCost: Floats;
  /** Of a basic variable: the ends of its piece, widened by the tolerance. Of any other: those of its reduced cost. */
  least: Floats;
  most: Floats;

  /** The slacks are basic, and every other variable is as near to 0 as it can be. */
  static create(program: Program): Variables {
    const made = allocateRecord<Variables>();
    const count = (made.count = program.byColumn.count);
    made.lower = program.lower;
    made.upper = program.upper;
    made.piece = allocate(count);
    made.isBasic = zeros(count);
    made.value = zeroFloats(count);
    made.rounding = zeroFloats(count);
    made.reducedCost = zeroFloats(count);
    made.least = allocateFloats(count);
    made.most = allocateFloats(count);
    for (let j = 0; j < count; j++) {
      if (j >= program.source.cols) made.enter(j, Piece.Between);
      else
        made.rest(
          j,
          made.lower.value[j] >= 0 ? Piece.AtLower : made.upper.value[j] <= 0 ? Piece.AtUpper : Piece.Between,
        );
    }
    return made;
  }

  /** Makes it basic. */
  enter(j: i32, piece: Piece): void {
    const from = piece === Piece.Above ? this.upper : this.lower;
    const to = piece === Piece.Below ? this.lower : this.upper;
    this.piece[j] = piece;
    this.isBasic[j] = 1;
    this.reducedCost[j] = this.reducedCostOn(j, piece);
    this.least[j] = piece === Piece.Below ? -Infinity : from.value[j] - from.tolerance[j] - this.rounding[j];
    this.most[j] = piece === Piece.Above ? Infinity : to.value[j] + to.tolerance[j] + this.rounding[j];
  }

  /** Makes it nonbasic, and puts it there. */
  rest(j: i32, piece: Piece): void {
    const isFixed = this.lower.value[j] === this.upper.value[j];
    this.piece[j] = piece;
    this.isBasic[j] = 0;
    this.value[j] = piece === Piece.Between ? 0 : this.limitAt(piece).value[j];
    this.least[j] = isFixed || piece === Piece.AtUpper ? -this.upper.price[j] : 0;
    this.most[j] = isFixed || piece === Piece.AtLower ? this.lower.price[j] : 0;
  }

  limitAt(corner: Piece): Limits {
    return corner === Piece.AtLower ? this.lower : this.upper;
  }

  /** Minus the cost's slope. */
  reducedCostOn(j: i32, piece: Piece): f64 {
    return piece === Piece.Below ? this.lower.price[j] : piece === Piece.Above ? -this.upper.price[j] : 0;
  }

  /** Of a basic variable: how far it has left its piece, if it is positive. */
  excess(j: i32): f64 {
    return larger(this.least[j] - this.value[j], this.value[j] - this.most[j]);
  }
}
