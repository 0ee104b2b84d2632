import type { SolveOptions } from '../../core/options';
import type { Conflict, ExplainOptions, Explanation, Result } from '../../core/result';
import type { System } from '../../core/system';
import { pick } from '../../core/vector';
import { sideJob, startJob } from '../../correction/job';
import { resultOf } from '../../correction/report';
import { hardPart } from '../../correction/side-problems';
import { judgeConflict } from '../../proof/verdict';
import { ConflictSearch } from './search';

const DEFAULT_SECONDS = 30;
export const MOST_CONFLICTS = 20;
/** The verdict is known by then, so naming fewer rows is not worth a long wait. */
export const NARROWING_SECONDS = 5;

/** Irreducible conflicts that share no member: each is taken out before the next is sought. */
export function explainSystem(system: System, options: ExplainOptions = {}): Explanation {
  const started = performance.now();
  const job = startJob(system, { ...options, timeLimit: options.timeLimit ?? DEFAULT_SECONDS });
  const search = new ConflictSearch(job);
  const conflicts: Conflict[] = [];
  let remaining = job.prover.blocks;
  let finding = search.find(remaining);
  while (typeof finding !== 'string') {
    if (conflicts.push(finding) === MOST_CONFLICTS || job.deadline.hasPassed) break;
    const taken = new Set(finding.members.map(({ rows }) => rows[0]));
    remaining = remaining.filter(({ from }) => !taken.has(from));
    finding = search.find(remaining);
  }

  const complete = finding === 'feasible';
  conflicts.sort((a, b) => Number(b.irreducible) - Number(a.irreducible));
  const [first] = conflicts;
  const unproven = first ? conflicts.some(({ irreducible }) => !irreducible) : !complete;
  const cause = job.deadline.hasPassed ? job.deadline.reason : 'rounding stopped the solver short of a proof';
  return {
    status: first ? 'infeasible' : complete ? 'feasible' : 'undecided',
    irreducible: first?.irreducible ?? false,
    members: first?.members ?? [],
    conflicts,
    complete,
    relaxed: [...(system.relaxed ?? [])],
    solves: search.solves,
    seconds: (performance.now() - started) / 1000,
    warnings: [...(system.warnings ?? [])],
    ...(unproven && { reason: cause }),
  };
}

/** The same result, with a certificate on as few of the hard rows as can be found quickly. */
export function narrowHardConflict(system: System, options: SolveOptions, result: Result): Result {
  const started = performance.now();
  const job = startJob(system, options);
  const { system: hard, rows } = hardPart(job);
  const seconds = Math.min(NARROWING_SECONDS, job.deadline.secondsLeft - result.seconds.solve);
  const side = { ...sideJob(job, hard, 'linf'), deadline: job.deadline.within(seconds) };
  const first = { blocks: side.prover.blocks, y: pick(Float64Array.from(result.y), rows) };
  const { members, irreducible } = new ConflictSearch(side).reduce(first);
  const y = new Float64Array(result.y.length);
  for (const member of members) member.rows.forEach((row, k) => (y[rows[row]] = member.y[k]));
  const narrowed = judgeConflict(job.prover, y, job.prover.origin().x);
  if (!narrowed) return result;
  const { y: certificate, proof, conflict } = resultOf(job, narrowed);
  const solve = result.seconds.solve + (performance.now() - started) / 1000;
  return { ...result, y: certificate, proof, conflict, irreducible, seconds: { ...result.seconds, solve } };
}
