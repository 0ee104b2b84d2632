import type { Status } from '../core/result';

export const EXIT = { done: 0, uncorrectable: 1, infeasible: 1, badInput: 2, undecided: 3, interrupted: 130 } as const;

export interface Flag {
  /** As typed, without its dashes. */
  readonly name: string;
  /** What its value is called in the help. A switch has none. */
  readonly value?: string;
  readonly help: string;
}

export interface FlagGroup {
  readonly title: string;
  readonly flags: readonly Flag[];
}

export interface Arguments {
  readonly operands: readonly string[];
  /** The values of each flag that was given, in order. A switch has none. */
  readonly flags: ReadonlyMap<string, readonly string[]>;
}

export interface Command {
  readonly name: string;
  /** A last name that ends in `...` may repeat. */
  readonly operands: readonly string[];
  readonly summary: string;
  readonly description: string;
  readonly groups: readonly FlagGroup[];
  /** Resolves to the exit code. */
  run(args: Arguments): Promise<number>;
}

/** A mistake on the command line itself, which the help would clear up. */
export class UsageError extends Error {}

export function exitCodeOf(status: Status): number {
  return status === 'uncorrectable' || status === 'undecided' ? EXIT[status] : EXIT.done;
}
