import { Cancelled } from '../interruptions';
import { StopFlag } from './stop-flag';
import { type Job, OutOfHeap, SolverThread } from './thread';

export interface PoolRules {
  /** Threads that are kept, and that jobs which can wait may occupy. */
  readonly size: number;
  /** How long an unwanted job has to wind down. To end it is to lose what its thread has read and factored. */
  readonly graceMs: number;
  /** How long a thread with nothing to do keeps its memory: one of the first `size`, and any further one. */
  readonly idleMs: number;
  readonly spareMs: number;
  /** The heaps that a thread may be given, smallest first, each with the largest file that starts on it. */
  readonly heaps: readonly { readonly megabytes: number; readonly fileBytes: number }[];
  /** For all threads together. */
  readonly heapBudgetMb: number;
}

/** In desktop VS Code the extension host and all its workers share one heap of 4 GB. The solver's arrays lie outside it. */
export const EDITOR_RULES: PoolRules = {
  size: 2,
  graceMs: 750,
  idleMs: 30 * 60_000,
  spareMs: 60_000,
  heaps: [
    { megabytes: 640, fileBytes: 4e6 },
    { megabytes: 1280, fileBytes: 64e6 },
    { megabytes: 2048, fileBytes: Infinity },
  ],
  heapBudgetMb: 3200,
};

export interface PooledJob extends Omit<Job, 'stop'> {
  readonly signal: AbortSignal;
  readonly stop?: StopFlag;
  readonly fileBytes?: number;
  /** It solves nothing, so to wait for its thread beats reading the model anew in another. */
  readonly isBrief?: boolean;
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
  /** The largest heap that each model has run out of. */
  private readonly outgrown = new Map<string, number>();

  constructor(
    private readonly script: string,
    private readonly rules: PoolRules = EDITOR_RULES,
  ) {}

  /** Rejects with the signal's reason as soon as it is aborted. A job that runs out of heap is tried on a larger one. */
  async run(job: PooledJob): Promise<unknown> {
    for (;;) {
      try {
        return await this.runOnce({ ...job, stop: job.stop ?? new StopFlag() });
      } catch (error) {
        if (!(error instanceof OutOfHeap) || error.megabytes === this.rules.heaps.at(-1)?.megabytes) throw error;
        this.outgrown.set(job.subject.key, error.megabytes);
      }
    }
  }

  /** Starts each job that can start. Call it when a job that could wait no longer can. */
  dispatch(): void {
    for (const entry of this.waiting) {
      const thread = this.threadFor(entry.job);
      if (thread && this.waiting.delete(entry)) entry.start(thread);
    }
  }

  /** Has a thread compile the solver while there is nothing to do, so that the first check need not. */
  warmUp(fileBytes = 0): void {
    if (this.threads.size > 0) return;
    const thread = this.startThread(this.heapFor(fileBytes));
    thread.warmUp();
    this.stopAfter(thread, this.rules.idleMs);
  }

  /** Frees a closed model's memory. WebAssembly gives none back until its thread ends. */
  forget(key: string): void {
    this.outgrown.delete(key);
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

  private runOnce(job: PooledJob & Job): Promise<unknown> {
    const { signal } = job;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      let taken: SolverThread | undefined;
      const abort = (): void => {
        reject(signal.reason as Error);
        this.waiting.delete(entry);
        if (taken?.job !== job) return;
        job.stop.raise('user');
        this.stopAfter(taken, this.rules.graceMs);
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

  private threadFor(job: PooledJob): SolverThread | undefined {
    const { key } = job.subject;
    const all = [...this.threads];
    const busy = all.filter((thread) => thread.job);
    if (busy.length >= this.rules.size && job.canWait?.()) return undefined;
    const megabytes = this.heapFor(job.fileBytes, this.outgrown.get(key));
    const roomy = all.filter((thread) => thread.megabytes >= megabytes);
    const knowing = roomy.filter((thread) => thread.models.has(key));
    const ready = knowing.find((thread) => !thread.job);
    if (ready) return ready;
    if (knowing.some(isSoonFree)) return undefined;
    const idle = roomy.find((thread) => !thread.job);
    if (idle) return idle;
    if (heapOf(busy) + megabytes > this.rules.heapBudgetMb) return undefined;
    for (const thread of all)
      if (!thread.job && heapOf([...this.threads]) + megabytes > this.rules.heapBudgetMb) thread.stop();
    return this.startThread(megabytes);
  }

  private heapFor(fileBytes = 0, outgrown = 0): number {
    const { heaps } = this.rules;
    return (heaps.find((heap) => heap.megabytes > outgrown && heap.fileBytes >= fileBytes) ?? heaps[heaps.length - 1])
      .megabytes;
  }

  private startThread(megabytes: number): SolverThread {
    const thread = new SolverThread(this.script, megabytes, () => {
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
      this.stopAfter(thread, this.threads.size > this.rules.size ? this.rules.spareMs : this.rules.idleMs);
  }

  private stopAfter(thread: SolverThread, ms: number): void {
    clearTimeout(this.timers.get(thread));
    this.timers.set(thread, setTimeout(() => thread.stop(), ms).unref());
  }
}

function heapOf(threads: readonly SolverThread[]): number {
  return threads.reduce((sum, { megabytes }) => sum + megabytes, 0);
}

function isSoonFree(thread: SolverThread): boolean {
  const { signal, isBrief = false } = thread.job as Job & PooledJob;
  return signal.aborted || isBrief;
}
