import type { JsonValue } from '../json';
import { quote } from '../text/source';
import { type MofDocument, typeOf } from './document';

export function variableOf({ variablesByName }: MofDocument, name: JsonValue): number {
  const variable = variablesByName.get(name.string());
  if (variable === undefined) throw name.error(`the variable ${quote(name.string())} is not among "variables"`);
  return variable;
}

/** The names of a function that is one variable or a list of them; undefined for any other function. */
export function plainVariables(func: JsonValue): JsonValue[] | undefined {
  const type = typeOf(func).string();
  if (type === 'VectorOfVariables') return func.need('variables').items();
  if (type === 'Variable') return [func.get('name') ?? func.get('variable') ?? func.need('name')];
  return type === 'SingleVariable' ? [func.need('variable')] : undefined;
}

export function isVectorFunction(func: JsonValue): boolean {
  return typeOf(func).string().startsWith('Vector');
}

export function isNonlinear(func: JsonValue): boolean {
  return typeOf(func).string().includes('Nonlinear');
}

/** The constants of an affine or quadratic function, one for each output. */
export function constantsOf(func: JsonValue): JsonValue[] {
  const type = typeOf(func);
  if (!/^(Scalar|Vector)(Affine|Quadratic)Function$/.test(type.string()))
    throw type.error(`${quote(type.string())} is not a function of MathOptFormat`);
  return isVectorFunction(func) ? func.need('constants').items() : [func.need('constant')];
}

/** The list of an affine or quadratic function's linear terms. */
export function linearTermsOf(func: JsonValue): JsonValue {
  return func.need(isQuadratic(func) ? 'affine_terms' : 'terms');
}

function isQuadratic(func: JsonValue): boolean {
  return typeOf(func).string().includes('Quadratic');
}

/** Adds the terms of an affine or quadratic function to the rows, one for each output. */
export function readTerms(document: MofDocument, func: JsonValue, rows: readonly number[]): void {
  const { program } = document;
  const isVector = isVectorFunction(func);
  const eachTerm = (list: JsonValue, visit: (row: number, term: JsonValue, coefficient: number) => void): void =>
    list.forEach((item) => {
      const term = isVector ? item.need('scalar_term') : item;
      visit(isVector ? outputRow(item, rows) : rows[0], term, term.need('coefficient').number());
    });

  eachTerm(linearTermsOf(func), (row, term, coefficient) =>
    program.addTerm(row, variableOf(document, term.need('variable')), coefficient),
  );
  if (!isQuadratic(func)) return;
  eachTerm(func.need('quadratic_terms'), (row, term, coefficient) => {
    const first = variableOf(document, term.need('variable_1'));
    const second = variableOf(document, term.need('variable_2'));
    // The function is x'Qx / 2, and a term off the diagonal stands for its mirror image too.
    program.quadratic.add(row, first, second, first === second ? coefficient / 2 : coefficient);
  });
}

function outputRow(term: JsonValue, rows: readonly number[]): number {
  const index = term.need('output_index');
  const row = rows[index.number() - 1];
  if (row === undefined)
    throw index.error(`"output_index" must be a whole number from 1 to ${rows.length}, the number of constants`);
  return row;
}
