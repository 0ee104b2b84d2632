// Tests single edits on one infeasible system. Each solve leaves a point or a certificate, and those answer most later
// questions without another.
import { violation } from '../../core/cones';
import { otherEndOf, withEdit } from '../../core/edit';
import { forEachInRow } from '../../core/matrix';
import type { System } from '../../core/system';
import { maxAbs } from '../../core/vector';
import { movedRows, type Outcome, type Trials } from '../trials';
import { withOnlyMoving } from '../trials/variants';
import { Certificates } from '../trials/certificates';
import type { Hint } from '../trials/neighbourhood';
import { Refuter } from './refuter';
import { editAt, type Site, Sites } from './sites';

/** A row that repairs the model with no other moving. */
export interface LoneRepair {
  /** Of its b. */
  readonly shift: number;
  readonly x: Float64Array;
  readonly isLeast: boolean;
}

/** A block that misses by more than this share of its terms is not worth showing to the gate. */
const CLEAR_MISS = 1e-6;

export class Repairs {
  readonly sites: Sites;
  readonly certificates: Certificates;
  readonly refuter: Refuter;
  private readonly alone = new Map<number, LoneRepair | undefined>();
  /** For a row, points at which every other holds. */
  private readonly points = new Map<number, Float64Array[]>();
  /** The point at which the fewest rows fail. */
  private base: Float64Array | undefined;

  /** `first` is a correction of the system. */
  constructor(
    readonly system: System,
    readonly trials: Trials,
    first: Outcome,
  ) {
    this.sites = new Sites(system);
    this.certificates = new Certificates(system);
    this.refuter = new Refuter(this.sites, this.certificates);
    this.certificates.add(first.y);
    this.base = first.x;
    const moved = movedRows(first);
    if (moved.length === 1) this.record(moved[0], first);
  }

  /** Whether `byItself` needs no solve for this row. */
  knows(row: number): boolean {
    return this.alone.has(row);
  }

  mayRepairAlone(row: number): boolean {
    return this.alone.has(row) ? this.alone.get(row) !== undefined : this.certificates.nearestShift(row) < Infinity;
  }

  /** The least move of the row's b that repairs the model, if any does. */
  async byItself(row: number): Promise<LoneRepair | undefined> {
    if (this.alone.has(row) || !this.mayRepairAlone(row)) return this.alone.get(row);
    const hint = this.hintAt(row, this.certificates.tightestFor(row));
    const outcome = await this.trials.correct(withOnlyMoving(this.system, [row]), 'l1', hint);
    this.certificates.add(outcome.y);
    return this.record(row, outcome);
  }

  /** A point of the edited system that the gate has checked, if one is found. */
  async prove(site: Site, value: number): Promise<Float64Array | undefined> {
    const { row, kind } = site;
    const isHopeless = !this.mayRepairAlone(row) || this.refuter.refutes(site, value);
    // A point in hand outranks a certificate, which is only as sharp as the solver was.
    if (isHopeless && !this.points.has(row)) return undefined;
    const edited = withEdit(this.system, editAt(site, value));
    const known = this.knownPoint(edited, row);
    if (known || isHopeless) return known;

    if (kind !== 'coefficient' && (kind === 'sense' || this.sites.isOneSided(row)) && !this.knows(row)) {
      await this.byItself(row);
      return this.prove(site, value);
    }
    const ends = [row, otherEndOf(this.system, row) ?? row];
    const outcome = await this.trials.test(withOnlyMoving(edited, ends), this.hintAt(row));
    // A certificate of the edited system is one of the original, unless the edit changed a row of A that it uses.
    if (kind === 'rhs' || kind === 'bound' || outcome.status === 'uncorrectable') this.certificates.add(outcome.y);
    if (outcome.x) this.keep(row, outcome.x);
    return outcome.status === 'feasible' ? outcome.x : undefined;
  }

  /** One of the points in hand, if the gate accepts it for the system, which differs from ours in that row. */
  private knownPoint(edited: System, row: number): Float64Array | undefined {
    return this.points.get(row)?.find((x) => this.mayHold(edited, row, x) && this.trials.holdsAt(edited, x));
  }

  keep(row: number, x: Float64Array): void {
    this.base = x;
    this.points.set(row, [x, ...(this.points.get(row) ?? [])]);
  }

  /** `outcome` is a correction that moves this row alone. */
  record(row: number, outcome: Outcome): LoneRepair | undefined {
    const { status, x, r, isLeast = false } = outcome;
    const repair = status === 'infeasible' && x && r ? { shift: r[row], x, isLeast } : undefined;
    if (repair) this.keep(row, repair.x);
    this.alone.set(row, repair);
    return repair;
  }

  private hintAt(row: number, y?: Float64Array): Hint | undefined {
    return this.base && { x: this.base, rows: [row], y };
  }

  /** A look at the edited block alone. An edit of a sense leaves the row in another cone, and is left to the gate. */
  private mayHold({ A, b, cones }: System, row: number, x: Float64Array): boolean {
    if (cones !== this.system.cones) return true;
    const { type, from, to, cone } = this.sites.blockOf(row);
    const slack = b.slice(from, to).map((entry) => -entry);
    let size = maxAbs(slack);
    for (let i = from; i < to; i++)
      forEachInRow(A, i, (j, entry) => void ((slack[i - from] += entry * x[j]), (size += Math.abs(entry * x[j]))));
    return violation({ type, from: 0, to: to - from, cone }, slack) <= CLEAR_MISS * (1 + size);
  }
}
