/** Changes in the language of the user's file. */
import { geometryOf } from '../core/cones';
import { forEachInRow } from '../core/matrix';
import type { Change } from '../core/result';
import type { System } from '../core/system';
import { countOf, formatChange, formatNumber, listOf } from './numbers';
import { blockAt } from './panel/constraint';
import { isPaperCase } from './verdict';

/**
 * `looser`: the number is a limit, which gives way. `negated`: it does too, but the file has it with a minus sign, as
 * with the -9 in the head of a cone that says "at most 9". `moved`: an equality or a cone's tail has no loose side.
 */
export const DIRECTIONS = ['moved', 'looser', 'negated'] as const;
export type Direction = (typeof DIRECTIONS)[number];

export function directionOf(system: System, { row, from, to }: Change): Direction {
  const block = blockAt(system, row);
  const sign = system.origins?.sign[row] ?? 1;
  if (row - block.from >= geometryOf(block.type).heads || sign * (to - from) > 0) return 'moved';
  let hasPositive = false;
  forEachInRow(system.A, row, (_, value) => (hasPositive ||= sign * value > 0));
  return !hasPositive && to < from && from < 0 ? 'negated' : 'looser';
}

/** As in "loosens from 60 to 73.3 (+13.3)", to follow a name. */
export function changeWords(before: number, after: number, direction: Direction): string {
  const { from, to, by } = formatChange(before, after);
  if (direction !== 'negated') return `${direction === 'looser' ? 'loosens' : 'moves'} from ${from} to ${to} (${by})`;
  const limit = formatChange(-before, -after);
  return `loosens from ${limit.from} to ${limit.to} (${limit.by}), written as ${to}`;
}

/** The new value, to stand beside the old one. */
export function newValueWords(before: number, after: number, direction: Direction): string {
  const { to } = formatChange(before, after);
  return direction === 'negated' ? `${to} (looser by ${formatNumber(before - after)})` : to;
}

/** As in "3 right-hand sides and 1 bound". */
export function countChanges(system: System, changes: readonly Change[]): string {
  if (isPaperCase(system)) return countOf(changes.length, 'number');
  const bounds = changes.filter(({ row }) => system.bounds?.[row]).length;
  const sides = changes.length - bounds;
  return listOf([
    ...(sides > 0 || bounds === 0 ? [countOf(sides, 'right-hand side')] : []),
    ...(bounds > 0 ? [countOf(bounds, 'bound')] : []),
  ]);
}
