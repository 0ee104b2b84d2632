// The gate for systems with discrete conditions. A point is checked here on the original data, like any other. That
// no smaller change will do is a search's word, and a verdict that rests on it says so.
import { type Discrete, idleRows, type Semicontinuous, type SosSet } from '../core/discrete';
import type { Norm } from '../core/options';
import type { Evidence, ProofCheck, Status } from '../core/result';
import { maxAbs } from '../core/vector';
import { weightedNorm } from '../linalg/norms';
import { difference } from '../linalg/vector';
import { holds, type Point } from './checks';
import { correctionAt } from './correction-at-point';
import type { Prover } from './prover';
import { LEAST_SEARCH_BOUND, SEARCH_GAP, SOLVER_FEASIBILITY } from './tolerances';
import { judgeFeasible } from './verdict';

declare const checked: unique symbol;

/** A point that meets the discrete conditions exactly, with the correction that it needs. Only this file makes one. */
export interface CheckedPoint {
  readonly [checked]: true;
  /** An indicator's row that does not count has a slack of 0. */
  readonly point: Point;
  readonly r: Float64Array;
  /** 0 where the point shows the system feasible. */
  readonly distance: number;
  readonly proof: ProofCheck[];
  /** False where it is feasible only at the edge of the tolerance. */
  readonly firm: boolean;
}

export function isInRange({ variable, lower, upper = Infinity }: Semicontinuous, x: Float64Array): boolean {
  return x[variable] === 0 || (x[variable] >= lower && x[variable] <= upper);
}

export function isOrdered({ type, variables }: SosSet, x: Float64Array): boolean {
  return variables.findLastIndex((j) => x[j] !== 0) - variables.findIndex((j) => x[j] !== 0) < type;
}

function meetsConditions({ integer, semicontinuous, sos }: Discrete, x: Float64Array): boolean {
  return (
    integer.every((j) => Number.isInteger(x[j])) &&
    semicontinuous.every((range) => isInRange(range, x)) &&
    sos.every((set) => isOrdered(set, x))
  );
}

export function pointUnderIndicators(prover: Prover, x: Float64Array): Point {
  const point = prover.pointAt(x);
  for (const row of idleRows(prover.system.discrete, x)) point.slack[row] = point.products[row] = 0;
  return point;
}

/** `proposed` matters only for cones whose least move at a point has no closed form. */
export function judgePoint(
  prover: Prover,
  norm: Norm,
  x: Float64Array,
  proposed?: Float64Array,
): CheckedPoint | undefined {
  const { system } = prover;
  if (x.length !== system.A.cols || (system.discrete && !meetsConditions(system.discrete, x))) return undefined;
  const point = pointUnderIndicators(prover, x);
  const feasible = judgeFeasible(prover, point);
  if (feasible) {
    const { proof, firm } = feasible;
    return pass({ point, r: new Float64Array(system.b.length), distance: 0, proof, firm });
  }
  const r = correctionAt(prover, norm, point, proposed, true);
  const distance = weightedNorm(system, norm, r);
  const proof = [prover.checkPoint(point, r)];
  // The corrected file has to be found feasible in its turn.
  const isSettled = judgeFeasible(prover, { ...point, slack: difference(point.slack, r) })?.firm;
  return distance > 0 && holds(proof) && isSettled ? pass({ point, r, distance, proof, firm: true }) : undefined;
}

function pass(point: Omit<CheckedPoint, typeof checked>): CheckedPoint {
  return point as CheckedPoint;
}

/** Whether a solver might see it the other way. With integers, solvers allow ten times their usual violation. */
export function isPointAtEdge({ tolerance }: Prover, { firm, distance, r }: CheckedPoint): boolean {
  return !firm || (distance > 0 && maxAbs(r) <= 10 * SOLVER_FEASIBILITY * tolerance);
}

/** What a search's bound on a size shows, in the search's own units. */
export function boundShownBy(objective: number): number {
  return objective >= LEAST_SEARCH_BOUND ? objective : 0;
}

/** What is known at some moment of a search. */
export interface Findings {
  readonly best: CheckedPoint | undefined;
  /** No correction is smaller. Infinity where there is none at all. */
  readonly lower: number;
  /** Whether the system as it stands was shown to have no point, which says nothing of the distance. */
  readonly isRefuted: boolean;
}

export interface SearchVerdict {
  readonly status: Status;
  readonly evidence: Evidence | null;
  readonly optimal: boolean;
}

/** A correction in hand does not make a model infeasible: until that has been shown, it is undecided. */
export function judgeSearch({ best, lower, isRefuted }: Findings): SearchVerdict {
  if (best?.distance === 0) return { status: 'feasible', evidence: null, optimal: true };
  if (!best && lower === Infinity) return { status: 'uncorrectable', evidence: 'search', optimal: true };
  if (!best || !(isRefuted || lower > 0)) return { status: 'undecided', evidence: null, optimal: false };
  return { status: 'infeasible', evidence: 'search', optimal: lower >= (1 - SEARCH_GAP) * best.distance };
}
