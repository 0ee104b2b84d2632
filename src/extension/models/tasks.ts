import { Cancelled } from '../interruptions';
import { StopFlag } from '../worker/stop-flag';

/** How long a search has to answer Stop, before the best that it has sent is taken instead. */
const STOP_GRACE_MS = 3000;

/** One piece of work under way. */
export class Running {
  readonly stop = new StopFlag();
  private readonly cancelling = new AbortController();
  private timer: NodeJS.Timeout | undefined;
  private hasEnded = false;

  constructor(public isAsked: boolean) {}

  get signal(): AbortSignal {
    return this.cancelling.signal;
  }

  /** Stops the work after so long, unless somebody has asked for it by then. */
  limitUnasked(seconds: number): void {
    this.after(1000 * seconds, () => this.isAsked || this.windDown('impatience'));
  }

  windDown(cause: 'user' | 'impatience'): void {
    this.stop.raise(cause);
    this.after(STOP_GRACE_MS, () => this.cancel());
  }

  cancel(): void {
    this.cancelling.abort(new Cancelled());
  }

  end(): void {
    this.hasEnded = true;
    clearTimeout(this.timer);
  }

  private after(ms: number, act: () => unknown): void {
    clearTimeout(this.timer);
    if (!this.hasEnded) this.timer = setTimeout(act, ms).unref();
  }
}

/** The work under way for one revision, by name. */
export class Tasks<Name extends string> {
  private readonly underway = new Map<Name, { running: Running; done: Promise<void> }>();

  constructor(private readonly onChange: () => void) {}

  get names(): Name[] {
    return [...this.underway.keys()];
  }

  /** Starts the task, or joins it where it is under way. */
  perform(name: Name, isAsked: boolean, work: (running: Running) => Promise<void>): Promise<void> {
    const known = this.underway.get(name);
    if (known) {
      known.running.isAsked ||= isAsked;
      return known.done;
    }
    const running = new Running(isAsked);
    const done = work(running).finally(() => {
      running.end();
      this.underway.delete(name);
      this.onChange();
    });
    this.underway.set(name, { running, done });
    this.onChange();
    return done;
  }

  /** Resolves when a task has ended, or soon if there is none. */
  async nextEnd(): Promise<void> {
    const all = [...this.underway.values()].map(({ done }) => done.catch(() => undefined));
    await (all.length > 0 ? Promise.race(all) : new Promise(setImmediate));
  }

  /** Ends a search with the best that it has, and waits for that. */
  async stop(name: Name): Promise<void> {
    const known = this.underway.get(name);
    known?.running.windDown('user');
    await known?.done;
  }

  /** Returns whether the task was under way. */
  cancel(name: Name): boolean {
    this.underway.get(name)?.running.cancel();
    return this.underway.has(name);
  }
}
