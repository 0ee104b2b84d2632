import { Cancelled, Superseded } from '../interruptions';
import { type Job, SolverThread } from './thread';

export interface PoolRules {
  /** Threads that are kept, and that jobs which can wait may occupy. A job that cannot wait always gets one. */
  readonly size: number;
  /** How long a superseded job may go on. To end it is to lose what its thread has read and factored. */
  readonly graceMs: number;
  /** How long a thread with nothing to do keeps its memory. */
  readonly idleMs: number;
}

export interface PooledJob extends Job {
  readonly signal: AbortSignal;
  canWait?(): boolean;
}

interface Waiting {
  readonly job: PooledJob;
  start(thread: SolverThread): void;
}

/** Threads that start when first needed, and again after they end. A job goes to the one that knows its model. */
export class SolverPool {
  private readonly threads = new Set<SolverThread>();
  private readonly waiting = new Set<Waiting>();
  private readonly timers = new Map<SolverThread, NodeJS.Timeout>();

  constructor(
    private readonly script: string,
    private readonly rules: PoolRules,
  ) {}

  /** Rejects with the signal's reason as soon as it is aborted. */
  run(job: PooledJob): Promise<unknown> {
    const { signal } = job;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      let taken: SolverThread | undefined;
      const abort = (): void => {
        reject(signal.reason);
        this.waiting.delete(entry);
        if (taken?.job !== job) return;
        if (signal.reason instanceof Superseded) this.stopAfter(taken, this.rules.graceMs);
        else taken.stop();
      };
      const start = (thread: SolverThread): void => {
        taken = thread;
        clearTimeout(this.timers.get(thread));
        const release = (): void => {
          signal.removeEventListener('abort', abort);
          this.release(thread);
        };
        thread.run(job).finally(release).then(resolve, reject);
      };
      const entry = { job, start };
      signal.addEventListener('abort', abort, { once: true });
      this.waiting.add(entry);
      this.dispatch();
    });
  }

  /** Starts each job that can start. Call it when a job that could wait no longer can. */
  dispatch(): void {
    for (const entry of this.waiting) {
      const thread = this.threadFor(entry.job);
      if (thread && this.waiting.delete(entry)) entry.start(thread);
    }
  }

  /** Frees a closed model's memory. WebAssembly gives none back until its thread ends. */
  forget(key: string): void {
    for (const thread of this.threads) {
      if (!thread.models.has(key)) continue;
      thread.forget(key);
      if (thread.models.size === 0) thread.stop();
    }
  }

  dispose(): void {
    this.waiting.clear();
    for (const thread of this.threads) thread.stop(new Cancelled());
  }

  private threadFor(job: PooledJob): SolverThread | undefined {
    const all = [...this.threads];
    const idle = all.filter((thread) => !thread.job);
    if (all.length - idle.length >= this.rules.size && job.canWait?.()) return undefined;
    const knowing = all.filter((thread) => thread.models.has(job.subject.key));
    const ready = knowing.find((thread) => !thread.job);
    if (ready) return ready;
    // A thread that is winding down is soon free, and that beats reading the model anew.
    if (knowing.some((thread) => (thread.job as PooledJob).signal.aborted)) return undefined;
    return idle[0] ?? this.startThread();
  }

  private startThread(): SolverThread {
    const thread = new SolverThread(this.script, () => {
      clearTimeout(this.timers.get(thread));
      this.timers.delete(thread);
      this.threads.delete(thread);
    });
    this.threads.add(thread);
    return thread;
  }

  private release(thread: SolverThread): void {
    this.dispatch();
    if (this.threads.has(thread) && !thread.job)
      this.stopAfter(thread, this.threads.size > this.rules.size ? this.rules.graceMs : this.rules.idleMs);
  }

  private stopAfter(thread: SolverThread, ms: number): void {
    clearTimeout(this.timers.get(thread));
    this.timers.set(thread, setTimeout(() => thread.stop(), ms).unref());
  }
}

export interface Solvers {
  /** For checks and all that follows from their results. */
  readonly checks: SolverPool;
  /** For comparisons, explanations and trial moves, which may take long and are often stopped. Checks never wait for them. */
  readonly studies: SolverPool;
  dispose(): void;
}

export function createSolvers(script: string): Solvers {
  const checks = new SolverPool(script, { size: 2, graceMs: 750, idleMs: 30 * 60_000 });
  const studies = new SolverPool(script, { size: 1, graceMs: 250, idleMs: 60_000 });
  return { checks, studies, dispose: () => [checks, studies].forEach((pool) => pool.dispose()) };
}
