import type { Edit, Sense } from './edit';
import type { ShapeOptions, SolveOptions } from './options';
import type { Result } from './result';

/** A number or a sense as the user's file has it. JSON has no infinity, so a bound that goes is `-inf` or `inf`. */
export type Stated = number | Sense | '-inf' | 'inf';

/** A single edit that makes the model feasible, which a checked point has shown. */
export interface Suspect {
  kind: Edit['kind'];
  /** The row's name, or `x.lower` or `x.upper`. */
  name: string;
  row: number;
  /** For a coefficient: its variable's name and index. */
  variable?: string;
  column?: number;
  line: number | null;
  from: Stated;
  to: Stated;
  /** The value nearest to `from` that works, where that is known. */
  nearest: number | null;
  /** Why the edit is plausible, as a sentence that a person can judge. */
  reason: string;
  /** Whether it looks like a slip, and is not just a number that can repair the model. */
  likely: boolean;
  /** Where the list is `partial`: the conflict that the edit resolves. The list numbers them itself, from 0. */
  conflict?: number;
}

/** Plain data: `suspects --json` prints it as it is. */
export interface SuspectList {
  status: 'feasible' | 'infeasible' | 'undecided';
  /** Likeliest first. */
  suspects: Suspect[];
  /** No single edit was found to be enough, so each suspect resolves one conflict only. */
  partial: boolean;
  relaxed: string[];
  solves: number;
  seconds: number;
  warnings: string[];
  reason?: string;
}

/** The system is shaped already. `hard` and `only` tell a bound that the user froze from one that is hard by default. */
export interface SuspectOptions extends SolveOptions, Pick<ShapeOptions, 'hard' | 'only'> {
  /** A correction of this very system, in any norm. It saves the first solve. */
  result?: Result;
}

/** What the list as a whole says, as a sentence. */
export function summaryOf({ status, suspects, partial, reason, relaxed }: SuspectList): string {
  const model = relaxed.length > 0 ? `model without its ${relaxed.join(' and ')}` : 'model';
  if (status === 'feasible') return `The ${model} is feasible, so no number is suspect.`;
  if (suspects.length === 0) return `No suspect was found${reason ? `: ${reason}` : ''}.`;
  if (partial) return 'No single edit was found to be enough. Each of these resolves one conflict only.';
  if (suspects[0].likely) return `Each of these edits makes the ${model} feasible by itself. The likeliest is first.`;
  return `No number stands out as a slip. Each of these can repair the ${model} alone; the least relative change is first.`;
}

export function editOf({ kind, row, column = 0, to }: Suspect): Edit {
  if (kind === 'sense') return { kind, row, sense: to as Sense };
  const value = to === '-inf' ? -Infinity : to === 'inf' ? Infinity : Number(to);
  return kind === 'coefficient' ? { kind, row, col: column, value } : { kind, row, value };
}

/** A family of constraints that can repair the model with no other number moving. */
export interface FamilyRepair {
  /** For the option `only`, as in `demand(*)`. */
  pattern: string;
  changes: number;
  distance: number;
}
