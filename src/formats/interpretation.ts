import type { ConeType } from '../core/cones';
import type { InputError } from '../core/errors';
import { forEachInRow } from '../core/matrix';
import { type System, variableName } from '../core/system';
import type { Note, ReadOptions } from './model';
import { counted } from './text/source';

const NOUNS: Readonly<Record<ConeType, { one: string; many?: string; byRow: boolean }>> = {
  nonneg: { one: 'inequality', many: 'inequalities', byRow: true },
  zero: { one: 'equation', byRow: true },
  soc: { one: 'second-order cone', byRow: false },
  rsoc: { one: 'rotated cone', byRow: false },
};
const MOST_NAMED_VARIABLES = 4;

function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

/** As in "Read as 4 inequalities in chairs and tables; limits from rhs". */
export function describeSystem(system: System, limitsFrom: string): string {
  const { A, cones, variableNames, discrete, objective } = system;
  const bounds = system.bounds?.reduce((count, flag) => count + flag, 0) ?? 0;
  const counts: Record<ConeType, number> = { nonneg: -bounds, zero: 0, soc: 0, rsoc: 0 };
  for (const { type, size } of cones) counts[type] += NOUNS[type].byRow ? size : 1;
  const parts = Object.entries(NOUNS).flatMap(([type, { one, many }]) => {
    const count = counts[type as ConeType];
    return count > 0 ? counted(count, one, many) : [];
  });
  if (cones.length === 1 && !NOUNS[cones[0].type].byRow) parts[0] += ` of ${counted(A.rows, 'row')}`;
  if (bounds > 0) parts.push(counted(bounds, 'bound'));
  const variables =
    variableNames && A.cols <= MOST_NAMED_VARIABLES
      ? listed(Array.from(variableNames, (_, col) => variableName(system, col)))
      : counted(A.cols, 'variable');
  const whole = discrete?.integer.length ? ` (${discrete.integer.length} integer)` : '';
  const goal = objective ? `; an objective to ${objective.sense}imise` : '';
  return `Read as ${listed(parts)} in ${variables}${whole}; limits from ${limitsFrom}${goal}`;
}

/**
 * For a file that states no cones, and so is one second-order cone. That is beyond doubt only where the name says so,
 * or the first row of A is zero, which is a cone's constant head and no inequality that anyone would write.
 * `remedy` is how this kind of file can state its senses.
 */
export function oneConeNotes(
  { A }: System,
  options: ReadOptions,
  place: NonNullable<InputError['place']>,
  remedy?: string,
): Note[] {
  if (options.cones !== undefined || A.rows === 0 || /\.soc\.[^/\\]+$/i.test(place.file)) return [];
  let hasConstantHead = true;
  forEachInRow(A, 0, () => (hasConstantHead = false));
  if (hasConstantHead) return [];
  const message =
    'the file states no cones or senses, so A x - b is taken to lie in one second-order cone; ' +
    `pass --cones nonneg:${A.rows} for A x >= b, or --cones soc:${A.rows} to confirm it${remedy ? `, or ${remedy}` : ''}`;
  const { file, line, column = 1, length = 0 } = place;
  return [line ? { message, place: { file, line, column, length } } : { message }];
}
