import { Deadline } from '../../core/deadline';
import type { Suspect, SuspectList, SuspectOptions } from '../../core/suspect';
import type { System } from '../../core/system';
import { rowsOf } from '../../core/cones';
import { startJob } from '../../correction/job';
import { movedRows, type Outcome, Trials } from '../trials';
import { withBlocksSetAside, withOnlyMoving } from '../trials/variants';
import { Outline } from './outline';
import { SuspectSearch } from './search';
import { Sites, suspectableRows } from './sites';

/** Without a time limit, the search may go on for so long after the first solve, or so many times as long as that. */
const DEFAULT_TIME = { seconds: 30, solves: 5 };
const MOST_CONFLICTS = 10;
const LISTED_PER_CONFLICT = 3;

/** Single edits that make a shaped system feasible, likeliest first. */
export async function findSuspects(system: System, options: SuspectOptions = {}): Promise<SuspectList> {
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const trials = new Trials(options, startJob(system, options).deadline);
  const first = await trials.first(system, options.result);
  if (options.timeLimit === undefined) {
    const solve = Math.max(seconds(), options.result?.seconds.solve ?? 0);
    trials.deadline = Deadline.after(Math.max(DEFAULT_TIME.seconds, DEFAULT_TIME.solves * solve), options.isStopped);
  }
  const status = first.status === 'uncorrectable' ? 'infeasible' : first.status;
  const found = status === 'infeasible' ? await suspectsOf(system, options, trials, first) : { suspects: [] };
  const isUnexplained = status !== 'feasible' && found.suspects.length === 0;
  const reason =
    trials.deadline.hasPassed && status !== 'feasible'
      ? trials.deadline.reason
      : isUnexplained
        ? whyNone(trials)
        : undefined;
  return {
    status,
    partial: false,
    ...found,
    relaxed: [...(system.relaxed ?? [])],
    solves: trials.solves,
    seconds: seconds(),
    warnings: [...(system.warnings ?? [])],
    ...(reason && { reason }),
  };
}

function whyNone({ hasDoubts }: Trials): string {
  return hasDoubts ? 'the solver stopped short of a proof' : 'the constraints that may not move conflict by themselves';
}

async function suspectsOf(
  system: System,
  options: SuspectOptions,
  trials: Trials,
  first: Outcome,
): Promise<{ suspects: Suspect[]; partial: boolean }> {
  const rows = suspectableRows(system, options);
  const outline = new Outline(new Sites(system));
  const single = await new SuspectSearch(system, outline, rows, trials, first).run();
  if (single.length > 0 || trials.deadline.hasPassed) return { suspects: single, partial: false };
  const suspects = await partialSuspects(outline, rows, trials, first);
  return { suspects, partial: suspects.length > 0 };
}

/**
 * A correction in l1 moves few constraints. With all of those but one set aside, what is left is one conflict, and a
 * single edit can repair it.
 */
async function partialSuspects(outline: Outline, rows: number[], trials: Trials, first: Outcome): Promise<Suspect[]> {
  const { sites } = outline;
  const { system } = sites;
  let correction = first.status === 'uncorrectable' ? first : await trials.correct(system);
  if (correction.status === 'uncorrectable') correction = await trials.correct(withOnlyMoving(system, rows));
  const moved = movedRows(correction).sort((a, b) => Math.abs(correction.r![b]) - Math.abs(correction.r![a]));
  const aside = new Set(moved.map((row) => sites.blockOf(row)));

  const conflicts: Suspect[][] = [];
  // The small moves come first, so that those which the large ones make needless are put back.
  const order = [...aside].slice(0, 4 * MOST_CONFLICTS).reverse();
  const parts = [];
  for (const block of order) {
    if (trials.deadline.hasPassed) break;
    aside.delete(block);
    const part = withBlocksSetAside(system, aside);
    const hint = correction.x && { x: correction.x, rows: [block.from] };
    const outcome = await trials.correct(
      withOnlyMoving(
        part,
        rowsOf(block).filter((row) => rows.includes(row)),
      ),
      'l1',
      hint,
    );
    if (outcome.status === 'feasible') continue;
    aside.add(block);
    if (outcome.status === 'infeasible') parts.push({ part, outcome, others: new Set(aside), block });
  }
  const listed = new Set<string>();
  for (const { part, outcome, others, block } of parts.reverse().slice(0, MOST_CONFLICTS)) {
    others.delete(block);
    const kept = rows.filter((row) => !others.has(sites.blockOf(row)));
    const suspects = (await new SuspectSearch(part, outline, kept, trials, outcome).run())
      .filter(({ kind, row, column }) => listed.size < listed.add(`${kind} ${row} ${column}`).size)
      .slice(0, LISTED_PER_CONFLICT);
    if (suspects.length > 0) conflicts.push(suspects);
  }
  conflicts.sort((a, b) => Number(b[0].likely) - Number(a[0].likely));
  const numbered = conflicts.flatMap((suspects, conflict) => suspects.map((suspect) => ({ ...suspect, conflict })));
  return numbered.sort((a, b) => Number(b.likely) - Number(a.likely));
}
