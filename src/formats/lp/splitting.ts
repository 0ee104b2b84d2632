import { InputError } from '../../core/errors';
import type { ReadOptions } from '../model';
import { quote, type Source } from '../text/source';
import { LpDocument } from './document';
import { originOf } from './origin';
import { parseLp } from './parser';
import type { Splitting } from './scanner';

/** A name that a person might choose, such as `2x4` or `make_2024-01`, and not a slip in a formula. */
const PLAUSIBLE_NAME = /^(?=.*\p{L})[^-*^+<>=][^*^+<>=]*$/u;

/**
 * Programs put blanks around every name and write many as they were given, so their files are split at blanks alone.
 * People write `2x+3y`. Either may have edited the other's file, so where one reading fails the other is tried.
 */
export function readDocument(source: Source, options: ReadOptions): LpDocument {
  const origin = originOf(source.text);
  const attempt = (splitting: Splitting): LpDocument | InputError => {
    try {
      return parseLp(new LpDocument(source, options, origin, splitting));
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  return origin && origin !== 'Xpress' ? preferBlanks(attempt) : preferOperators(attempt);
}

type Attempt = (splitting: Splitting) => LpDocument | InputError;

function preferBlanks(attempt: Attempt): LpDocument {
  const first = attempt('blanks');
  if (first instanceof InputError) {
    const second = attempt('operators');
    if (second instanceof InputError) throw (second.place?.line ?? 0) >= (first.place?.line ?? 0) ? second : first;
    return second;
  }
  const { names, program, origin } = first;
  const doubtful = names.joined.filter((variable) => names.partsKnown(variable).includes(true));
  if (doubtful.length === 0) return first;
  // Gurobi alone would read such a word back as a name.
  const looksTyped = origin !== 'Gurobi' && names.joined.every((variable) => names.partsKnown(variable).every(Boolean));
  const second = looksTyped ? attempt('operators') : first;
  const chosen = second instanceof InputError ? first : second;
  for (const variable of doubtful) {
    const word = quote(program.variables.name(variable));
    const message =
      chosen === first
        ? `${word} is read as one name, since ${origin} wrote this file; if it is a formula, put blanks in it`
        : `${word} is read as a formula in the other variables, though ${origin} could have written it as one name`;
    chosen.program.note('joined name', message, program.variables.span(variable));
  }
  return chosen;
}

function preferOperators(attempt: Attempt): LpDocument {
  const first = attempt('operators');
  if (!(first instanceof InputError)) return first;
  const second = attempt('blanks');
  if (second instanceof InputError) throw first;
  const { names, program } = second;
  const isName = (variable: number): boolean =>
    PLAUSIBLE_NAME.test(program.variables.name(variable)) && !names.partsKnown(variable).includes(true);
  if (names.joined.length === 0 || !names.joined.every(isName)) throw first;
  const [example] = names.joined;
  const message = `names end at blanks alone here, as for Gurobi, since the file cannot be read otherwise; so ${quote(program.variables.name(example))} is one name`;
  program.note('joined name', message, program.variables.span(example));
  return second;
}
