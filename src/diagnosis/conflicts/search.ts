import { type Block, isLinear } from '../../core/cones/blocks';
import { forEachEntry } from '../../core/matrix';
import { Random } from '../../core/random';
import type { Conflict } from '../../core/result';
import { subsystemOf, withAllRowsFree } from '../../core/subsystem';
import { norm2, pick, toList } from '../../core/vector';
import { type Job, sideJob } from '../../correction/job';
import { bySimplex, decide } from '../../correction/methods';
import { refinedCertificates } from '../../correction/refinement/certificate';
import { memberOf } from '../../correction/report';
import { spread } from '../../linalg/vector';
import { holds } from '../../proof/checks';
import { Prover } from '../../proof/prover';
import { hasClearBound } from '../../proof/unattained';
import { rulesOutEveryPoint } from '../../proof/verdict';
import { exactCertificate } from './exact';
import { sharpened, vertexCertificate, witnessTest } from './linear';

/** Some blocks of the job's system, with a checked certificate, over all rows, that they cannot hold together. */
interface Proven {
  readonly blocks: readonly Block[];
  readonly y: Float64Array;
  /** Set once y has been confirmed in exact arithmetic: whether it is the only certificate on these blocks. */
  readonly exact?: { readonly isUnique: boolean };
}

type Finding<Found> = Found | 'feasible' | 'undecided';

/** A block whose share of the certificate is below one of these may be only the solver's blur. */
const BLUR_SHARES = [1e-7, 1e-9, 1e-11, 1e-13];
/** Without a member this faint the rest hold only at an x so large that no other solver could confirm it. */
const LEAST_SHARE = 1e-10;
/** Members below this share are left out when a conflict has to be sought again. */
const FAINT_SHARE = 1e-6;
const MOST_DETOURS = 4;
/** An irreducible conflict this large took long to find, and is not sought again for a plainer one. */
const MANY_MEMBERS = 500;
/** A way of proving members needed is given up once it has failed on this many. */
const MOST_MISSES = 10;

/** Finds irreducible conflicts. Here every row counts alike, hard or not. */
export class ConflictSearch {
  solves = 0;
  private readonly rowNorms: Float64Array;
  private readonly random = new Random(1);

  constructor(private readonly job: Job) {
    const squares = new Float64Array(job.system.A.rows);
    forEachEntry(job.system.A, (row, _, value) => void (squares[row] += value * value));
    this.rowNorms = squares.map(Math.sqrt);
  }

  find(blocks: readonly Block[]): Finding<Conflict> {
    const finding = this.examine(blocks);
    if (typeof finding === 'string') return finding;
    let best = this.reduce(finding);
    if (isPlain(best) || (best.irreducible && best.members.length > MANY_MEMBERS)) return best;
    for (const other of this.detours(blocks, best)) {
      if (!other.irreducible || (best.exact && best.irreducible && !other.exact)) continue;
      if (isPlain(other)) return other;
      if (!best.irreducible) best = other;
    }
    return best;
  }

  /** Other ways to an irreducible conflict, where the first has a long chain of ever fainter members. */
  private *detours(blocks: readonly Block[], first: Conflict): Generator<Conflict> {
    const { system, deadline } = this.job;
    const ray = isAllLinear(blocks) && !deadline.hasPassed ? this.alongRay(blocks) : undefined;
    if (ray) yield this.reduce(ray);
    // Where bounds join at no cost, a conflict needs few other rows.
    const withFreeBounds = system.bounds && !deadline.hasPassed ? this.examine(blocks, system.bounds) : 'undecided';
    if (typeof withFreeBounds !== 'string') yield this.reduce(withFreeBounds);
    for (let count = 0, conflict = first; count < MOST_DETOURS && !deadline.hasPassed; count++) {
      const faint = new Set(conflict.members.filter(({ share }) => share < FAINT_SHARE).map(({ rows }) => rows[0]));
      blocks = blocks.filter(({ from }) => !faint.has(from));
      const finding = faint.size > 0 ? this.examine(blocks) : 'undecided';
      if (typeof finding === 'string') return;
      yield (conflict = this.reduce(finding));
    }
  }

  /** Drops members until each one left is known to be needed, or time runs out. */
  reduce(start: Proven): Conflict {
    let current = this.core(start);
    if (!current) return this.describe(this.ifCertain(this.narrow(start)) ?? start, start.blocks.length === 1);
    if (isAllLinear(current.blocks) && this.sharesOf(current).some((share) => share < LEAST_SHARE))
      return this.describe(current, current.exact?.isUnique ?? false);
    // What a set needs, each of its infeasible subsets needs too.
    const needed = new Set<Block>();
    this.markNeeded(current, needed);
    let open = this.faintestLast(current);
    let doubts = 0;
    for (let block = open.pop(); block && doubts < MOST_MISSES && !this.job.deadline.hasPassed; block = open.pop()) {
      if (needed.has(block)) continue;
      const finding = this.examine(current.blocks.filter((other) => other !== block));
      if (finding === 'feasible') needed.add(block);
      const smaller: Proven | undefined = typeof finding === 'string' ? undefined : this.core(finding);
      if (!smaller && finding !== 'feasible') doubts++;
      if (!smaller) continue;
      [current, doubts] = [smaller, 0];
      this.markNeeded(current, needed);
      open = this.faintestLast(current);
    }
    return this.describe(
      current,
      current.blocks.every((block) => needed.has(block)),
    );
  }

  /**
   * The largest-change norm makes the certificate least in l1, and uneven weights make it a vertex. Among linear
   * rows the support of such a vertex is irreducible already.
   */
  private examine(blocks: readonly Block[], free?: Uint8Array): Finding<Proven> {
    if (blocks.length === 0) return 'feasible';
    this.solves++;
    const { prover, rows } = this.part(blocks);
    const weights = new Float64Array(rows.length);
    prover.blocks.forEach(({ from, to }, k) =>
      weights.fill((1 + this.random.uniform() / 2) / this.sizeOf(blocks[k]), from, to),
    );
    const hard = free && Uint8Array.from(rows, (row) => free[row]);
    const verdict = decide(sideJob(this.job, { ...prover.system, weights, hard }, 'linf'));
    if (verdict?.status === 'feasible') return 'feasible';
    if (verdict?.status !== 'infeasible' || !verdict.firm) return 'undecided';
    if (!verdict.attained && !hasClearBound(prover, verdict.y)) return 'undecided';
    return { blocks, y: spread(verdict.y, rows, this.rowNorms.length) };
  }

  /** With every row hard, the simplex method ends on a certificate whose rows are irreducible, and that has no blur. */
  private alongRay(blocks: readonly Block[]): Proven | undefined {
    this.solves++;
    const { prover, rows } = this.part(blocks);
    const side = sideJob(this.job, { ...prover.system, hard: new Uint8Array(rows.length).fill(1) }, 'l1');
    const verdict = bySimplex(side);
    if (verdict?.status !== 'uncorrectable') return undefined;
    return { blocks: blocks.filter((_, k) => verdict.y[k] !== 0), y: spread(verdict.y, rows, this.rowNorms.length) };
  }

  /** The certificate's support, with a proof of its own. Linear rows must conflict exactly, not just within the tolerance. */
  private core(proven: Proven): Proven | undefined {
    for (const blocks of this.supports(proven)) {
      const confirmed = isAllLinear(blocks) && this.confirm({ blocks, y: proven.y });
      if (confirmed) return confirmed;
    }
    const vertex = isAllLinear(proven.blocks) ? this.atVertex(proven) : undefined;
    if (vertex) return vertex;
    const narrowed = this.narrow(proven);
    return isAllLinear(narrowed.blocks) ? this.confirm(narrowed) : this.ifCertain(narrowed);
  }

  /** Within the tolerance a set can seem to conflict that holds at some huge x. */
  private ifCertain(proven: Proven): Proven | undefined {
    const { prover, rows } = this.part(proven.blocks);
    const y = pick(proven.y, rows);
    if (rulesOutEveryPoint(prover, y)) return proven;
    for (const refined of refinedCertificates(prover, y, undefined, this.job.deadline)) {
      if (rulesOutEveryPoint(prover, refined.y)) return proven;
    }
    return undefined;
  }

  /** Where true members are as faint as the solver's blur, no threshold can part them. */
  private atVertex(proven: Proven): Proven | undefined {
    const { prover, rows } = this.part(proven.blocks);
    const y = vertexCertificate(prover, pick(proven.y, rows), this.job.deadline);
    return (
      y && this.confirm({ blocks: proven.blocks.filter((_, k) => y[k] !== 0), y: spread(y, rows, proven.y.length) })
    );
  }

  /** Guesses at the certificate's support, smallest first. */
  private *supports(proven: Proven): Generator<Block[]> {
    const share = this.sharesOf(proven);
    let count = 0;
    for (const blur of BLUR_SHARES) {
      const blocks = proven.blocks.filter((_, k) => share[k] > blur);
      if (blocks.length > count && blocks.length < proven.blocks.length) yield blocks;
      count = blocks.length;
    }
  }

  /** Keeps the certificate's support, if that alone can be proven to conflict. */
  private narrow(proven: Proven): Proven {
    for (const blocks of this.supports(proven)) {
      const finding = this.restrict(proven.y, blocks) ?? this.examine(blocks);
      if (typeof finding !== 'string') return this.narrow(finding);
    }
    return proven;
  }

  /** The same certificate on fewer blocks, if it still holds. */
  private restrict(y: Float64Array, blocks: readonly Block[]): Proven | undefined {
    const { prover, rows } = this.part(blocks);
    const part = pick(y, rows);
    const { bound, size } = prover.boundOf(part);
    // Where b'y is the small difference of large terms, what was cut off may be what made it positive.
    const isClear = bound > 1e-4 * size && prover.excludesNoise(part, prover.origin());
    return isClear && holds(prover.checkCertificate(part)) ? { blocks, y: spread(part, rows, y.length) } : undefined;
  }

  private confirm(proven: Proven): Proven | undefined {
    const { prover, rows } = this.part(proven.blocks);
    const sharp = sharpened(prover, pick(proven.y, rows), this.job.deadline);
    if (!sharp || !prover.excludesNoise(sharp, prover.origin())) return undefined;
    const confirmed = {
      blocks: proven.blocks.filter((_, k) => sharp[k] !== 0),
      y: spread(sharp, rows, proven.y.length),
    };
    return confirmed.blocks.length < proven.blocks.length ? this.confirm(confirmed) : this.inExactArithmetic(confirmed);
  }

  private inExactArithmetic(proven: Proven): Proven {
    const { prover, rows } = this.part(proven.blocks);
    const exact = exactCertificate(prover, pick(proven.y, rows), this.job.deadline);
    if (!exact) return proven;
    const blocks = proven.blocks.filter((_, k) => exact.y[k] !== 0);
    return { blocks, y: spread(exact.y, rows, proven.y.length), exact: { isUnique: exact.isUnique } };
  }

  private markNeeded(proven: Proven, needed: Set<Block>): void {
    const { blocks, exact } = proven;
    if (exact?.isUnique) blocks.forEach((block) => needed.add(block));
    if (exact?.isUnique || !isAllLinear(blocks)) return;
    const { prover, rows } = this.part(blocks);
    const hasWitness = witnessTest(prover, pick(proven.y, rows));
    for (let k = 0, misses = 0; k < blocks.length && misses < MOST_MISSES && !this.job.deadline.hasPassed; k++) {
      if (needed.has(blocks[k])) continue;
      misses = hasWitness(k) ? 0 : misses + 1;
      if (misses === 0) needed.add(blocks[k]);
    }
  }

  private part(blocks: readonly Block[]): { prover: Prover; rows: Int32Array } {
    const { system, rows } = subsystemOf(this.job.system, blocks, 'used variables, unnamed');
    return { prover: new Prover(withAllRowsFree(system), this.job.prover.tolerance), rows };
  }

  private sizeOf({ from, to }: Block): number {
    return norm2(this.rowNorms, from, to) || norm2(this.job.system.b, from, to) || 1;
  }

  private sharesOf({ blocks, y }: Proven): number[] {
    const parts = blocks.map((block) => norm2(y, block.from, block.to) * this.sizeOf(block));
    const total = parts.reduce((sum, part) => sum + part, 0);
    return parts.map((part) => (total > 0 ? part / total : 1 / parts.length));
  }

  private faintestLast(proven: Proven): Block[] {
    const share = this.sharesOf(proven);
    return [...share.keys()].sort((a, b) => share[b] - share[a]).map((k) => proven.blocks[k]);
  }

  describe(proven: Proven, irreducible: boolean): Conflict {
    const share = this.sharesOf(proven);
    const members = proven.blocks.map((block, k) => ({
      ...memberOf(this.job.system, block),
      y: toList(proven.y.subarray(block.from, block.to)),
      share: share[k],
    }));
    return { irreducible, members, evidence: 'certificate', ...(proven.exact && { exact: true }) };
  }
}

/** Whether it is irreducible in a way that any solver can confirm. */
function isPlain({ irreducible, members }: Conflict): boolean {
  return irreducible && members.every(({ share, rows }) => share >= LEAST_SHARE || rows.length > 1);
}

function isAllLinear(blocks: readonly Block[]): boolean {
  return blocks.every(({ type }) => isLinear(type));
}
