import { InputError } from '../../core/errors';
import type { ReadOptions } from '../model';
import { quote } from '../text/source';
import { formatShape } from './array-file';
import { VariableChoiceError } from './choice-error';
import { listOf, type Variable, type Workspace } from './workspace';

export interface Pair {
  readonly A: Variable;
  readonly b: Variable;
}

const MATRIX_NAMES = ['A', 'At'];

/** A and b by the names given, or else by their usual names. Shapes are never used to guess. */
export function choosePair(space: Workspace, bSpace: Workspace | undefined, { aName, bName }: ReadOptions): Pair {
  const namedB = bName === undefined ? undefined : named(bSpace ?? space, bName);
  const A = aName === undefined ? usualMatrix(space, bSpace !== undefined, namedB) : named(space, aName);
  if (!A) throw notFound(space, 'A', bSpace ? 1 : 2);
  const b = namedB ?? (bSpace ? (bSpace.find('', 'b') ?? onlyVariable(bSpace)) : space.find(A.scope, 'b'));
  if (!b) throw notFound(bSpace ?? space, 'b', bSpace ? 1 : 2);
  return { A, b };
}

function usualMatrix(space: Workspace, isAlone: boolean, b: Variable | undefined): Variable | undefined {
  const beside = (scope: string): Variable | undefined => space.find(scope, ...MATRIX_NAMES);
  const scope = scopeHolding(space, MATRIX_NAMES);
  const usual = (b && beside(b.scope)) ?? (scope === undefined ? undefined : beside(scope));
  return usual ?? (isAlone ? onlyVariable(space) : undefined);
}

/** The top level if it has one of these fields, or else the only struct that does. */
export function scopeHolding(space: Workspace, fields: readonly string[]): string | undefined {
  const scopes = new Set(space.variables.filter(({ field }) => fields.includes(field)).map(({ scope }) => scope));
  if (scopes.has('')) return '';
  return scopes.size === 1 ? [...scopes][0] : undefined;
}

function onlyVariable(space: Workspace): Variable | undefined {
  const candidates = space.variables.length === 1 ? space.variables : space.numeric;
  return candidates.length === 1 ? candidates[0] : undefined;
}

function named(space: Workspace, name: string): Variable {
  const variable = space.find('', name);
  if (variable) return variable;
  throw choiceError(space, `the file has no variable ${quote(name)}`);
}

/** A choice is offered only where there are the `needed` arrays to choose from. */
function notFound(space: Workspace, role: string, needed: number): InputError {
  const { variables, numeric, file } = space;
  if (numeric.length >= needed) return choiceError(space, `it is not clear which variable is ${role}`);
  const contents = variables.length === 0 ? 'no variables' : `only ${listOf(variables, describe)}`;
  const hint = numeric.length === 1 ? '; if b is in a file of its own, name it with --b' : '';
  return new InputError(`a real matrix A and a vector b are needed, but the file holds ${contents}${hint}`, {
    file: file.path,
  });
}

function choiceError({ variables, numeric, file }: Workspace, cause: string): VariableChoiceError {
  const listed = listOf([...numeric, ...variables.filter(({ array }) => !array.matrix)], describe);
  return new VariableChoiceError(
    `${cause}; choose A and b with --a-name and --b-name from: ${listed}`,
    file.path,
    numeric.map(({ name, array }) => ({ name, shape: [...array.shape] })),
  );
}

function describe({ name, array }: Variable): string {
  return `${name} (${array.matrix ? formatShape(array.shape) : array.what})`;
}
