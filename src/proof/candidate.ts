/** What a method proposes. Nothing in it is believed until it has been checked on the original data. */
export interface Candidate {
  readonly x: Float64Array;
  /** Where absent, the least l2 correction at `x` is taken. */
  readonly r?: Float64Array;
  /** In the dual cone, with A'y = 0 and b'y > 0, at any scale. Absent where `x` is meant to be feasible. */
  readonly y?: Float64Array;
  /** False where the least distance is only approached; `x` is then a point near it. */
  readonly attained?: boolean;
  /** In place of `y`, where one cone is infeasible at a distance of 0. */
  readonly ray?: RayCertificate;
}

/**
 * `exposing` is a certificate but for `b'y = 0`, so every solution's slack lies on the one ray of the cone that is
 * orthogonal to it. `separating` has `A'z = 0` and `b'z > 0` and is orthogonal to that ray, so none does.
 */
export interface RayCertificate {
  readonly exposing: Float64Array;
  readonly separating: Float64Array;
}
