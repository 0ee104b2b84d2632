import { InputError } from '../core/errors';
import type { ShapeOptions, SolveOptions } from '../core/options';
import { CHOICE_RULES, isRecord, type Rule } from '../formats/choices/rules';
import type { ReadOptions } from '../formats/model';

/** The flags in camel case. Every function takes them all, so that one object can serve several calls. */
export interface Options extends ReadOptions, ShapeOptions, SolveOptions {}

const isText = (value: unknown): boolean => typeof value === 'string';
const isTextOrTexts = (value: unknown): boolean => [value].flat().every(isText);
const orElse = ({ holds, expected }: Rule, other: Rule['holds'], words: string): Rule => ({
  expected: `${expected}, or ${words}`,
  holds: (value) => holds(value) || other(value),
});

/** A program may give more forms than a choices file. Their contents are checked where they are parsed. */
const RULES: Record<string, Rule> = {
  ...CHOICE_RULES,
  hard: orElse(CHOICE_RULES.hard, isText, 'a single one'),
  weight: orElse(CHOICE_RULES.weight, isTextOrTexts, 'strings of the form PATTERN=W'),
  cones: orElse(CHOICE_RULES.cones, Array.isArray, 'an array of cones'),
  onProgress: { expected: 'a function', holds: (value) => typeof value === 'function' },
};

/** A misspelt option is refused, since ignoring it would answer another question than the one asked. */
export function checkOptions(options: unknown): void {
  if (!isRecord(options)) throw new InputError('the options must be an object');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name))
      throw new InputError(`there is no option "${name}"; the options are ${Object.keys(RULES).join(', ')}`);
    const { holds, expected } = RULES[name];
    if (value !== undefined && !holds(value)) throw new InputError(`the option "${name}" must be ${expected}`);
  }
}
