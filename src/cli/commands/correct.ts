import { basename } from 'node:path';
import type { Result } from '../../core/result';
import type { FamilyRepair } from '../../core/suspect';
import { correctModel } from '../../diagnosis';
import { familyRepairs } from '../../diagnosis/families';
import { correctedFiles, withMemberLines } from '../../formats';
import { textOf } from '../arguments';
import { type Command, EXIT, exitCodeOf, UsageError } from '../command';
import { type Input, load, warn, warnOfSolve } from '../files';
import { printJson } from '../json';
import { JSON_FLAGS, MODEL_FLAGS } from '../model-flags';
import { withProgress } from '../progress';
import { printAlternatives, printResult } from '../result-text';
import { prepareOutput, save, saveModel } from '../saving';
import { searchUntilInterrupted } from '../search-thread';
import { say } from '../terminal';
import { resultInWords } from '../words';

/** Each family costs a solve, so they are tried unasked only on a model of so few entries, and only for so long. */
const UNASKED_FAMILIES = { entries: 20_000, seconds: 0.5 };

export const correct: Command = {
  name: 'correct',
  operands: ['FILE'],
  summary: 'find the least change to the right-hand sides that makes a model feasible',
  description:
    'Finds the least change to the right-hand sides that makes the model feasible, and proves it least.\n' +
    'With integer variables or --fewest that takes a search, which Ctrl-C or the time limit ends with its best.',
  groups: [
    {
      title: 'Output',
      flags: [
        ...JSON_FLAGS,
        { name: 'all', help: 'list every change, not only the largest' },
        { name: 'families', help: 'also find the families of constraints that can repair the model alone' },
        { name: 'out', value: 'FILE', help: 'write the corrected model, in its own format; - is standard output' },
        {
          name: 'out-optimum',
          value: 'FILE',
          help: 'with --optimize, write the model corrected for the best objective',
        },
        { name: 'report', value: 'FILE.html', help: 'write a self-contained report' },
      ],
    },
    ...MODEL_FLAGS,
  ],

  async run(args) {
    const [out, outOptimum, report] = ['out', 'out-optimum', 'report'].map((name) => textOf(args, name));
    const [json, asksForFamilies] = [args.flags.has('json'), args.flags.has('families')];
    if (report && !/\.html?$/i.test(report))
      throw new UsageError(`the name of a report must end in .html, not "${report}"`);
    prepareOutput(args, out, outOptimum);
    const input = await load(args.operands[0], args);
    const { model, choices } = input;
    if (outOptimum && !choices.optimize) throw new UsageError('--out-optimum needs --optimize');
    warn(model.notes, model.path);
    const { result, interrupted } = await solve(input);
    result.seconds.read = input.readSeconds;
    result.conflict &&= withMemberLines(model, result.conflict);
    warnOfSolve(input, result.warnings);

    if (!json) printResult(input, result, args.flags.has('all'));
    const seeksFamilies = !interrupted && (asksForFamilies || (!json && areFamiliesCheap(input, result)));
    const families = seeksFamilies ? await findFamilies(input, result, asksForFamilies) : undefined;
    if (json) printJson({ ...(args.flags.has('words') ? resultInWords(input, result) : result), families });
    else printAlternatives(input, result, families ?? [], asksForFamilies);
    if (report) await saveReport(input, result, report);
    if (out) await saveCorrected(input, result, out);
    if (outOptimum) await saveOptimum(input, result, outOptimum);
    return interrupted ? EXIT.interrupted : exitCodeOf(result.status);
  },
};

async function solve({ system, choices }: Input): Promise<{ result: Result; interrupted: boolean }> {
  if (system.discrete || choices.fewest)
    return withProgress((onProgress) => searchUntilInterrupted(system, choices, onProgress), 'Ctrl-C keeps the best');
  const result = await withProgress((onProgress) => correctModel(system, { ...choices, onProgress }));
  return { result, interrupted: false };
}

function areFamiliesCheap({ system, choices }: Input, { changes }: Result): boolean {
  const isQuick = !system.discrete && !choices.fewest && system.A.values.length <= UNASKED_FAMILIES.entries;
  return isQuick && changes.length > 1 && system.rowNames !== undefined && !choices.only;
}

async function findFamilies({ system, choices }: Input, result: Result, asked: boolean): Promise<FamilyRepair[]> {
  if (result.status !== 'infeasible') return [];
  const timeLimit = asked ? choices.timeLimit : Math.min(UNASKED_FAMILIES.seconds, choices.timeLimit ?? Infinity);
  return withProgress((onProgress) =>
    familyRepairs(system, { ...choices, optimize: false, timeLimit, result, onProgress }),
  );
}

async function saveCorrected({ model, system }: Input, result: Result, target: string): Promise<void> {
  if (result.distance === null) say(`There is no correction, so ${target} was not written`);
  else await saveModel(model, target, (path) => correctedFiles(model, system, result, path));
}

async function saveOptimum(input: Input, result: Result, target: string): Promise<void> {
  const { optimum } = result;
  if (optimum?.status !== 'optimal') say(`There is no optimum, so ${target} was not written`);
  else await saveCorrected(input, { ...result, x: optimum.x, r: optimum.r }, target);
}

async function saveReport({ model, system }: Input, result: Result, path: string): Promise<void> {
  const { renderReport } = await import('../../analysis/report');
  const html = renderReport({ file: basename(model.path), model, system, result });
  await save({ files: [{ path, bytes: Buffer.from(html) }], notes: [] });
}
