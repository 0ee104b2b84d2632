// Looks for the best constraint to add to some others. The certificates so far bound each choice's distance from below,
// so the most promising is tried first, and its own certificate rules out more.
import type { Block } from '../../core/cones';
import type { Allowance, Trials } from '../trials';
import { softRowsOf } from '../trials/variants';
import type { Incumbent } from './incumbent';

const ALLOWED: Allowance = { solves: 10, least: 200_000 };
/** A distance must be lower by this share to be worth a solve. */
const GAIN = 1e-4;

export class Exchange {
  private readonly tried = new Set<string>();

  constructor(
    private readonly incumbent: Incumbent,
    private readonly trials: Trials,
  ) {}

  /** One wrong number is the common case, and then one constraint is enough. */
  async findSingle(): Promise<void> {
    const affords = this.trials.budget(ALLOWED, this.incumbent.system);
    while (!this.incumbent.isProven && affords() && (await this.tryBestWith([], Infinity)));
  }

  /** Covers of one size can differ much in distance. Swaps one member at a time while that lowers it. */
  async lowerDistance(): Promise<void> {
    const { incumbent } = this;
    const affords = this.trials.budget(ALLOWED, this.incumbent.system);
    if (incumbent.best === incumbent.least && incumbent.least.optimal) return;
    for (let k = 0, quiet = 0; quiet < incumbent.cover.length && affords(); k++) {
      const others = incumbent.cover.toSpliced(k % incumbent.cover.length, 1);
      quiet = (await this.tryBestWith(others, (1 - GAIN) * incumbent.best.distance!)) ? 0 : quiet + 1;
    }
  }

  /** Returns false where no untried constraint can bring the distance below `limit`. */
  private async tryBestWith(others: readonly Block[], limit: number): Promise<boolean> {
    const { system, movable, certificates, least, cover } = this.incumbent;
    const keyOf = (blocks: readonly Block[]): string =>
      Int32Array.from(blocks, ({ from }) => from)
        .sort()
        .join();
    this.tried.add(keyOf(cover));
    const rows = softRowsOf(system, others);
    const unmet = certificates.unmetBy(rows);
    let best: Block[] | undefined;
    for (const block of movable) {
      const own = softRowsOf(system, [block]);
      if (others.includes(block) || !unmet.every(({ y }) => own.some((row) => y[row] !== 0))) continue;
      const bound = certificates.leastDistance([...rows, ...own], least.norm);
      if (bound < limit && !this.tried.has(keyOf([...others, block]))) [best, limit] = [[...others, block], bound];
    }
    if (!best) return false;
    this.tried.add(keyOf(best));
    await this.incumbent.offer(best);
    return true;
  }
}
