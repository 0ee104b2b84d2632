import { lineOf, rowName } from '../../core/system';
import type { Suspect, SuspectList, SuspectOptions } from '../../core/suspect';
import type { System } from '../../core/system';
import { relaxDiscrete } from '../../core/relaxation';
import { correctSystem } from '../../correction';

const MOST_TRIED = 8;

/** Single edits that make the model feasible. */
export async function findSuspects(whole: System, options: SuspectOptions = {}): Promise<SuspectList> {
  const started = performance.now();
  const system = relaxDiscrete(whole);
  const first = options.result ?? correctSystem(system, { ...options, norm: 'l1' });
  const tried = first.changes.slice(0, MOST_TRIED);
  const suspects = tried.flatMap(({ row }): Suspect[] => {
    const hard = new Uint8Array(system.b.length).fill(1).fill(0, row, row + 1);
    return correctSystem({ ...system, hard }, options).changes.map(({ from, to }) => ({
      kind: system.bounds?.[row] ? 'bound' : 'rhs',
      name: rowName(system, row),
      row,
      line: lineOf(system, row),
      from,
      to,
      nearest: to,
      reason: `${rowName(system, row)} is ${from}, and can repair the model alone`,
      likely: false,
    }));
  });
  return {
    status: first.status === 'uncorrectable' ? 'infeasible' : first.status,
    suspects,
    partial: false,
    relaxed: first.relaxed,
    solves: 1 + tried.length,
    seconds: (performance.now() - started) / 1000,
    warnings: first.warnings,
  };
}
