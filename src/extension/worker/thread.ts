import { Worker } from 'node:worker_threads';
import { InputError } from '../../core/errors';
import type { JobName } from './jobs';
import type { FileReply, FileRequest, FromWorker, JobEvent, Subject, ToWorker } from './protocol';
import type { StopFlag } from './stop-flag';

/** The worker has ended by itself, and the extension host goes on. The solver limits its own arrays apart. */
export class OutOfHeap extends Error {
  override name = 'OutOfHeap';

  constructor(readonly megabytes: number) {
    super(`this model needs more than the ${megabytes / 1024} GiB that the solver may use for reading and reporting`);
  }
}

export interface Job {
  readonly name: JobName;
  readonly subject: Subject;
  readonly input: unknown;
  readonly stop: StopFlag;
  /** Never rejects. */
  read(request: FileRequest): Promise<FileReply>;
  onEvent?(event: JobEvent): void;
}

interface Underway {
  readonly job: Job;
  resolve(output: unknown): void;
  reject(error: Error): void;
}

/** One worker, which does one job at a time. */
export class SolverThread {
  /** The keys of the models that it has read. */
  readonly models = new Set<string>();
  private readonly worker: Worker;
  private underway: Underway | undefined;
  private ended = false;

  constructor(
    script: string,
    /** The size of its heap. */
    readonly megabytes: number,
    private readonly onEnd: () => void,
  ) {
    this.worker = new Worker(script, { name: 'conefix', resourceLimits: { maxOldGenerationSizeMb: megabytes } });
    this.worker.on('message', (message: FromWorker) => this.receive(message));
    this.worker.on('error', (error) => this.stop(deathOf(error, megabytes)));
    this.worker.on('exit', () => this.stop());
  }

  get job(): Job | undefined {
    return this.underway?.job;
  }

  run(job: Job): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const { name, subject, input, stop } = job;
      this.post({ type: 'job', name, subject, input, stop: stop.memory });
      this.underway = { job, resolve, reject };
      this.models.add(subject.key);
    });
  }

  /** The thread still counts as idle: a job cuts the warm-up short. */
  warmUp(): void {
    this.post({ type: 'warmUp' });
  }

  forget(key: string): void {
    if (this.models.delete(key)) this.post({ type: 'forget', key });
  }

  /** Ends the thread, even in the middle of a factorisation. */
  stop(reason = new Error('the solver stopped unexpectedly')): void {
    if (this.ended) return;
    this.ended = true;
    void this.worker.terminate();
    this.finish()?.reject(reason);
    this.onEnd();
  }

  private receive(message: FromWorker): void {
    if (message.type === 'event') this.job?.onEvent?.(message.event);
    else if (message.type === 'done') this.finish()?.resolve(message.output);
    else if (message.type === 'refused') this.finish()?.reject(new InputError(message.message));
    else void this.job?.read(message.request).then((reply) => this.post({ type: 'file', id: message.id, reply }));
  }

  private finish(): Underway | undefined {
    const { underway } = this;
    this.underway = undefined;
    return underway;
  }

  private post(message: ToWorker): void {
    if (!this.ended) this.worker.postMessage(message);
  }
}

function deathOf(error: NodeJS.ErrnoException, megabytes: number): Error {
  if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') return new OutOfHeap(megabytes);
  return new Error(`the solver stopped unexpectedly: ${error.message}`, { cause: error });
}
