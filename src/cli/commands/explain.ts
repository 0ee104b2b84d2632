import { existsSync, realpathSync } from 'node:fs';
import { countOf, formatSeconds } from '../../analysis/numbers';
import { conflictSentence } from '../../analysis/panel/argument';
import { explanationSummary } from '../../analysis/panel/words';
import type { Conflict, Explanation } from '../../core/result';
import type { System } from '../../core/system';
import { subsystem } from '../../core/subsystem';
import { explainModel } from '../../diagnosis';
import { convertSystem } from '../../formats';
import { textOf, wholeNumberOf } from '../arguments';
import { type Command, exitCodeOf, UsageError } from '../command';
import { type Input, load, save, warn, warnOfSolve } from '../files';
import { JSON_FLAG, MODEL_FLAGS } from '../model-flags';
import { withProgress } from '../progress';
import { memberLines, STATUS_COLOURS } from '../result-text';
import { print, printHeadline, printJson, say } from '../terminal';

export const explain: Command = {
  name: 'explain',
  operands: ['FILE'],
  summary: 'list constraints that cannot hold together',
  description:
    'Finds sets of rows, bounds and cones that cannot hold together, and from which none can be left out.\n' +
    'Conflicts that share no constraint are listed apart.',
  groups: [
    {
      title: 'Output',
      flags: [
        JSON_FLAG,
        { name: 'out', value: 'FILE', help: 'save a conflict as a small model, in any format that convert writes' },
        { name: 'conflict', value: 'N', help: 'the conflict that --out saves (1)' },
      ],
    },
    ...MODEL_FLAGS,
  ],

  async run(args) {
    const [out, wanted] = [textOf(args, 'out'), wholeNumberOf(args, 'conflict', 1)];
    if (wanted && !out) throw new UsageError('--conflict needs --out');
    const input = await load(args.operands[0], args);
    const { model, system, choices } = input;
    if (out && existsSync(out) && model.paths.some((path) => realpathSync(path) === realpathSync(out)))
      throw new UsageError(`--out would replace ${out} with a few of its rows; give another name`);
    warn(model.notes, model.path);
    const explanation = await withProgress((onProgress) => explainModel(system, { ...choices, onProgress }));
    warnOfSolve(input, explanation.warnings);

    if (args.flags.has('json')) printJson(explanation);
    else printExplanation(input, explanation);
    if (out) await saveConflict(system, explanation, wanted ?? 1, out);
    return exitCodeOf(explanation.status);
  },
};

function printExplanation(input: Input, explanation: Explanation): void {
  const { status, conflicts, solves, seconds } = explanation;
  printHeadline(explanationSummary(explanation), STATUS_COLOURS[status]);
  conflicts.forEach((conflict, index) => print(['', `Conflict ${index + 1}`, ...conflictLines(input, conflict)]));
  print(['', `${countOf(solves, 'solve')} in ${formatSeconds(seconds)}.`]);
}

function conflictLines(input: Input, conflict: Conflict): string[] {
  const irreducibility = conflict.irreducible
    ? 'Irreducible: without any one of them, the others can hold.'
    : 'Not proven irreducible: some of them may not be needed.';
  return [...memberLines(input, conflict.members), conflictSentence(input.system, conflict), irreducibility];
}

async function saveConflict(system: System, { conflicts }: Explanation, wanted: number, path: string): Promise<void> {
  if (conflicts.length === 0) return say(`There is no conflict, so ${path} was not written`);
  if (wanted > conflicts.length)
    throw new UsageError(`--conflict is ${wanted}, but the model has ${countOf(conflicts.length, 'conflict')}`);
  const rows = conflicts[wanted - 1].members.flatMap((member) => member.rows).sort((a, b) => a - b);
  await save(await convertSystem(subsystem(system, rows), path));
}
