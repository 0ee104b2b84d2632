import type { Result } from '../core/result';
import { isHard, rowName, type System } from '../core/system';
import { formatChange, listOf } from './numbers';

export interface MoveOutcome {
  /** True only where a proven correction moves nothing else. */
  readonly works: boolean;
  /** The amount, or the reason why there is none. */
  readonly sentence: string;
}

/** The system in which every row but this one is hard. */
export function withOnlyRow(system: System, row: number): System {
  const hard = new Uint8Array(system.b.length).fill(1);
  // The two ends of a range are one row to the user: neighbours with the same name.
  for (const end of [row - 1, row, row + 1])
    if (end >= 0 && system.rowNames?.at(end) && rowName(system, end) === rowName(system, row) && !isHard(system, end))
      hard[end] = 0;
  hard[row] = 0;
  return { ...system, hard };
}

/** `result` is the correction of `withOnlyRow(system, row)`. */
export function moveOutcome(system: System, row: number, result: Result): MoveOutcome {
  const name = rowName(system, row);
  switch (result.status) {
    case 'infeasible': {
      const steps = result.changes.map((change) => formatChange(change.from, change.to));
      const amounts = listOf(steps.map(({ from, to, by }) => `${from} → ${to} (${by})`));
      return { works: true, sentence: `Fix by moving only ${name}: ${amounts}` };
    }
    case 'uncorrectable': {
      const names = [...new Set(result.conflict?.map((member) => member.name))];
      const verb = names.length === 1 ? 'still cannot hold' : 'still conflict';
      return { works: false, sentence: `Moving only ${name} cannot work: ${listOf(names) || 'other rows'} ${verb}` };
    }
    case 'feasible':
      return { works: false, sentence: `${name} need not move: the system is feasible` };
    case 'undecided':
      return { works: false, sentence: `It is not known whether moving only ${name} works: ${result.reason}` };
  }
}
