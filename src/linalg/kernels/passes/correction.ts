// The correction that goes with a point; src/proof/correction-at-point.ts says which that is.
// Moves that are noise are dropped where `units` are given. `projects` says that a cone may simply be projected onto.
import { headOf, normIn, tailOf, violationOf, writeResidual } from '../parts/geometry';
import { Flags, Indices, isHard, NewReals, OptionalFlags, OptionalReals, Reals, weightOf } from '../parts/lists';
import { Tolerances } from '../parts/tolerances';

export function findCorrection(
  numbers: Reals,
  start: Indices,
  heads: Flags,
  b: Reals,
  hard: OptionalFlags,
  weights: OptionalReals,
  units: OptionalReals,
  slack: Reals,
  products: Reals,
  proposed: OptionalReals,
  projects: bool,
  r: NewReals,
): void {
  const tolerances = Tolerances.of(numbers);
  const dropped = tolerances.droppedViolation;
  const tidy = units.length > 0;
  for (let k = 0; k < heads.length; k++) {
    const from = start[k];
    const to = start[k + 1];
    const amount = violationOf(slack, from, to, heads[k]);
    if (amount === 0) continue;
    const isSlight = tidy && amount <= tolerances.tolerance + tolerances.droppedRounding * normIn(products, from, to);
    if (isSlight && tolerances.nearlyHolds(b, slack, products, units, from, to, heads[k], dropped)) continue;
    if (to === from + 1 || (projects && isUniform(hard, weights, from, to))) {
      if (!isHard(hard, from)) writeResidual(slack, r, from, to, heads[k]);
      continue;
    }
    for (let i = from; i < to; i++) {
      const move = proposed.length > 0 && !isHard(hard, i) ? proposed[i] : 0;
      r[i] = tidy && abs(move) <= dropped * tolerances.noiseIn(b, products, units, i, i + 1) ? 0 : move;
      slack[i] -= r[i];
    }
    const nearlyHolds = tidy && tolerances.nearlyHolds(b, slack, products, units, from, to, heads[k], dropped);
    mend(hard, from, to, heads[k], slack, r, nearlyHolds);
  }
}

function isUniform(hard: OptionalFlags, weights: OptionalReals, from: i32, to: i32): bool {
  for (let i = from; i < to; i++) if (isHard(hard, i) || weightOf(weights, i) !== weightOf(weights, from)) return false;
  return true;
}

/** Lowers the b of a head that may move until `corrected`, the block's slack under r, is in the cone. */
function mend(
  hard: OptionalFlags,
  from: i32,
  to: i32,
  heads: i32,
  corrected: Reals,
  r: Reals,
  nearlyHolds: bool,
): void {
  const room = headOf(corrected, from, heads) - tailOf(corrected, from, to, heads);
  const last = from + heads - 1;
  const isMoving = r[from] !== 0 || r[last] !== 0;
  if (room >= 0 || (nearlyHolds && !isMoving)) return;
  // A head that moves already is preferred.
  const takesFirst = isMoving ? r[from] !== 0 : !isHard(hard, from);
  const takesLast = isMoving ? r[last] !== 0 : !isHard(hard, last);
  if (takesFirst && takesLast) {
    for (let i = from; i <= last; i++) r[i] += heads === 1 ? room : room * Math.SQRT1_2;
  } else if (takesFirst || takesLast) {
    const chosen = takesFirst ? from : last;
    const other = corrected[from + last - chosen];
    let squares: f64 = 0;
    for (let i = from + 2; i < to; i++) squares += corrected[i] * corrected[i];
    if (other > 0) r[chosen] += corrected[chosen] - squares / (2 * other);
  }
}
