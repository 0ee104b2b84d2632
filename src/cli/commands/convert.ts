import { convertSystem } from '../../formats';
import { type Command, EXIT } from '../command';
import { load, save, warn, warnOfSolve } from '../files';
import { MODEL_FLAGS } from '../model-flags';

export const convert: Command = {
  name: 'convert',
  operands: ['IN', 'OUT'],
  summary: 'write a model as .soc.json, a table, CBF or MathOptFormat',
  description:
    'Writes the model in the format that the name OUT gives: .soc.json, .csv, .tsv, .txt, .dat, .cbf or .mof.json,\n' +
    'with .gz for gzip. A .soc.json file is the very system that correct solves. Solving options have no effect.',
  groups: MODEL_FLAGS,

  async run(args) {
    const [source, target] = args.operands;
    const input = await load(source, args);
    const { model, system } = input;
    warn(model.notes, source);
    warnOfSolve(input, system.warnings);
    await save(await convertSystem(system, target));
    return EXIT.done;
  },
};
