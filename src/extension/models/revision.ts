import type { Task } from '../../analysis/panel/messages';
import { diagnoseError } from '../../analysis/diagnostics';
import type { SystemView } from '../../analysis/panel';
import type { Progress } from '../../core/options';
import type { Timing } from '../../core/result';
import { Cancelled, Superseded } from '../interruptions';
import type { PooledJob, SolverPool, Solvers } from '../worker/pool';
import type { JobInput, JobName, JobOutput } from '../worker/jobs';
import type { Checked, ChoicesInForce, Failed, Subject } from '../worker/protocol';
import type { Explained } from '../worker/solving';

export interface RevisionSetup {
  readonly solvers: Solvers;
  readonly subject: Subject;
  readonly mostListed: number;
  readonly read: PooledJob['read'];
  /** Whether the check may stand in line behind others. */
  canWait(): boolean;
  onChange(): void;
  onProgress(): void;
}

type JobOptions = Partial<Pick<PooledJob, 'signal' | 'onEvent' | 'canWait'>> & { pool?: SolverPool };
export type Move = JobOutput<'moveOnly'>;

let revisions = 0;

/**
 * One state of a model's text and choices, with all that has been worked out from it. Any change ends the revision
 * and all its work, and the next one starts empty: that is why nothing stale can show.
 */
export class Revision {
  readonly id = ++revisions;
  outcome: Checked | Failed | undefined;
  /** Why there is no outcome, where none is coming. */
  held: { reason: 'cancelled' | 'disabled' } | { reason: 'large'; bytes: number } | undefined;
  progress: Progress | undefined;
  /** The shapes of a binary or gzipped model, known before its verdict. */
  system: SystemView | undefined;
  /** The choices, known before the outcome. */
  found: ChoicesInForce | undefined;
  explained: Explained | undefined;
  timings: readonly Timing[] = [];
  private readonly ending = new AbortController();
  private readonly tasks = new Map<Task, { stop: AbortController; done: Promise<void> }>();
  private readonly moves = new Map<number, Move>();

  constructor(private readonly setup: RevisionSetup) {}

  get checked(): Checked | undefined {
    return this.outcome?.kind === 'checked' ? this.outcome : undefined;
  }

  get running(): Task[] {
    return [...this.tasks.keys()];
  }

  /** Aborted when the revision ends. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  /** Like every method that waits, it rejects with `Superseded` or `Cancelled` when its answer is no longer wanted. */
  async run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    options: JobOptions = {},
  ): Promise<JobOutput<Name>> {
    const { solvers, subject, read } = this.setup;
    const { pool = solvers.checks, signal: own, onEvent, canWait } = options;
    const signal = own ? AbortSignal.any([this.signal, own]) : this.signal;
    const output = await pool.run({
      name,
      input,
      subject,
      read,
      signal,
      canWait,
      onEvent: (event) => signal.aborted || onEvent?.(event),
    });
    signal.throwIfAborted();
    return output as JobOutput<Name>;
  }

  async check(): Promise<void> {
    if (this.outcome) return;
    const { mostListed, canWait, onProgress } = this.setup;
    const onEvent: JobOptions['onEvent'] = (event) => {
      if ('progress' in event) this.progress = event.progress;
      if ('found' in event) this.found = event.found;
      if ('system' in event) this.system = event.system;
      onProgress();
    };
    this.held = undefined;
    await this.perform('correct', async (signal) => {
      try {
        this.outcome = await this.run('check', { mostListed }, { signal, onEvent, canWait });
      } catch (error) {
        if (error instanceof Cancelled) this.held = { reason: 'cancelled' };
        if (error instanceof Cancelled || error instanceof Superseded) throw error;
        this.fail(error);
      } finally {
        this.progress = undefined;
      }
    });
  }

  async explain(): Promise<Explained> {
    if (this.explained && this.explained.status !== 'undecided') return this.explained;
    await this.perform('explain', async (signal) => {
      this.explained = await this.run('explain', undefined, { signal, pool: this.setup.solvers.studies });
    });
    return this.explained as Explained;
  }

  compare(): Promise<void> {
    return this.perform('compare', (signal) => {
      this.timings = [];
      const onEvent: JobOptions['onEvent'] = (event) => {
        if ('timing' in event) this.timings = [...this.timings, event.timing];
        this.setup.onChange();
      };
      return this.run('compare', undefined, { signal, onEvent, pool: this.setup.solvers.studies });
    });
  }

  knownMove(row: number): Move | undefined {
    return this.moves.get(row);
  }

  async moveOnly(row: number, signal: AbortSignal): Promise<Move> {
    const move = this.moves.get(row) ?? (await this.run('moveOnly', row, { signal, pool: this.setup.solvers.studies }));
    this.moves.set(row, move);
    return move;
  }

  /** For a fault of the worker's, which takes the place of the result. */
  fail(error: unknown): void {
    this.outcome = { kind: 'failed', diagnostics: [diagnoseError(error, this.setup.subject.path)] };
    this.setup.onChange();
  }

  hold(held: Revision['held']): void {
    this.held = held;
    this.setup.onChange();
  }

  cancel(task: Task): void {
    const underway = this.tasks.get(task);
    if (underway) underway.stop.abort(new Cancelled());
    else if (task === 'correct' && !this.outcome) this.hold({ reason: 'cancelled' });
  }

  end(reason: Superseded | Cancelled): void {
    this.ending.abort(reason);
  }

  /** Starts the task, or joins it where it is under way. */
  private perform(task: Task, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const underway = this.tasks.get(task);
    if (underway) return underway.done;
    const stop = new AbortController();
    const done = work(stop.signal).finally(() => {
      this.tasks.delete(task);
      this.setup.onChange();
    });
    this.tasks.set(task, { stop, done });
    this.setup.onChange();
    return done;
  }
}
