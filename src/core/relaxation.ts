import { blocksOf } from './cones';
import type { Discrete } from './discrete';
import { subsystemOf, withEmptyRows } from './subsystem';
import type { System } from './system';

const WORDS: Record<keyof Discrete, string> = {
  integer: 'integrality',
  sos: 'SOS conditions',
  indicators: 'indicator constraints',
  semicontinuous: 'semi-continuity',
};

/** The system without its discrete conditions, which says so. Rows keep their numbers. */
export function relaxDiscrete(system: System): System {
  const { discrete } = system;
  if (!discrete) return system;
  const dropped = (Object.keys(WORDS) as (keyof Discrete)[]).filter((kind) => discrete[kind].length > 0);
  const words = dropped.map((kind) => WORDS[kind]);
  const warning = `the verdict speaks of the relaxation, which leaves out ${new Intl.ListFormat('en-GB').format(words)}`;
  return {
    ...withoutIndicatorRows(system, new Set(discrete.indicators.map(({ row }) => row))),
    discrete: undefined,
    relaxed: [...(system.relaxed ?? []), ...words],
    warnings: [...(system.warnings ?? []), warning],
  };
}

/** Guards the continuous engine, which would take an indicator's row as binding and call a fraction feasible. */
export function requireContinuous({ discrete }: System): void {
  if (discrete) throw new Error('a system with discrete conditions must be searched, or relaxed first');
}

/** Readers put these rows last, where they can be cut off. Any other is emptied. */
function withoutIndicatorRows(system: System, rows: ReadonlySet<number>): System {
  if (rows.size === 0) return system;
  let end = system.b.length;
  while (end > 1 && rows.has(end - 1)) end--;
  const kept = blocksOf(system.cones).filter(({ from }) => from < end);
  return withEmptyRows(
    subsystemOf(system, kept, 'all variables').system,
    [...rows].filter((row) => row < end),
  );
}
