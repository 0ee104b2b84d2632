import { norm2 } from '../vector';
import { type Block, type Cone, geometryOf, projectionResidual, violation } from './blocks';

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
  private readonly conicIndices: number[] = [];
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

  /** A new object at each call. */
  at(k: number): Block {
    return { type: this.cones[this.coneOf[k]].type, from: this.start[k], to: this.start[k + 1], cone: this.coneOf[k] };
  }

  /** The norm of each block of `v`. */
  sizes(v: Float64Array): Float64Array {
    return this.withConic(linearSizes(v, this.start), ({ from, to }) => norm2(v, from, to));
  }

  /** Of each block. */
  violations(v: Float64Array, side: Side = 'cone'): Float64Array {
    const amounts = linearViolations(v, this.start, this.isInequality, side === 'cone');
    return this.withConic(amounts, (block) => (constrains(block, side) ? violation(block, v) : 0));
  }

  /** `v - P(v)`, where P projects onto the cone. */
  projectionResidual(v: Float64Array, side: Side = 'cone'): Float64Array {
    const residual = linearResiduals(v, this.isInequality, side === 'cone');
    for (const block of this.conic) if (constrains(block, side)) projectionResidual(block, v, residual);
    return residual;
  }

  private withConic(byBlock: Float64Array, valueOf: (block: Block) => number): Float64Array {
    const { conic, conicIndices } = this;
    for (let k = 0; k < conic.length; k++) byBlock[conicIndices[k]] = valueOf(conic[k]);
    return byBlock;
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
      else {
        this.conic.push({ type, from, to: end, cone });
        this.conicIndices.push(count);
      }
      coneOf[count] = cone;
      start[++count] = from + step;
    }
    return count;
  }
}

function constrains({ type }: Block, side: Side): boolean {
  return side === 'cone' || geometryOf(type).isSelfDual;
}

// These three take every block for a linear row, as nearly all are. The caller then overwrites the cones' values.

function linearSizes(v: Float64Array, start: Int32Array): Float64Array {
  const sizes = new Float64Array(start.length - 1);
  for (let k = 0; k < sizes.length; k++) sizes[k] = Math.abs(v[start[k]]);
  return sizes;
}

function linearViolations(
  v: Float64Array,
  start: Int32Array,
  isInequality: Uint8Array,
  equalitiesCount: boolean,
): Float64Array {
  const amounts = new Float64Array(start.length - 1);
  for (let k = 0; k < amounts.length; k++) {
    const value = v[start[k]];
    const size = Math.abs(value);
    if (isInequality[start[k]] === 1 ? !(value >= 0) : equalitiesCount) amounts[k] = size;
  }
  return amounts;
}

function linearResiduals(v: Float64Array, isInequality: Uint8Array, equalitiesCount: boolean): Float64Array {
  const residual = new Float64Array(v.length);
  for (let i = 0; i < v.length; i++) {
    const value = v[i];
    if (isInequality[i] === 1 ? !(value >= 0) : equalitiesCount) residual[i] = value;
  }
  return residual;
}
