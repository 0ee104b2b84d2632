import { parseArgs } from 'node:util';
import { type Arguments, type Command, type Flag, UsageError } from './command';
import { expandGlob } from './globs';

export function parseArguments(command: Command, words: string[]): Arguments {
  const known = new Map(command.groups.flatMap(({ flags }) => flags).map((flag) => [flag.name, flag]));
  const options = Object.fromEntries(
    [...known].map(([name, { value }]) => [name, { type: value ? ('string' as const) : ('boolean' as const) }]),
  );
  // Not strict, so that the messages are ours and a negative number is a value.
  const { tokens, positionals } = parseArgs({ args: words, options, strict: false, tokens: true });
  const flags = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const flag = known.get(token.name);
    if (!flag)
      throw new UsageError(`${command.name} has no option ${token.rawName}${suggest(token.name, known.keys(), '--')}`);
    flags.set(flag.name, [...(flags.get(flag.name) ?? []), ...valuesOf(flag, token)]);
  }
  const operands = positionals.flatMap((word, at) => (command.operands[at] === 'OUT' ? word : expandGlob(word)));
  // Or else a pattern for the input would make one of its files the output.
  if (command.operands.includes('OUT') && operands.length > positionals.length)
    throw new UsageError(`"${positionals[0]}" matches several files, and ${command.name} takes one`);
  requireOperands(command, operands);
  return { operands, flags };
}

function valuesOf(
  { name, value: wanted }: Flag,
  { value, inlineValue }: { value?: string; inlineValue?: boolean },
): string[] {
  if (!wanted && value !== undefined) throw new UsageError(`--${name} takes no value`);
  if (!wanted) return [];
  if (!value || (!inlineValue && value.startsWith('--')))
    throw new UsageError(`--${name} needs a value: --${name} ${wanted}`);
  return [value];
}

function requireOperands({ name, operands }: Command, given: readonly string[]): void {
  if (given.length < operands.length) throw new UsageError(`${name} needs ${operands.join(' and ')}`);
  if (given.length > operands.length && !operands.at(-1)?.endsWith('...'))
    throw new UsageError(`"${given[operands.length]}" is one argument too many for ${name}`);
}

/** The last value of a flag. */
export function textOf({ flags }: Arguments, name: string): string | undefined {
  return flags.get(name)?.at(-1);
}

export function wholeNumberOf(args: Arguments, name: string, least: number): number | undefined {
  const text = textOf(args, name);
  if (text === undefined) return undefined;
  const value = toNumber(text);
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new UsageError(`--${name} must be a whole number, ${least} or more, not "${text}"`);
}

/** NaN for blank text too, which `Number` takes for 0. */
export function toNumber(text: string): number {
  return text.trim() === '' ? NaN : Number(text);
}

/** A clause that names the word meant, where one is within two slips of what was typed. */
export function suggest(typed: string, words: Iterable<string>, prefix = ''): string {
  const isNear = (word: string): boolean =>
    word.startsWith(typed) || isWithin(Math.min(2, word.length >> 2), typed.toLowerCase(), word);
  const meant = typed.length > 1 && [...words].find(isNear);
  return meant ? `; did you mean ${prefix}${meant}?` : '';
}

function isWithin(slips: number, one: string, other: string): boolean {
  if (one === other) return true;
  const [restOfOne, restOfOther] = [one.slice(1), other.slice(1)];
  if (one[0] === other[0]) return isWithin(slips, restOfOne, restOfOther);
  if (slips === 0) return false;
  const swapped = one.charAt(1) + one.charAt(0) + one.slice(2);
  const mended = [
    [restOfOne, other],
    [one, restOfOther],
    [restOfOne, restOfOther],
    [swapped, other],
  ];
  return mended.some(([left, right]) => isWithin(slips - 1, left, right));
}
