import { countNonzeros } from '../../core/matrix';
import { requireContinuous } from '../../core/relaxation';
import type { Conflict, ExplainOptions, Explanation } from '../../core/result';
import type { System } from '../../core/system';
import { startJob } from '../../correction/job';
import { reasonOf } from '../../correction/report';
import { ConflictFinder } from './finder';

export { NARROWING_SECONDS, narrowHardConflict } from './hard-rows';

const DEFAULT_SECONDS = 30;
export const MOST_CONFLICTS = 20;
/** From so many nonzeros on, asking whether the rest is feasible takes far longer than finding a conflict did. */
const LARGE_ENTRIES = 200_000;

/** Irreducible conflicts that share no member: each is taken out before the next is sought. */
export function explainSystem(system: System, options: ExplainOptions = {}): Explanation {
  requireContinuous(system);
  const started = performance.now();
  const job = startJob(system, { ...options, timeLimit: options.timeLimit ?? DEFAULT_SECONDS });
  const finder = new ConflictFinder(job, options);
  const conflicts: Conflict[] = [];
  const explanation = (complete: boolean): Explanation => {
    const sorted = conflicts.toSorted((a, b) => Number(b.irreducible) - Number(a.irreducible));
    const [first] = sorted;
    const unproven = first ? conflicts.some(({ irreducible }) => !irreducible) : !complete;
    return {
      status: first ? 'infeasible' : complete ? 'feasible' : 'undecided',
      irreducible: first?.irreducible ?? false,
      members: first?.members ?? [],
      conflicts: sorted,
      complete,
      relaxed: [...(system.relaxed ?? [])],
      ...(finder.result?.edge && { edge: true }),
      solves: finder.solves,
      seconds: (performance.now() - started) / 1000,
      warnings: [...(finder.result?.warnings ?? system.warnings ?? [])],
      ...(unproven && { reason: (!first && finder.result?.reason) || reasonOf(job) }),
    };
  };

  const isThorough = options.mostConflicts !== undefined || countNonzeros(system.A) < LARGE_ENTRIES;
  let finding = finder.first();
  while (typeof finding !== 'string') {
    conflicts.push(finding);
    options.onConflict?.(explanation(false));
    if (conflicts.length >= (options.mostConflicts ?? MOST_CONFLICTS) || job.deadline.hasPassed) break;
    finding = finder.next(finding, isThorough);
  }
  return explanation(finding === 'feasible');
}
