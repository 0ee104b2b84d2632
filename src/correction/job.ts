import { Deadline } from '../core/deadline';
import { InputError } from '../core/errors';
import { DEFAULT_TOLERANCE, METHODS, type Norm, NORMS, type Progress, type SolveOptions } from '../core/options';
import type { Result } from '../core/result';
import type { System } from '../core/system';
import { Prover } from '../proof/prover';
import { SolveMemory } from './memory';

/** One correction under way. */
export interface Job {
  readonly system: System;
  readonly prover: Prover;
  readonly norm: Norm;
  readonly deadline: Deadline;
  readonly memory: SolveMemory;
  readonly onProgress?: (progress: Progress) => void;
  /** Whether `onProgress` has no use for this job's bounds. */
  readonly isAside?: boolean;
  readonly tally: Tally;
  /** The best bounds on the distance so far, each from a checked point or certificate. */
  readonly bounds: { lower: number; upper: number };
  readonly trace: Trace;
}

/** What the attempts so far have left behind, proven or not. */
export interface Trace {
  /** Where the latest one ended. */
  lastPoint?: Float64Array;
  /** Multipliers from the middle of the solver's path. */
  central?: Float64Array;
  /** Why a verdict was withheld: a large x might make up for its residual, or only the solver's path spoke for it. */
  doubt?: 'residual' | 'path';
}

/** What the attempts so far have cost, side problems included. */
export interface Tally {
  method: Result['method'];
  iterations: number;
  /** Of the method's own problem, which is the first that it solves. */
  size?: Result['size'];
}

export function startJob(system: System, options: SolveOptions, memory = new SolveMemory()): Job {
  checkOptions(options);
  const { norm = 'l2', tolerance = DEFAULT_TOLERANCE, timeLimit, isStopped, onProgress } = options;
  return {
    system,
    prover: new Prover(system, tolerance),
    norm,
    deadline: Deadline.after(timeLimit, isStopped),
    memory,
    onProgress,
    trace: {},
    tally: { method: 'reduced', iterations: 0 },
    bounds: { lower: 0, upper: Infinity },
  };
}

/** Another problem, solved on the way to this one. Its bounds say nothing of the distance, so it reports none. */
export function sideJob(job: Job, system: System, norm: Norm): Job {
  const { bounds, onProgress } = job;
  return {
    ...job,
    system,
    norm,
    prover: new Prover(system, job.prover.tolerance),
    memory: new SolveMemory(),
    trace: {},
    isAside: true,
    onProgress: onProgress && ((progress) => onProgress({ ...progress, ...bounds })),
    bounds: { lower: 0, upper: Infinity },
  };
}

function checkOptions({ method = 'auto', norm = 'l2', tolerance, timeLimit, slack }: SolveOptions): void {
  const require = (ok: boolean, message: string): void => {
    if (!ok) throw new InputError(message);
  };
  require(METHODS.includes(method), `the method must be one of ${METHODS.join(', ')}, not "${method}"`);
  require(NORMS.includes(norm), `the norm must be one of ${NORMS.join(', ')}, not "${norm}"`);
  require(tolerance === undefined || (tolerance > 0 && tolerance < 1), 'the tolerance must lie between 0 and 1');
  require(timeLimit === undefined || timeLimit > 0, 'the time limit must be a positive number of seconds');
  require(slack === undefined || (slack >= 0 && slack < Infinity), 'the slack must be a number, 0 or more');
}
