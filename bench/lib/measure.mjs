// Each solver runs in a process of its own, and prints a line of JSON at each stage: `ready` once the problem is
// loaded, `first` with the answer and the peak memory, and `again` for each further solve from nothing.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { saveProblem } from './problem-files.mjs';
import { benchFolder, cacheFolder, peerCommand } from './setup.mjs';

/** A solve is repeated `least` to `most` times, for so many `seconds`, unless the first took `longest` or more. */
const REPEATS = { least: 3, most: 20, seconds: 1, longest: 4 };
export const FEW_REPEATS = { ...REPEATS, most: 3, longest: 1.5 };
/** One first solve is noisy, so a quick one is the median of so many new processes. */
const PROCESSES = { count: 3, longest: 0.5 };
const RIGHT_TO = 1e-4;
const OUR_LIMIT_SECONDS = 300;
const folder = join(cacheFolder, 'problem');

/** The least of several timings of `work`, in seconds. */
export async function bestSeconds(runs, work) {
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const started = performance.now();
    await work();
    best = Math.min(best, (performance.now() - started) / 1000);
  }
  return best;
}

/** `seconds` is the first solve, `later` holds the others, and `cold` runs from the start of the process to the first answer. */
function observe({ program, args, env }, limit, isWorthRepeating) {
  return new Promise((resolve, reject) => {
    const started = performance.now();
    const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
    let [outcome, timer, errors] = [undefined, undefined, ''];
    child.stderr.on('data', (text) => (errors += text));
    createInterface(child.stdout).on('line', (line) => {
      // Native solvers print warnings of their own.
      if (!line.startsWith('{"stage"')) return;
      const { stage, ...report } = JSON.parse(line);
      clearTimeout(timer);
      if (stage === 'ready') {
        timer = setTimeout(() => child.kill('SIGKILL') && (outcome = { stoppedAt: limit }), 1000 * limit);
      } else if (stage === 'first') {
        outcome = { ...report, later: [], cold: (performance.now() - started) / 1000 };
        if (!isWorthRepeating(outcome)) child.kill('SIGKILL');
      } else outcome.later.push(report.seconds);
    });
    child.on('error', reject).on('close', () => {
      clearTimeout(timer);
      if (outcome) resolve(outcome);
      else if (timer) resolve({ crashed: errors.trim() || 'no message' });
      else reject(new Error(`${args.join(' ')} did not start:\n${errors}`));
    });
  });
}

function isRight({ distance }, expected) {
  return typeof distance === 'number' && Math.abs(distance - expected) <= RIGHT_TO * (expected || 1);
}

/** Adds `next`, the mean of solves 2 to 4, and `settled`, the best of all. */
async function summarised(command, limit, outcome) {
  const { seconds, later } = outcome;
  const firsts = [outcome];
  while (seconds < PROCESSES.longest && firsts.length < PROCESSES.count)
    firsts.push(await observe(command, limit, () => false));
  const median = (field) => firsts.map((run) => run[field] ?? Infinity).sort((a, b) => a - b)[firsts.length >> 1];
  const next = later.length > 0 ? later.slice(0, 3).reduce((sum, time, _, all) => sum + time / all.length, 0) : seconds;
  return { ...outcome, seconds: median('seconds'), cold: median('cold'), next, settled: Math.min(seconds, ...later) };
}

/** Leaves the problem on disk for `measurePeer`. Without an expected distance, a proven one is right. */
export async function measureOurs({ system, norm = 'l2', distance }, repeats = REPEATS) {
  saveProblem(folder, system, norm, repeats);
  const command = { program: process.execPath, args: [join(benchFolder, 'solve.mjs'), folder] };
  const outcome = await observe(command, OUR_LIMIT_SECONDS, () => true);
  if (outcome.crashed) console.error(`conefix failed: ${outcome.crashed}`);
  const right = isRight(outcome, distance ?? outcome.distance);
  return { ...(right ? await summarised(command, OUR_LIMIT_SECONDS, outcome) : outcome), right };
}

/** A peer's best right answer over its `forms`; failing that, how it fell short. `limit` is in seconds. */
export async function measurePeer(solver, forms, expected, limit) {
  let best;
  for (const form of forms) {
    const allowed = best?.right ? Math.min(limit, 2 * best.seconds + 0.1) : limit;
    const command = peerCommand('solve.py', folder, solver, form);
    const outcome = await observe(
      command,
      allowed,
      (first) => isRight(first, expected) && first.seconds < 0.6 * allowed,
    );
    const right = isRight(outcome, expected);
    if (outcome.crashed) console.error(`${solver} failed on the form "${form}": ${outcome.crashed}`);
    const isBetter = best?.right ? right && outcome.seconds < best.seconds : right || !best?.stoppedAt;
    if (isBetter) best = { ...outcome, form, right, command };
  }
  // One that was not worth repeating is far behind another, and needs no more care.
  if (!best.right) return best;
  return best.later.length > 0
    ? summarised(best.command, limit, best)
    : { ...best, next: best.seconds, settled: best.seconds };
}
