import { countOf } from '../../analysis/numbers';
import { suspectTitle } from '../../analysis/suspect-words';
import { editOf, type SuspectList } from '../../core/suspect';
import { findSuspects } from '../../diagnosis/suspects';
import { editedFiles, withSuspectLines } from '../../formats';
import { textOf, wholeNumberOf } from '../arguments';
import { type Command, exitCodeOf, UsageError } from '../command';
import { type Input, load, warn, warnOfSolve } from '../files';
import { printJson } from '../json';
import { JSON_FLAGS, MODEL_FLAGS } from '../model-flags';
import { withProgress } from '../progress';
import { prepareOutput, saveModel } from '../saving';
import { printSuspects } from '../suspect-text';
import { print, say } from '../terminal';
import { suspectsInWords } from '../words';

export const suspects: Command = {
  name: 'suspects',
  operands: ['FILE'],
  summary: 'list single numbers that are probably wrong, likeliest first',
  description:
    'Finds single edits that make the model feasible: of a right-hand side, a bound, a coefficient or a sense.\n' +
    'Each is checked, and comes with the reason why it looks like a slip.',
  groups: [
    {
      title: 'Output',
      flags: [
        ...JSON_FLAGS,
        { name: 'all', help: 'list every suspect, not only the first ten' },
        { name: 'out', value: 'FILE', help: "write the model with one suspect's edit made; - is standard output" },
        { name: 'pick', value: 'N', help: 'the suspect that --out applies (1)' },
      ],
    },
    ...MODEL_FLAGS,
  ],

  async run(args) {
    const [out, pick] = [textOf(args, 'out'), wholeNumberOf(args, 'pick', 1)];
    if (pick && !out) throw new UsageError('--pick needs --out');
    prepareOutput(args, out);
    const input = await load(args.operands[0], args);
    const { model, system, choices } = input;
    warn(model.notes, model.path);
    const found = await withProgress((onProgress) => findSuspects(system, { ...choices, onProgress }));
    const list = withSuspectLines(model, found);
    warnOfSolve(input, list.warnings);

    if (args.flags.has('json')) printJson(args.flags.has('words') ? suspectsInWords(list) : list);
    else {
      printSuspects(input, list, args.flags.has('all'));
      if (!out && list.suspects.length > 0)
        print(['--out FILE writes the model with the first edit, or with --pick N another.']);
    }
    if (out) await saveEdited(input, list, pick ?? 1, out);
    return exitCodeOf(list.status);
  },
};

async function saveEdited({ model }: Input, list: SuspectList, pick: number, target: string): Promise<void> {
  const { length } = list.suspects;
  if (length === 0) return say(`There is no suspect, so ${target} was not written`);
  if (pick > length) throw new UsageError(`--pick is ${pick}, but the list has ${countOf(length, 'suspect')}`);
  const suspect = list.suspects[pick - 1];
  await saveModel(model, target, (path) => editedFiles(model, editOf(suspect), path));
  say(`Changed ${suspectTitle(suspect)}${list.partial ? '. That resolves one conflict, and others remain' : ''}`);
}
