/** Off-diagonal entry `k` joins the nodes `first[k]` and `second[k]`. They differ, and each pair is listed once. */
export interface SymmetricPattern {
  readonly size: number;
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** The sign that each node's pivot should have, 1 or -1. */
  readonly signs: Int8Array;
}

/**
 * A pivot's magnitude is the sum of the absolute values of the terms that formed it. A pivot that is at most
 * `noise` times its magnitude, has the wrong sign or is NaN gets the right sign, and a size of at least
 * `replacement` times its magnitude.
 */
export interface PivotRule {
  readonly noise: number;
  readonly replacement: number;
}

/** `extended` is double-double arithmetic, about 31 digits, for systems too ill-conditioned for doubles. */
export type Precision = 'double' | 'extended';
