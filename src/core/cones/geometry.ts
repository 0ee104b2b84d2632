/** A block seen as a plain second-order cone: it holds when `head >= tail`. */
export interface HeadAndTail {
  readonly head: number;
  readonly tail: number;
}

/** All that the checker and the methods know of a cone. A block is the entries `from` up to but not including `to`. */
export interface ConeGeometry {
  /** Whether each row is a constraint of its own. */
  readonly isLinear: boolean;
  /** Whether the dual cone is the cone itself. If not, it is the whole space. */
  readonly isSelfDual: boolean;
  /** So many leading rows can only give the block more room by growing. */
  readonly heads: number;
  headAndTail(v: ArrayLike<number>, from: number, to: number): HeadAndTail;
  /** How far the head would have to rise for the block to hold. */
  violation(v: ArrayLike<number>, from: number, to: number): number;
  /** Writes `v - P(v)` to `out`, where P projects onto the cone: the least l2 correction at a fixed x. */
  projectionResidual(v: Float64Array, out: Float64Array, from: number, to: number): void;
  /** Moves the block along the cone's axis, so that its room grows by `amount`. */
  addRoom(v: Float64Array, from: number, amount: number): void;
}
