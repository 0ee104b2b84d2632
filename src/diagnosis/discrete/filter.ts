import type { Deadline } from '../../core/deadline';
import type { Conflict } from '../../core/result';
import type { System } from '../../core/system';
import { pick } from '../../core/vector';
import { findPoint, type PointSearch } from '../../correction/integer';
import { spread } from '../../linalg/vector';
import { judgePoint } from '../../proof/discrete';
import { Prover } from '../../proof/prover';
import { type Constraint, systemOf } from './constraints';
import { Rotation, type Witness } from './rotation';

/** At first a test may take this many times as long as refuting the whole did, and at least these seconds. */
const PATIENCE = { factor: 3, seconds: 0.5, growth: 4 };

/** A deletion filter that drops members in batches, which grow while they succeed and shrink when they do not. */
export class DeletionFilter {
  solves = 0;
  private members: readonly Constraint[] = [];
  /** What a set needs, each of its infeasible subsets needs too. */
  private readonly needed = new Set<Constraint>();
  private lastSeconds = 0;

  constructor(
    private readonly system: System,
    private readonly deadline: Deadline,
    private readonly tolerance?: number,
  ) {}

  async test(constraints: readonly Constraint[], seconds = Infinity): Promise<PointSearch> {
    const { deadline, tolerance } = this;
    const { cols } = this.system.A;
    if (!constraints.some(({ block }) => block)) return { status: 'feasible', x: new Float64Array(cols) };
    const timeLimit = Math.min(seconds, deadline.secondsLeft);
    if (timeLimit <= 0) return { status: 'undecided', reason: deadline.reason };
    const started = performance.now();
    const part = systemOf(this.system, constraints);
    const found = await findPoint(part.system, { tolerance, timeLimit, isStopped: () => deadline.hasPassed });
    this.solves++;
    this.lastSeconds = (performance.now() - started) / 1000;
    return found.status === 'feasible' ? { ...found, x: spread(found.x, part.cols, cols) } : found;
  }

  /** Drops members of a set that has no point until each one left is known to be needed, or time runs out. */
  async reduce(infeasible: readonly Constraint[]): Promise<Conflict> {
    this.members = infeasible;
    this.needed.clear();
    let patience = Math.max(PATIENCE.seconds, PATIENCE.factor * this.lastSeconds);
    // Bounds go last, since without them a search over whole numbers need not end.
    const isBound = ({ block, conditions, variables }: Constraint): boolean =>
      block !== undefined && !conditions && block.to - block.from === 1 && variables.length === 1;
    const isOwn = (member: Constraint): boolean => isBound(member) || (!member.block && member.variables.length === 1);
    for (let isLastRound = false; !isLastRound && this.open().length > 0; patience *= PATIENCE.growth) {
      isLastRound = patience >= this.deadline.secondsLeft;
      await this.dropFrom((member) => !isOwn(member), patience);
      const used = new Set(this.members.flatMap((member) => (isOwn(member) ? [] : member.variables)));
      await this.dropFrom((member) => isOwn(member) && !used.has(member.variables[0]), patience);
      await this.dropFrom((member) => isOwn(member) && !isBound(member), patience);
      await this.dropFrom(isBound, patience);
    }
    const members = this.members.map(({ member }) => ({ ...member, y: member.rows.map(() => 0), share: 0 }));
    return { irreducible: this.open().length === 0, members, evidence: 'search' };
  }

  private open(): Constraint[] {
    return this.members.filter((member) => !this.needed.has(member));
  }

  private async dropFrom(isChosen: (member: Constraint) => boolean, patience: number): Promise<void> {
    let queue = this.open().filter(isChosen);
    for (let size = queue.length; queue.length > 0 && !this.deadline.hasPassed;) {
      const batch = new Set(queue.slice(0, size));
      const rest = this.members.filter((member) => !batch.has(member));
      const found = await this.test(rest, patience);
      if (found.status === 'infeasible') this.members = rest;
      if (found.status === 'feasible') this.learnFrom(found.x, [...batch]);
      const isDone = found.status === 'infeasible' || batch.size === 1;
      queue = queue.filter((member) => !this.needed.has(member) && !(isDone && batch.has(member)));
      // A batch grows slowly at first, since among members that are mostly needed a batch of two is a wasted search.
      size = found.status === 'infeasible' ? 1.4 * Math.min(size, batch.size + 1) : Math.max(1, batch.size / 2);
    }
  }

  /** `x` was checked on all members but those of the batch. */
  private learnFrom(x: Float64Array, batch: readonly Constraint[]): void {
    const broken = batch.length === 1 ? batch : batch.filter((member) => !member.seemsMet(x));
    const first = { broken: broken[0], x };
    if (broken.length !== 1 || !(batch.length === 1 || this.isChecked(first))) return;
    this.needed.add(first.broken);
    const rotation = new Rotation(this.system, this.members);
    const witnesses = [first];
    for (let witness = witnesses.pop(); witness; witness = witnesses.pop()) {
      for (const next of rotation.from(witness, (member) => !this.needed.has(member))) {
        if (this.deadline.hasPassed) return;
        if (!this.isChecked(next)) continue;
        this.needed.add(next.broken);
        witnesses.push(next);
      }
    }
  }

  private isChecked({ broken, x }: Witness): boolean {
    const others = this.members.filter((member) => member !== broken);
    const { system, cols } = systemOf(this.system, others);
    return judgePoint(new Prover(system, this.tolerance), 'l1', pick(x, cols))?.distance === 0;
  }
}
