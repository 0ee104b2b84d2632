// The suspects of one infeasible system: the likely slips first, and then the numbers that merely can repair it.
import type { Suspect } from '../../core/suspect';
import { lineOf, rowName, statedValue, type System, variableName } from '../../core/system';
import { movedRows, type Outcome, sizeOf, type Trials } from '../trials';
import { withOnlyMoving } from '../trials/variants';
import { guessesIn } from './candidates';
import { nearestValue, provenValue } from './nearest';
import type { Outline } from './outline';
import { reasonForRepair, reasonForSlip, statedAs } from './reasons';
import { Repairs } from './repairs';
import { keyOf, type Site } from './sites';

/** A guess is a likely slip from these odds on, unless another that works is so many times likelier. */
const LIKELY = { odds: 0.5, behindBest: 30 };
/** Beside a likely slip, a guess is worth listing as an alternative from these odds on. */
const POSSIBLE = 0.15;
/** Beside a likely slip a few alternatives are enough. */
const LISTED = { slips: 5, besideSlips: 3, withoutSlips: 6 };
/**
 * The effort after which no more is begun, in solves of the whole model: once a slip is known, once any repair is, and
 * at all. Small models are given `least`, which nobody waits for.
 */
const BUDGET = {
  afterSlip: { solves: 2, least: 3000 },
  afterRepair: { solves: 6, least: 200_000 },
  slips: { solves: 12, least: 300_000 },
  all: { solves: 40, least: 2_000_000 },
};

/** Changes that differ by less than this share are as good as each other. */
const TIE = 1e-3;

export class SuspectSearch {
  private readonly repairs: Repairs;
  private readonly suspects = new Map<string, Suspect>();
  private readonly started: number;
  private readonly size: number;

  /** `outline` is the whole model's. `system` may have some of its rows set aside. */
  constructor(
    private readonly system: System,
    private readonly outline: Outline,
    private readonly rows: readonly number[],
    private readonly trials: Trials,
    private readonly first: Outcome,
  ) {
    this.repairs = new Repairs(system, trials, first);
    this.started = trials.effort;
    this.size = sizeOf(system);
  }

  async run(): Promise<Suspect[]> {
    await this.findSlips();
    if (this.suspects.size > 0) await this.findRepairs(LISTED.besideSlips, BUDGET.afterSlip);
    else await this.findRepairs(LISTED.withoutSlips, BUDGET.afterRepair);
    return [...this.suspects.values()];
  }

  private async findSlips(): Promise<void> {
    const { repairs, outline, suspects, trials } = this;
    let best = 0;
    for (const guess of guessesIn(this.candidates(), outline, repairs.refuter, POSSIBLE, trials.deadline)) {
      const { site, value, odds } = guess;
      const isLikely = odds >= Math.max(LIKELY.odds, best / LIKELY.behindBest);
      const isWanted = isLikely
        ? suspects.size < LISTED.slips && this.affords(BUDGET.slips)
        : best > 0 && odds > best / 1000 && suspects.size < LISTED.besideSlips && this.affords(BUDGET.afterSlip);
      if (!isWanted) break;
      if (suspects.has(keyOf(site)) || !(await repairs.prove(site, value))) continue;
      const isCheap =
        suspects.size === 0 ||
        this.affords(BUDGET.afterSlip) ||
        (site.kind !== 'coefficient' && repairs.knows(site.row));
      const nearest = isCheap && !trials.deadline.hasPassed ? await nearestValue(repairs, site) : undefined;
      suspects.set(keyOf(site), this.suspectAt(site, value, nearest, reasonForSlip(guess, outline), isLikely));
      best = Math.max(best, odds);
    }
  }

  /** Best first: a certificate bounds each row's change from below, and each solve adds a certificate. */
  private async findRepairs(most: number, budget: Budget): Promise<void> {
    const { repairs, suspects } = this;
    const wanted = most - suspects.size;
    const found: { suspect: Suspect; site: Site; change: number }[] = [];
    let open = this.candidates().filter((row) => !suspects.has(keyOf(repairs.sites.limitOf(row))));
    const tried: number[] = [];
    while (wanted > 0 && (open = open.filter((row) => repairs.mayRepairAlone(row))).length > 0) {
      const isAffordable = this.affords(suspects.size + found.length > 0 ? budget : BUDGET.all);
      const row = isAffordable ? await this.nextRow(open, tried) : open.find((other) => repairs.knows(other));
      if (
        row === undefined ||
        (found.length >= wanted && this.leastChange(row) >= (1 - TIE) * found[wanted - 1].change)
      )
        break;
      open = open.filter((other) => other !== row);
      tried.push(row);
      for (const { site, value, nearest } of await this.repairsIn(row)) {
        const suspect = this.suspectAt(site, value, nearest, reasonForRepair(site, value, this.outline), false);
        found.push({ suspect, site, change: this.relativeChange(site, (nearest ?? value) - site.value) });
      }
      found.sort((a, b) => a.change - b.change);
    }
    for (const { site, suspect } of found.slice(0, Math.max(0, wanted))) suspects.set(keyOf(site), suspect);
  }

  /** Without a certificate to go by, a correction that may move only the untried rows shows which of them matter. */
  private async nextRow(open: readonly number[], tried: readonly number[]): Promise<number | undefined> {
    if (this.repairs.certificates.all.some(({ gap }) => gap > 0)) {
      const changes = open.map((row) => this.leastChange(row));
      return open[changes.reduce((best, change, k) => (change < changes[best] ? k : best), 0)];
    }
    const isFresh = tried.length === 0 && this.first.r;
    const outcome = isFresh ? this.first : await this.trials.correct(withOnlyMoving(this.system, open));
    const moved = movedRows(outcome).filter((row) => open.includes(row));
    return moved.sort((a, b) => Math.abs(outcome.r![b]) - Math.abs(outcome.r![a]))[0];
  }

  /** The row's limit, and the coefficient of its largest term if that would have to change by less. */
  private async repairsIn(row: number): Promise<{ site: Site; value: number; nearest?: number }[]> {
    const { repairs } = this;
    const repair = await repairs.byItself(row);
    if (!repair) return [];
    const limit = repairs.sites.limitOf(row);
    const found = [];
    const value = await provenValue(repairs, limit, statedValue(this.system, row, repair.shift));
    if (value !== undefined) found.push({ site: limit, value, nearest: await nearestValue(repairs, limit) });

    let [site, weight]: [Site | undefined, number] = [undefined, Math.abs(repair.shift)];
    repairs.sites.forEachCoefficient(row, (other) => {
      const term = Math.abs(other.value * repair.x[other.col]);
      if (Math.abs(other.value) !== 1 && term > weight) [site, weight] = [other, term];
    });
    if (
      !site ||
      (limit.value !== 0 && weight <= Math.abs(limit.value)) ||
      this.suspects.has(keyOf(site)) ||
      !this.affords(BUDGET.afterRepair)
    )
      return found;
    const nearest = await nearestValue(repairs, site);
    const proven = nearest === undefined ? undefined : await provenValue(repairs, site, nearest);
    return proven === undefined ? found : [...found, { site, value: proven, nearest }];
  }

  /** The rows that no certificate rules out, those that would have to change least first. */
  private candidates(): number[] {
    const rows = this.rows.filter((row) => this.repairs.mayRepairAlone(row));
    const changes = new Map(rows.map((row) => [row, this.leastChange(row)]));
    return rows.sort((a, b) => changes.get(a)! - changes.get(b)!);
  }

  private leastChange(row: number): number {
    return this.relativeChange(this.repairs.sites.limitOf(row), this.repairs.certificates.nearestShift(row));
  }

  /** Any change to 0 is infinite, so those come after all others, by their size against the row's entries. */
  private relativeChange({ row, value }: Site, change: number): number {
    const AFTER_ALL = 1e9;
    if (value !== 0) return Math.min(AFTER_ALL, Math.abs(change / value));
    return AFTER_ALL * (1 + Math.abs(change) / this.repairs.certificates.rowSizes[row]);
  }

  private affords({ solves, least }: Budget): boolean {
    return !this.trials.deadline.hasPassed && this.trials.effort - this.started < Math.max(least, solves * this.size);
  }

  private suspectAt(site: Site, value: number, nearest: number | undefined, reason: string, likely: boolean): Suspect {
    const { kind, row, col } = site;
    return {
      kind,
      name: rowName(this.system, row),
      row,
      ...(kind === 'coefficient' && { variable: variableName(this.system, col), column: col }),
      line: lineOf(this.system, row),
      from: statedAs(site, site.value),
      to: statedAs(site, value),
      nearest: nearest ?? null,
      reason,
      likely,
    };
  }
}

interface Budget {
  readonly solves: number;
  readonly least: number;
}
