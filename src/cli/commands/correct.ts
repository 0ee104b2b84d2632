import { basename } from 'node:path';
import type { Result } from '../../core/result';
import { correctModel } from '../../diagnosis';
import { correctedFiles } from '../../formats';
import { textOf } from '../arguments';
import { type Command, exitCodeOf, UsageError } from '../command';
import { type Input, load, save, warn, warnOfSolve } from '../files';
import { JSON_FLAG, MODEL_FLAGS } from '../model-flags';
import { withProgress } from '../progress';
import { printResult } from '../result-text';
import { printJson, say } from '../terminal';

export const correct: Command = {
  name: 'correct',
  operands: ['FILE'],
  summary: 'find the least change to b that makes a model feasible',
  description: 'Finds the least change to the right-hand side that makes the model feasible, and proves it least.',
  groups: [
    {
      title: 'Output',
      flags: [
        JSON_FLAG,
        { name: 'all', help: 'list every change, not only the largest' },
        { name: 'out', value: 'FILE', help: "write the corrected model, in the input's own format" },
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
    if (report && !/\.html?$/i.test(report))
      throw new UsageError(`the name of a report must end in .html, not "${report}"`);
    const input = await load(args.operands[0], args);
    const { model, system, choices } = input;
    if (outOptimum && !choices.optimize) throw new UsageError('--out-optimum needs --optimize');
    warn(model.notes, model.path);
    const result = await withProgress((onProgress) => correctModel(system, { ...choices, onProgress }));
    result.seconds.read = input.readSeconds;
    warnOfSolve(input, result.warnings);

    if (args.flags.has('json')) printJson(result);
    else printResult(input, result, args.flags.has('all'));
    if (report) await saveReport(input, result, report);
    if (out) await saveCorrected(input, result, out);
    if (outOptimum) await saveOptimum(input, result, outOptimum);
    return exitCodeOf(result.status);
  },
};

async function saveCorrected({ model, system }: Input, result: Result, path: string): Promise<void> {
  if (result.distance === null) say(`There is no correction, so ${path} was not written`);
  else await save(await correctedFiles(model, system, result, path));
}

async function saveOptimum(input: Input, result: Result, path: string): Promise<void> {
  const { optimum } = result;
  if (optimum?.status !== 'optimal') say(`There is no optimum, so ${path} was not written`);
  else await saveCorrected(input, { ...result, x: optimum.x, r: optimum.r }, path);
}

async function saveReport({ model, system }: Input, result: Result, path: string): Promise<void> {
  const { renderReport } = await import('../../analysis/report');
  const html = renderReport({ file: basename(model.path), model, system, result });
  await save({ files: [{ path, bytes: Buffer.from(html) }], notes: [] });
}
