import { formatNumber, formatSeconds } from '../../analysis/numbers';
import { relaxDiscrete } from '../../core/relaxation';
import type { Status, Timing } from '../../core/result';
import { compareMethods } from '../../correction';
import { type Command, exitCodeOf } from '../command';
import { load, warn, warnOfSolve } from '../files';
import { printJson } from '../json';
import { JSON_FLAG, MODEL_FLAGS } from '../model-flags';
import { withProgress } from '../progress';
import { print, table } from '../terminal';

export const compare: Command = {
  name: 'compare',
  operands: ['FILE'],
  summary: 'time the full, reduced and direct methods on one model',
  description:
    'Corrects the model by each method, and prints the size of the problem it solved, its iterations, its time\n' +
    'and its distance. Full and reduced use the same solver and tolerance. Discrete conditions are left out.',
  groups: [{ title: 'Output', flags: [JSON_FLAG] }, ...MODEL_FLAGS],

  async run(args) {
    const input = await load(args.operands[0], args);
    const { model, choices } = input;
    const system = relaxDiscrete(input.system);
    warn(model.notes, model.path);
    warnOfSolve(input, system.warnings);
    const timings = await withProgress((onProgress) => compareMethods(system, { ...choices, onProgress }));
    if (args.flags.has('json')) printJson(timings);
    else print(timingLines(timings));
    return exitCodeOf(timings.find(isDecided)?.status ?? 'undecided');
  },
};

function isDecided(timing: Timing): timing is Timing & { status: Status } {
  return timing.status !== 'skipped' && timing.status !== 'undecided';
}

function timingLines(timings: readonly Timing[]): string[] {
  const head = ['method', 'status', 'variables', 'constraints', 'iterations', 'time', 'distance'];
  const remarks = [
    ...timings.filter(({ reason }) => reason).map(({ method, reason }) => `${method}: ${reason}`),
    ...ratioLines(timings.filter(isDecided)),
  ];
  return [...table('llrrrrr', [head, ...timings.map(cellsOf)]), ...(remarks.length > 0 ? ['', ...remarks] : [])];
}

function cellsOf({ method, status, variables, constraints, iterations, seconds, distance }: Timing): string[] {
  if (status === 'skipped') return [method, status];
  const counts = [variables, constraints, iterations].map(String);
  return [method, status, ...counts, formatSeconds(seconds), distance === null ? '-' : formatNumber(distance, 9)];
}

function ratioLines(timings: readonly Timing[]): string[] {
  const full = timings.find(({ method }) => method === 'full');
  if (!full) return [];
  return timings
    .filter((timing) => timing !== full)
    .map(({ method, seconds }) => `full took ${formatNumber(full.seconds / seconds, 2)} times as long as ${method}`);
}
