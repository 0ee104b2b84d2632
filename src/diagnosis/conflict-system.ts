import { blocksOf } from '../core/cones';
import { discreteOf, type DiscreteKind } from '../core/discrete';
import { forEachInRow } from '../core/matrix';
import type { Member } from '../core/result';
import { subsystemOf } from '../core/subsystem';
import type { System } from '../core/system';

/** A conflict as a small model of its own: its rows, and only those discrete conditions that are members. */
export function conflictSystem(system: System, members: readonly Member[]): System {
  const { discrete } = system;
  const rows = new Set(members.flatMap((member) => member.rows));
  if (!discrete) return withRowsOnly(system, rows);

  const keyOf = (kind: DiscreteKind, variables: readonly number[]): string => `${kind} ${variables.join()}`;
  const named = new Set(members.map(({ condition }) => condition && keyOf(condition.kind, condition.variables)));
  const indicators = discrete.indicators.filter(({ row }) => rows.has(row));
  // Every format wants an indicator's variable to be binary, whether or not the conflict needs that.
  const switches = new Set(indicators.map(({ variable }) => variable));
  system.bounds?.forEach(
    (isBound, row) => isBound && forEachInRow(system.A, row, (j) => switches.has(j) && rows.add(row)),
  );
  const conditions = discreteOf({
    integer: discrete.integer.filter((j) => switches.has(j) || named.has(keyOf('integer', [j]))),
    sos: discrete.sos.filter(({ variables }) => named.has(keyOf('sos', variables))),
    indicators,
    semicontinuous: discrete.semicontinuous.filter(({ variable }) => named.has(keyOf('semicontinuous', [variable]))),
  });
  return withRowsOnly({ ...system, discrete: conditions }, rows);
}

/** The rows keep their origins, so that an "at most" is written as the user wrote it. */
function withRowsOnly(system: System, rows: ReadonlySet<number>): System {
  const blocks = blocksOf(system.cones).filter(({ from }) => rows.has(from));
  return { ...subsystemOf(system, blocks).system, objective: undefined };
}
