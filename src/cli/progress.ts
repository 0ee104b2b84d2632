import { formatSeconds } from '../analysis/numbers';
import { rangeWords } from '../analysis/verdict';
import type { Progress } from '../core/options';
import { stderr } from './output';

const INTERVAL_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

let isShown = false;

/** Shows one line of progress while `work` runs, if standard error is a terminal and the work takes a while. */
export async function withProgress<T>(
  work: (onProgress?: (progress: Progress) => void) => T | Promise<T>,
  advice?: string,
): Promise<T> {
  const { terminal } = stderr;
  if (!terminal || process.env.TERM === 'dumb') return work();
  const start = performance.now();
  let shown = start;
  try {
    return await work(({ method, iteration, lower, upper }) => {
      if (performance.now() - shown < INTERVAL_MS) return;
      shown = performance.now();
      const range = rangeWords(lower, upper);
      const step = method === 'search' ? 'searching' : `${method}, iteration ${iteration}`;
      const line = `${formatSeconds((shown - start) / 1000)}  ${step}${range && `: ${range}`}`;
      terminal.write(CLEAR_LINE + (advice ? `${line} (${advice})` : line).slice(0, (terminal.columns || 80) - 1));
      isShown = true;
    });
  } finally {
    clearProgress();
  }
}

/** Call it before printing in the middle of the work. */
export function clearProgress(): void {
  if (isShown) stderr.terminal?.write(CLEAR_LINE);
  isShown = false;
}
