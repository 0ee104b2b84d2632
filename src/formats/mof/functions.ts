import type { Program, Row, Variable } from '../algebraic/program';
import type { JsonValue } from '../json';
import { quote } from '../text/source';
import { typeOf } from './document';

export function variableOf(program: Program, name: JsonValue): Variable {
  const variable = program.findVariable(name.string());
  if (!variable) throw name.error(`the variable ${quote(name.string())} is not among "variables"`);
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

/** Adds the terms of an affine or quadratic function to the rows, one for each output. */
export function readTerms(program: Program, func: JsonValue, rows: readonly Row[]): void {
  const isVector = isVectorFunction(func);
  const eachTerm = (key: string, visit: (row: Row, term: JsonValue, coefficient: number) => void): void =>
    func.need(key).forEach((item) => {
      const term = isVector ? item.need('scalar_term') : item;
      visit(isVector ? outputRow(item, rows) : rows[0], term, term.need('coefficient').number());
    });

  const isQuadratic = typeOf(func).string().includes('Quadratic');
  eachTerm(isQuadratic ? 'affine_terms' : 'terms', (row, term, coefficient) =>
    program.addTerm(row, variableOf(program, term.need('variable')), coefficient),
  );
  if (!isQuadratic) return;
  eachTerm('quadratic_terms', (row, term, coefficient) => {
    const first = variableOf(program, term.need('variable_1'));
    const second = variableOf(program, term.need('variable_2'));
    // The function is x'Qx / 2, and a term off the diagonal stands for its mirror image too.
    program.addQuadraticTerm(row, first, second, first === second ? coefficient / 2 : coefficient);
  });
}

function outputRow(term: JsonValue, rows: readonly Row[]): Row {
  const index = term.need('output_index');
  const row = rows[index.number() - 1];
  if (!row)
    throw index.error(`"output_index" must be a whole number from 1 to ${rows.length}, the number of constants`);
  return row;
}
