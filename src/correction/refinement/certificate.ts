// A solver's y has A'y = 0 only to its tolerance, which a large enough x makes up for. Where the system is truly
// infeasible there is a certificate close by whose residual cannot matter, and Newton's method finds it.
import { geometryOf, relativeRoom } from '../../core/cones';
import type { Deadline } from '../../core/deadline';
import { countNonzero, eachTimes, maxAbs } from '../../core/vector';
import type { Prover } from '../../proof/prover';
import { LAST_DIGITS } from '../../proof/tolerances';
import { CertificateProjection } from './projection';

/**
 * Multipliers below such a share of the largest may be only the solver's blur. Where the distance is never attained,
 * the blur is as large as the root of the gap.
 */
const BLUR = { likely: 1e-10, possible: 1e-7, atInfinity: 1e-4 };
/** A multiplier that one round shrinks to this share was on its way to 0. */
const VANISHED = 1e-4;
/** A step that overshoots says that a multiplier is much smaller, but not that it is 0. It keeps this share. */
const AFTER_OVERSHOOT = 0.01;
/** After a round that changed no multiplier by this share, another would do the same. */
const SETTLED = 1e-8;
const MOST_ROUNDS = 8;
/** Of rounds whose equations even extended precision cannot solve: for the first guess, and for later ones. */
const MOST_FAILURES = { first: 1, later: 3 };
/** A certificate on less than this share of the entries of A is refined sooner than the variables are bounded. */
const SMALL_SUPPORT = 0.25;

export interface Refined {
  readonly y: Float64Array;
  /** The share of `b'y` that refining left. What is lost was never there. */
  readonly kept: number;
}

/**
 * Certificates near `y`, ever more refined. Each is valid until the next, and the gate must judge it. `central` is from
 * earlier on the solver's path: its bound is weaker, but it lies well inside the cones, where refining is easy.
 */
export function* refinedCertificates(
  prover: Prover,
  y: Float64Array,
  central: Float64Array | undefined,
  deadline: Deadline,
): Generator<Refined> {
  const likely = withoutBlur(prover, y);
  function* refine(
    source: Float64Array,
    start: Float64Array,
    mostFailures: number,
    usesRanges = true,
  ): Generator<Refined> {
    if (deadline.hasPassed) return;
    const { bound } = prover.boundOf(source);
    const rounds = prover.cancels(start)
      ? [start]
      : projections(prover, start, deadline, mostFailures, usesRanges ? harmlessResiduals(prover, y) : undefined);
    for (const refined of rounds) yield { y: refined, kept: prover.boundOf(refined).bound / bound };
  }
  yield* refine(y, likely.slice(), MOST_FAILURES.first, !hasSmallSupport(prover, y));
  if (central) yield* refine(central, central.slice(), MOST_FAILURES.later);
  for (const start of [y.slice(), ...[BLUR.possible, BLUR.atInfinity].map((share) => withoutBlur(prover, y, share))]) {
    if (countNonzero(start) !== countNonzero(likely)) yield* refine(y, start, MOST_FAILURES.later);
  }
}

/** Where both bounds of a variable have a multiplier, only the difference does any work. */
export function withNettedBounds({ system, table }: Prover, y: Float64Array): Float64Array {
  const { A, b } = system;
  if (A.kind === 'dense') return y;
  const netted = y.slice();
  const earlier = new Int32Array(A.cols).fill(-1);
  for (let row = 0; row < y.length; row++) {
    const at = A.rowStart[row];
    if (!table.isInequality[row] || y[row] === 0 || A.rowStart[row + 1] !== at + 1) continue;
    const other = earlier[A.column[at]];
    earlier[A.column[at]] = row;
    const ratio = other < 0 ? 0 : -A.values[at] / A.values[A.rowStart[other]];
    // Bounds that cross are a conflict in themselves.
    if (!(ratio > 0) || b[row] + ratio * b[other] > 0) continue;
    const excess = netted[other] - ratio * netted[row];
    [netted[other], netted[row]] = excess > 0 ? [excess, 0] : [0, -excess / ratio];
  }
  return netted;
}

export function hasSmallSupport(prover: Prover, y: Float64Array): boolean {
  const { A } = prover.system;
  if (A.kind === 'dense') return true;
  const kept = withoutBlur(prover, y);
  let entries = 0;
  for (let i = 0; i < A.rows; i++) if (kept[i] !== 0) entries += A.rowStart[i + 1] - A.rowStart[i];
  return entries < SMALL_SUPPORT * A.values.length;
}

/** For each column, a residual that the range of its variable makes harmless, even if every column has as much. */
function harmlessResiduals(prover: Prover, y: Float64Array): Float64Array {
  const { lower, upper } = prover.ranges();
  const { squares } = prover.columnSums(y);
  const share = (prover.tolerance * prover.boundOf(y).bound) / lower.length;
  const most = (prover.tolerance * maxAbs(y)) / 100;
  return squares.map((square, j) =>
    Math.min(share / Math.max(Math.abs(lower[j]), Math.abs(upper[j])), most * Math.sqrt(square)),
  );
}

export function withoutBlur(prover: Prover, y: Float64Array, share = BLUR.likely): Float64Array {
  const units = prover.units();
  const least = share * maxAbs(eachTimes(y, units));
  const kept = y.slice();
  for (let i = 0; i < y.length; i++) if (Math.abs(y[i]) * units[i] <= least) kept[i] = 0;
  keepInDualCone(prover, kept, y);
  return kept;
}

/** Changes `y` in place, round after round, as long as multipliers are still on their way to 0. */
export function* projections(
  prover: Prover,
  y: Float64Array,
  deadline: Deadline,
  mostFailures: number,
  harmless?: Float64Array,
): Generator<Float64Array> {
  const { bound } = prover.boundOf(y);
  const projection = new CertificateProjection(prover, y);
  for (let round = 0, failures = 0; round < MOST_ROUNDS && failures < mostFailures && !deadline.hasPassed; round++) {
    const before = y.slice();
    const isSolved = projection.apply(harmless);
    let change = 0;
    for (let i = 0; i < y.length; i++) {
      if (Math.abs(y[i]) < VANISHED * Math.abs(before[i])) y[i] = 0;
      if (before[i] !== 0) change = Math.max(change, Math.abs(y[i] / before[i] - 1));
    }
    keepInDualCone(prover, y, before);
    if (!(prover.boundOf(y).bound > bound / 2)) return;
    yield y;
    const isStuck = !isSolved && (change < 0.5 || round > 0);
    if (isStuck && projection.extendPrecision()) continue;
    if (change < SETTLED) return;
    if (isStuck) failures++;
  }
}

/** Mends negative heads, and shrinks each tail that is too long for its heads. */
function keepInDualCone({ table: { isHead, conic } }: Prover, y: Float64Array, before: Float64Array): void {
  for (let i = 0; i < y.length; i++) if (isHead[i] === 1 && y[i] < 0) y[i] = AFTER_OVERSHOOT * Math.max(0, before[i]);
  for (const block of conic) {
    const room = relativeRoom(block, y);
    if (!(room < -LAST_DIGITS)) continue;
    const share = Math.sqrt((1 + room) / (1 - room));
    for (let i = block.from + geometryOf(block.type).heads; i < block.to; i++) y[i] *= share;
  }
}
