import type { SolveOptions } from '../core/options';
import type { Timing } from '../core/result';
import type { System } from '../core/system';
import { correctSystem } from './correct';
import { startJob } from './job';
import { METHODS_BY_NAME } from './methods';
import { generateSystem } from './paper';

/** Quickest first, so that a live chart fills in early. */
const COMPARED = ['direct', 'reduced', 'full'] as const;

/** One run says little, so each method is repeated for about this long, within these counts. */
const REPEAT = { seconds: 0.4, least: 3, most: 15 };
/** A solve that takes this long is steady enough, and too dear to repeat. */
const LONG_SECONDS = 5;

let warmedUp = false;

/** Each method starts from nothing, at the same tolerance, and its time includes checking the proof. */
export function timeMethod(system: System, method: Timing['method'], options: SolveOptions = {}): Timing {
  const reason = METHODS_BY_NAME[method].obstacle?.(startJob(system, options));
  const none = { variables: 0, constraints: 0, iterations: 0, seconds: 0, runs: 0, fastest: 0, slowest: 0 };
  if (reason) return { method, status: 'skipped', ...none, distance: null, reason };
  warmUp();
  const settings = { ...options, method, optimize: false };
  const result = correctSystem(system, settings);
  // The first run times the compiler as much as the method, so it counts only where it is the only one.
  const times: number[] = [];
  const isWorthRepeating = result.seconds.solve < LONG_SECONDS && result.status !== 'undecided';
  for (
    let spent = 0;
    isWorthRepeating && times.length < REPEAT.most && (spent < REPEAT.seconds || times.length < REPEAT.least);
  ) {
    const again = correctSystem(system, { ...settings, onProgress: undefined });
    if (again.status !== result.status) break;
    times.push(again.seconds.solve);
    spent += again.seconds.solve;
  }
  if (times.length === 0) times.push(result.seconds.solve);
  times.sort((one, other) => one - other);
  const runs = times.length;
  const spread = {
    seconds: (times[(runs - 1) >> 1] + times[runs >> 1]) / 2,
    runs,
    fastest: times[0],
    slowest: times[runs - 1],
  };
  const { status, size, iterations, distance } = result;
  return { method, status, ...size, iterations, ...spread, distance, ...(result.reason && { reason: result.reason }) };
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
