import { isAbsolute, relative } from 'node:path';
import type { Diagnostic, Spot } from '../../analysis/diagnostics';
import { conflictSentence } from '../../analysis/panel/argument';
import { explanationSummary } from '../../analysis/panel/words';
import { diagnoseScriptConflicts } from '../../analysis/script/diagnostics';
import { diagnoseSuspects, locateSuspects } from '../../analysis/suspect-marks';
import { summaryOf } from '../../core/suspect';
import { explainModel } from '../../diagnosis';
import { findSuspects } from '../../diagnosis/suspects';
import { type Command, EXIT, exitCodeOf } from '../command';
import { type Input, load, warn, warnOfSolve } from '../files';
import { MODEL_FLAGS } from '../model-flags';
import { withProgress } from '../progress';
import { located, print, say } from '../terminal';

const MOST_EDITS = 3;

export const diagnose: Command = {
  name: 'diagnose',
  operands: ['FILE'],
  summary: 'print the conflicts and the suspects at their lines; exit 1 if infeasible',
  description:
    'Prints the conflicts, then the likeliest suspects, as file:line:column: severity: message.\n' +
    'For a link file, NAME.conefix-links.json, the places are those of the program that generated the model.',
  groups: MODEL_FLAGS,

  async run(args) {
    const input = await load(args.operands[0], args);
    const { model, system, choices } = input;
    warn(model.notes, model.path);
    const explanation = await withProgress((onProgress) => explainModel(system, { ...choices, onProgress }));
    warnOfSolve(input, explanation.warnings);
    printAll(diagnoseScriptConflicts(model, explanation, (conflict) => conflictSentence(system, conflict)));
    if (explanation.conflicts.length === 0) say(explanationSummary(explanation));
    if (explanation.status !== 'infeasible') return exitCodeOf(explanation.status);
    await printSuspects(input);
    return EXIT.infeasible;
  },
};

async function printSuspects({ model, system, choices }: Input): Promise<void> {
  const list = await withProgress((onProgress) => findSuspects(system, { ...choices, onProgress }));
  const marks = locateSuspects(model, list);
  const slips = diagnoseSuspects(marks);
  // With no panel to list them in, the first few edits are worth printing even where none looks like a slip.
  const edits = marks.slice(0, MOST_EDITS).flatMap((mark) => diagnoseSuspects([mark], mark));
  printAll(slips.length > 0 ? slips : edits.map((edit) => ({ ...edit, severity: 'info' })));
  say(summaryOf(list));
}

function printAll(diagnostics: readonly Diagnostic[]): void {
  print(diagnostics.map(({ severity, message, place }) => located(severity, message, shortened(place))));
}

/** A link file's paths come out absolute. Every line has a line and a column, so that one pattern parses them all. */
function shortened(place: Spot): Spot {
  const inside = relative('', place.file);
  return { ...place, file: inside.startsWith('..') || isAbsolute(inside) ? place.file : inside, line: place.line ?? 1 };
}
