import type { SolveOptions } from '../core/options';
import type { Timing } from '../core/result';
import type { System } from '../core/system';
import { correctSystem } from './correct';
import { startJob } from './job';
import { METHODS_BY_NAME } from './methods';
import { generateSystem } from './paper';

/** Quickest first, so that a live chart fills in early. */
const COMPARED = ['direct', 'reduced', 'full'] as const;

/** A quick solve is repeated for about this long, since its first runs time the compiler rather than the method. */
const REPEAT_SECONDS = 0.25;
const MOST_REPEATS = 5;

let warmedUp = false;

/** Each method starts from nothing, at the same tolerance, and its time includes checking the proof. */
export function timeMethod(system: System, method: Timing['method'], options: SolveOptions = {}): Timing {
  const reason = METHODS_BY_NAME[method].obstacle?.(startJob(system, options));
  if (reason) {
    return {
      method,
      status: 'skipped',
      variables: 0,
      constraints: 0,
      iterations: 0,
      seconds: 0,
      distance: null,
      reason,
    };
  }
  warmUp();
  const settings = { ...options, method, optimize: false };
  const result = correctSystem(system, settings);
  let seconds = result.seconds.solve;
  for (let runs = 1, spent = seconds; runs < MOST_REPEATS && spent < REPEAT_SECONDS; runs++) {
    const again = correctSystem(system, { ...settings, onProgress: undefined }).seconds.solve;
    spent += again;
    seconds = Math.min(seconds, again);
  }
  const { status, size, iterations, distance } = result;
  return { method, status, ...size, iterations, seconds, distance, ...(result.reason && { reason: result.reason }) };
}

export function compareMethods(
  system: System,
  options: SolveOptions = {},
  onTiming?: (timing: Timing) => void,
): Timing[] {
  return COMPARED.map((method) => {
    const timing = timeMethod(system, method, options);
    onTiming?.(timing);
    return timing;
  });
}

/** Without it, whichever method ran first would pay for compiling the code that they share. */
function warmUp(): void {
  if (warmedUp) return;
  warmedUp = true;
  const system = generateSystem(120, 80, 1);
  for (const method of COMPARED) correctSystem(system, { method });
}
