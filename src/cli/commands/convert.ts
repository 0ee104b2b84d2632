import { listEndings } from '../../formats/registry';
import { type Command, EXIT } from '../command';
import { load, warn, warnOfSolve } from '../files';
import { MODEL_FLAGS } from '../model-flags';
import { FORMAT_FLAG, prepareOutput, refuseToReplace, saveSystem } from '../saving';

export const convert: Command = {
  name: 'convert',
  operands: ['IN', 'OUT'],
  summary: 'write a model in another format',
  description:
    'Writes the model in the format that the name OUT gives, with .gz for gzip:\n' +
    `  ${listEndings(({ writer }) => writer)}\n` +
    'A .soc.json file is the very system that correct solves. Solving options have no effect.',
  groups: [{ title: 'Output', flags: [FORMAT_FLAG] }, ...MODEL_FLAGS],

  async run(args) {
    const [source, target] = args.operands;
    prepareOutput(args, target);
    const input = await load(source, args);
    const { model, system } = input;
    refuseToReplace(model, target, 'a copy without its comments and layout');
    warn(model.notes, source);
    warnOfSolve(input, system.warnings);
    await saveSystem(system, target, args);
    return EXIT.done;
  },
};
