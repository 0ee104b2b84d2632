/** Node hears Ctrl-C only on an idle main thread. So a search, which has a best answer to keep, runs on another. */
import { InputError } from '../core/errors';
import type { Progress } from '../core/options';
import type { Result } from '../core/result';
import { type PlainSystem, type System, withPlainNames } from '../core/system';
import { correctModel } from '../diagnosis';
import type { Choices } from '../formats/choices';

/** The thread runs the command line's own file, with this as its one argument. No shell can pass a NUL. */
export const SEARCH_THREAD = '\0search';

interface Task {
  readonly system: PlainSystem;
  readonly choices: Choices;
  /** Its one entry becomes 1 when the search is to stop. */
  readonly stop: Int32Array;
}

type Report =
  | { readonly progress: Progress }
  | { readonly result: Result }
  | { readonly refusal: Pick<InputError, 'message' | 'place'> };

/** The first Ctrl-C ends the search with what it has, and a second ends the process. */
export async function searchUntilInterrupted(
  system: System,
  choices: Choices,
  onProgress?: (progress: Progress) => void,
): Promise<{ result: Result; interrupted: boolean }> {
  const { Worker } = await import('node:worker_threads');
  const task: Task = { system: withPlainNames(system), choices, stop: new Int32Array(new SharedArrayBuffer(4)) };
  const stop = (): void => void Atomics.store(task.stop, 0, 1);
  process.once('SIGINT', stop);
  const thread = new Worker(__filename, { argv: [SEARCH_THREAD], workerData: task });
  try {
    const result = await new Promise<Result>((resolve, reject) => {
      thread.on('error', reject).on('exit', () => reject(new Error('the search ended without an answer')));
      thread.on('message', (report: Report) => {
        if ('progress' in report) onProgress?.(report.progress);
        else if ('result' in report) resolve(report.result);
        else reject(new InputError(report.refusal.message, report.refusal.place));
      });
    });
    return { result, interrupted: Atomics.load(task.stop, 0) === 1 };
  } finally {
    process.off('SIGINT', stop);
    void thread.terminate();
  }
}

export async function serveSearch(): Promise<void> {
  const threads = await import('node:worker_threads');
  const { system, choices, stop } = threads.workerData as Task;
  const send = (report: Report): void => threads.parentPort?.postMessage(report);
  const isStopped = (): boolean => Atomics.load(stop, 0) === 1;
  try {
    send({
      result: await correctModel(system, { ...choices, isStopped, onProgress: (progress) => send({ progress }) }),
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    send({ refusal: { message: error.message, place: error.place } });
  }
}
