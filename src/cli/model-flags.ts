/** The flags that every command that reads a model takes, so that one list of them serves all commands. */
import { DEFAULT_SLACK, DEFAULT_TOLERANCE } from '../core/options';
import { weightEntries } from '../core/shape';
import { CHOICE_NAMES, CHOICE_RULES, type Choices, COLUMN_ROLE } from '../formats/choices/rules';
import { textOf, toNumber } from './arguments';
import { type Arguments, type Flag, type FlagGroup, UsageError } from './command';

export const JSON_FLAG: Flag = { name: 'json', help: 'print the result as JSON' };
export const JSON_FLAGS: readonly Flag[] = [
  JSON_FLAG,
  { name: 'words', help: 'with --json, add the sentences of the text output' },
];

export const MODEL_FLAGS: readonly FlagGroup[] = [
  {
    title: 'Reading',
    flags: [
      { name: 'b', value: 'FILE', help: 'the right-hand side, if NAME.A.ext does not find it as NAME.b.ext' },
      { name: 'cones', value: 'LIST', help: 'such as zero:2,nonneg:3,soc:4, for files that state none (one soc)' },
      { name: 'side', value: 'primal|dual', help: 'the side of SeDuMi data (primal)' },
      { name: 'a-name', value: 'NAME', help: 'the variable of a MAT or NPZ file that is A' },
      { name: 'b-name', value: 'NAME', help: 'the variable of a MAT or NPZ file that is b' },
      { name: 'sheet', value: 'NAME', help: 'the sheet of a workbook' },
      {
        name: 'column',
        value: 'KEY=ROLE',
        help: `a column, by header or as #2, is ${COLUMN_ROLE.expected}`,
      },
      { name: 'skip-unsupported', help: 'leave out the constraints that would be refused, such as exponential cones' },
      { name: 'no-choices', help: 'ignore .conefix.json' },
    ],
  },
  {
    title: 'Shaping',
    flags: [
      { name: 'hard', value: 'PATTERN', help: 'rows that must not move, by name or glob; repeatable' },
      { name: 'only', value: 'PATTERN', help: 'only these rows may move, or with "bounds" only bounds; repeatable' },
      { name: 'weight', value: 'PATTERN=W', help: 'the cost of moving these rows (1); repeatable' },
      { name: 'relax-bounds', help: 'let the bounds of variables move too' },
      { name: 'relax-integers', help: 'drop integrality, and SOS, indicator and semi-continuous conditions' },
      { name: 'margin', value: 'E', help: 'ask that inequalities and cones hold with room E' },
    ],
  },
  {
    title: 'Solving',
    flags: [
      {
        name: 'norm',
        value: 'l2|l1|linf',
        help: 'l2 spreads the change, l1 moves few rows, linf each least (l2; with integers l1)',
      },
      { name: 'fewest', help: 'move as few constraints as possible, and those by the least norm' },
      { name: 'method', value: 'NAME', help: 'auto, full, reduced or direct (auto)' },
      { name: 'tolerance', value: 'T', help: `relative accuracy (${DEFAULT_TOLERANCE})` },
      { name: 'time-limit', value: 'SECONDS', help: 'stop after this long, with the best that was found' },
      { name: 'optimize', help: 'also find the best objective among the least corrections' },
      { name: 'slack', value: 'S', help: `with --optimize, allow 1 + S times the least (${DEFAULT_SLACK})` },
    ],
  },
];

const NUMBERS: readonly (keyof Choices)[] = ['margin', 'tolerance', 'timeLimit', 'slack'];

export function flagOf(choice: string): string {
  if (choice === 'columns') return 'column';
  return choice.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

export function choicesFromFlags(args: Arguments): Choices {
  const given = CHOICE_NAMES.filter((name) => args.flags.has(flagOf(name)));
  return Object.fromEntries(given.map((name) => [name, choiceFromFlag(args, name)]));
}

function choiceFromFlag(args: Arguments, name: keyof Choices): unknown {
  const flag = flagOf(name);
  if (name === 'hard' || name === 'only') return args.flags.get(flag);
  if (name === 'weight') return weightsInOrder(args.flags.get(flag)!);
  if (name === 'columns') return Object.fromEntries(args.flags.get(flag)!.map(columnRole));
  const text = textOf(args, flag);
  if (text === undefined) return true;
  const value = NUMBERS.includes(name) ? toNumber(text) : text;
  const { holds, expected } = CHOICE_RULES[name];
  if (!holds(value)) throw new UsageError(`--${flag} must be ${expected}, not "${text}"`);
  return value;
}

function columnRole(text: string): [key: string, role: string] {
  const at = text.lastIndexOf('=');
  if (at <= 0) throw new UsageError(`--column must have the form KEY=ROLE, as in Total=ignore, not "${text}"`);
  const role = text.slice(at + 1);
  if (!COLUMN_ROLE.holds(role)) throw new UsageError(`a column's role must be ${COLUMN_ROLE.expected}, not "${role}"`);
  return [text.slice(0, at), role];
}

/** A repeated pattern takes its last place, since later ones win. */
function weightsInOrder(texts: readonly string[]): Choices['weight'] {
  const entries = weightEntries(texts);
  return Object.fromEntries(entries.filter(([pattern], at) => at === entries.findLastIndex(([p]) => p === pattern)));
}
