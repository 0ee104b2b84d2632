import { formatNumber, formatSeconds } from '../../analysis/numbers';
import { METHOD_WORDS, timingSentence, timingSpread } from '../../analysis/panel/timing-words';
import type { Status, Timing } from '../../core/result';
import { compareModel } from '../../diagnosis';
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
    const { model, system, choices } = input;
    warn(model.notes, model.path);
    const { timings, warnings } = await withProgress((onProgress) => compareModel(system, { ...choices, onProgress }));
    warnOfSolve(input, warnings);
    if (args.flags.has('json')) printJson(timings);
    else print(timingLines(timings));
    return exitCodeOf(timings.find(isDecided)?.status ?? 'undecided');
  },
};

function isDecided(timing: Timing): timing is Timing & { status: Status } {
  return timing.status !== 'skipped' && timing.status !== 'undecided';
}

function timingLines(timings: readonly Timing[]): string[] {
  const head = ['method', 'status', 'variables', 'constraints', 'iterations', 'distance', 'median', 'spread'];
  const finding = timingSentence(timings);
  const meanings = timings.map(({ method, reason }) => [method, reason ?? METHOD_WORDS[method]]);
  return [
    ...(finding ? [`${finding}.`, ''] : []),
    ...table('llrrrrrl', [head, ...timings.map(cellsOf)]),
    '',
    ...table('ll', meanings),
  ];
}

function cellsOf(timing: Timing): string[] {
  const { method, status, variables, constraints, iterations, seconds, distance } = timing;
  if (status === 'skipped') return [method, status];
  const counts = [variables, constraints, iterations].map(String);
  const size = distance === null ? '-' : formatNumber(distance, 9);
  return [method, status, ...counts, size, formatSeconds(seconds), timingSpread(timing)];
}
