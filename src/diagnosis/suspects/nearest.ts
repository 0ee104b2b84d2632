// The value nearest to the file's that repairs the model, and a short decimal just beyond it.
import { otherEndOf, termSignOf, withEdit } from '../../core/edit';
import { forEachEntry, fromTriplets } from '../../core/matrix';
import { withInequalities } from '../../core/subsystem';
import { statedValue, type System } from '../../core/system';
import { withOnlyMoving } from '../trials/variants';
import type { Repairs } from './repairs';
import { editAt, type Site } from './sites';

/** The share of its move by which a value may go further, for the sake of fewer digits. */
const OVERSHOOT = { unnoticed: 1e-6, harmless: 0.02 };
/** A value may fall short by this share of its size, so that 28.0000000001 becomes 28. */
const SNAP = 1e-11;

/** Undefined where no value works, or the least move is not known. */
export async function nearestValue(repairs: Repairs, site: Site): Promise<number | undefined> {
  if (site.kind === 'sense') return undefined;
  if (site.kind === 'coefficient') return nearestCoefficient(repairs, site);
  const repair = await repairs.byItself(site.row);
  if (!repair?.isLeast) return undefined;
  const exact = statedValue(repairs.system, site.row, repair.shift);
  return shortBeyond(site.value, exact, repairs.sites.isOneSided(site.row) ? OVERSHOOT.unnoticed : 0);
}

/** A value at `exact` or a little beyond, with as few digits as can be proven to work. */
export async function provenValue(repairs: Repairs, site: Site, exact: number): Promise<number | undefined> {
  const values = [OVERSHOOT.harmless, OVERSHOOT.unnoticed, 0].map((share) => shortBeyond(site.value, exact, share));
  for (const value of new Set([...values, exact])) if (await repairs.prove(site, value)) return value;
  return undefined;
}

function shortBeyond(from: number, exact: number, share: number): number {
  const direction = Math.sign(exact - from);
  const snap = SNAP * Math.max(Math.abs(exact), Math.abs(from));
  const fits = (value: number): boolean => {
    const beyond = direction * (value - exact);
    return value !== from && beyond >= -snap && beyond <= Math.max(snap, share * Math.abs(exact - from));
  };
  // Next to a far larger number that was wrong, the limit itself still deserves three digits.
  const isClose = (value: number): boolean => Math.abs(value - exact) <= Math.max(snap, 0.01 * Math.abs(exact));
  if (fits(0) && isClose(0)) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const near = Number(exact.toPrecision(digits));
    const step = 10 ** (Math.floor(Math.log10(Math.abs(exact))) + 1 - digits);
    const found = [near, Number((near + direction * step).toPrecision(digits))].find((v) => fits(v) && isClose(v));
    if (found !== undefined) return found;
  }
  return exact;
}

/**
 * Changing the entry by d is the same as moving b by `r = -d x`, so the least change is the least `|r / x|`. Dividing
 * all variables by `|x|`, as Charnes and Cooper do, makes that a correction problem for each sign that x can have.
 */
function nearestCoefficient(repairs: Repairs, site: Site): number | undefined {
  const { system, trials, refuter } = repairs;
  const { row, col } = site;
  if (system.discrete || otherEndOf(system, row) !== undefined) return undefined;
  let best: { change: number; x: Float64Array } | undefined;
  for (const sign of [1, -1]) {
    if (sign * refuter.ranges.limit(col, sign > 0 ? 'upper' : 'lower', [row]) <= 0) continue;
    const { status, x, r } = trials.relaxation(withOnlyMoving(dividedBy(system, col, sign), [row]));
    if (status === 'uncorrectable') continue;
    if (status !== 'infeasible' || !x || !r) return undefined;
    const change = -sign * r[row];
    if (!best || Math.abs(change) < Math.abs(best.change))
      best = { change, x: x.map((entry, j) => (j === col ? sign : entry) / x[col]) };
  }
  // Where the divisor is 0, the value is only approached as the variable grows without limit.
  if (!best?.x.every(Number.isFinite)) return undefined;
  const { x } = best;
  const exact = site.value + termSignOf(system, row) * best.change;
  const values = [...[OVERSHOOT.unnoticed, 0].map((share) => shortBeyond(site.value, exact, share)), exact];
  const nearest = values.find((value) => trials.holdsAt(withEdit(system, editAt(site, value)), x));
  if (nearest !== undefined) repairs.keep(row, x);
  return nearest;
}

/** The system in `x / |x[col]|`, whose variable `col` is `1 / |x[col]|` instead: that column and b change places. */
function dividedBy({ A, b, cones }: System, col: number, sign: number): System {
  const [rows, cols, values]: number[][] = [[], [], []];
  const add = (i: number, j: number, value: number): void => void (rows.push(i), cols.push(j), values.push(value));
  const constants = new Float64Array(A.rows);
  forEachEntry(A, (i, j, value) => (j === col ? void (constants[i] = -sign * value) : add(i, j, value)));
  b.forEach((entry, i) => add(i, col, -entry));
  const divided = { A: fromTriplets(A.rows, A.cols, rows, cols, values), b: constants, cones };
  return withInequalities(divided, fromTriplets(1, A.cols, [0], [col], [1]), [0]);
}
