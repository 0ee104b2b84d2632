// The variants of a model that a diagnosis solves. Rows keep their numbers in all of them.
import { type Block, geometryOf, rowsOf } from '../../core/cones';
import { withEmptyRows } from '../../core/subsystem';
import { isHard, type System } from '../../core/system';

/** The same system, in which these rows may move and no others. */
export function withOnlyMoving(system: System, rows: Iterable<number>): System {
  const hard = new Uint8Array(system.b.length).fill(1);
  for (const row of rows) hard[row] = 0;
  return { ...system, hard };
}

/** The same system, in which these blocks always hold, and with room to spare so that a solver finds an interior. */
export function withBlocksSetAside(system: System, blocks: Iterable<Block>): System {
  const all = [...blocks];
  const heads = new Set(all.flatMap((block) => rowsOf({ ...block, to: block.from + geometryOf(block.type).heads })));
  return all.length === 0 ? system : withEmptyRows(system, all.flatMap(rowsOf), (row) => (heads.has(row) ? -1 : 0));
}

export function softRowsOf(system: System, blocks: Iterable<Block>): number[] {
  return [...blocks].flatMap(rowsOf).filter((row) => !isHard(system, row));
}
