import { generateSystem } from '../../correction';
import { textOf, wholeNumberOf } from '../arguments';
import { type Command, EXIT, UsageError } from '../command';
import { FORMAT_FLAG, prepareOutput, saveSystem } from '../saving';

export const generate: Command = {
  name: 'generate',
  operands: [],
  summary: "write a random system of the paper's family",
  description:
    'Writes a system with one second-order cone: A is standard normal but for a zero first row, and b is all ones.\n' +
    'It is infeasible whatever the seed. The same seed gives the same system.',
  groups: [
    {
      title: 'Options',
      flags: [
        { name: 'rows', value: 'M', help: 'the number of rows; required' },
        { name: 'cols', value: 'N', help: 'the number of variables; required' },
        { name: 'seed', value: 'S', help: 'a whole number (1)' },
        { name: 'out', value: 'FILE', help: 'in any format that convert writes; required' },
        FORMAT_FLAG,
      ],
    },
  ],

  async run(args) {
    const [rows, cols] = [wholeNumberOf(args, 'rows', 1), wholeNumberOf(args, 'cols', 1)];
    const out = textOf(args, 'out');
    if (!rows || !cols || !out) throw new UsageError('generate needs --rows, --cols and --out');
    prepareOutput(args, out);
    await saveSystem(generateSystem(rows, cols, wholeNumberOf(args, 'seed', 0) ?? 1), out, args);
    return EXIT.done;
  },
};
