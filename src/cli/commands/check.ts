import { diagnose } from '../../analysis/diagnostics';
import { hasProviso, verdictSentence } from '../../analysis/verdict';
import { correctModel } from '../../diagnosis';
import { type Arguments, type Command, EXIT, exitCodeOf } from '../command';
import { reportFailure } from '../failure';
import { load } from '../files';
import { choicesFromFlags, MODEL_FLAGS } from '../model-flags';
import { withProgress } from '../progress';
import { located, print, say } from '../terminal';

const WORST_FIRST = [EXIT.badInput, EXIT.infeasible, EXIT.undecided];

export const check: Command = {
  name: 'check',
  operands: ['FILE...'],
  summary: 'print the diagnostics that the editor shows; exit 1 if infeasible',
  description:
    'Prints the diagnostics of each model as file:line:column: severity: message.\n' +
    'The exit code is that of the worst file: bad input, then infeasible, then undecided.',
  groups: [
    { title: 'Output', flags: [{ name: 'all', help: 'list every diagnostic, not only the largest' }] },
    ...MODEL_FLAGS,
  ],

  async run(args) {
    // A bad flag is reported once, and not as a fault of each file.
    choicesFromFlags(args);
    const codes = new Set<number>();
    for (const path of args.operands)
      codes.add(await checkFile(path, args).catch((error) => reportFailure(error, path)));
    return WORST_FIRST.find((code) => codes.has(code)) ?? EXIT.done;
  },
};

async function checkFile(path: string, args: Arguments): Promise<number> {
  const { model, system, choices } = await load(path, args);
  const result = await withProgress((onProgress) => correctModel(system, { ...choices, optimize: false, onProgress }));
  const diagnostics = diagnose(model, system, result, args.flags.has('all') ? Infinity : undefined);
  // Every line has a line and a column, so that one pattern parses them all.
  print(
    diagnostics.map(({ severity, message, place }) => located(severity, message, { ...place, line: place.line ?? 1 })),
  );
  // A proviso is among the diagnostics already.
  if (result.status === 'feasible' && !hasProviso(result)) say(`${path}: ${verdictSentence(system, result)}`);
  return result.status === 'infeasible' ? EXIT.infeasible : exitCodeOf(result.status);
}
