import { norm2 } from '../vector';
import { type Block, type Cone, type ConeType, geometryOf } from './blocks';
import type { ConeGeometry } from './geometry';

/** The dual cone is the cone itself, but for equalities, where it is the whole space. */
export type Side = 'cone' | 'dual';

/**
 * A system's blocks by number, and their geometry a whole vector at a time. A list of `Block` has an object for each
 * linear row, which a pass over millions of them, or the first pass in a new process, cannot afford.
 */
export class BlockTable {
  readonly count: number;
  /** Block k has the rows from `start[k]` up to `start[k + 1]`. */
  readonly start: Int32Array;
  /** 1 for each row that is an inequality, and for each that is that or the head of a cone. */
  readonly isInequality: Uint8Array;
  readonly isHead: Uint8Array;
  /** The blocks that are not linear. */
  readonly conic: Block[] = [];
  private readonly coneOf: Int32Array;

  constructor(private readonly cones: readonly Cone[]) {
    const rows = cones.reduce((sum, { size }) => sum + size, 0);
    [this.start, this.coneOf] = [new Int32Array(rows + 1), new Int32Array(rows)];
    [this.isInequality, this.isHead] = [new Uint8Array(rows), new Uint8Array(rows)];
    let count = 0;
    for (let cone = 0; cone < cones.length; cone++) count = this.addCone(cone, count);
    this.count = count;
    this.start = this.start.subarray(0, count + 1);
  }

  typeOf(k: number): ConeType {
    return this.cones[this.coneOf[k]].type;
  }

  /** A new object at each call. */
  at(k: number): Block {
    return { type: this.typeOf(k), from: this.start[k], to: this.start[k + 1], cone: this.coneOf[k] };
  }

  /** The norm of each block of `v`. */
  sizes(v: Float64Array): Float64Array {
    const { start } = this;
    const sizes = new Float64Array(this.count);
    for (let k = 0; k < sizes.length; k++) sizes[k] = norm2(v, start[k], start[k + 1]);
    return sizes;
  }

  /** Of each block. */
  violations(v: Float64Array, side: Side = 'cone'): Float64Array {
    const { start } = this;
    const amounts = new Float64Array(this.count);
    for (let k = 0; k < amounts.length; k++)
      amounts[k] = this.geometryAt(k, side)?.violation(v, start[k], start[k + 1]) ?? 0;
    return amounts;
  }

  /** `v - P(v)`, where P projects onto the cone. */
  projectionResidual(v: Float64Array, side: Side = 'cone'): Float64Array {
    const { start, count } = this;
    const residual = new Float64Array(v.length);
    for (let k = 0; k < count; k++) this.geometryAt(k, side)?.projectionResidual(v, residual, start[k], start[k + 1]);
    return residual;
  }

  private geometryAt(k: number, side: Side): ConeGeometry | undefined {
    const geometry = geometryOf(this.typeOf(k));
    return side === 'cone' || geometry.isSelfDual ? geometry : undefined;
  }

  /** Its blocks come after the first `count`. Returns the new count. */
  private addCone(cone: number, count: number): number {
    const { start, coneOf, isHead, isInequality } = this;
    const { type, size } = this.cones[cone];
    const { isLinear, heads } = geometryOf(type);
    const step = isLinear ? 1 : size;
    for (let from = start[count], end = from + size; from < end; from += step) {
      for (let head = 0; head < heads; head++) isHead[from + head] = 1;
      if (isLinear) isInequality[from] = heads;
      else this.conic.push({ type, from, to: end, cone });
      coneOf[count] = cone;
      start[++count] = from + step;
    }
    return count;
  }
}
