import { groupByFamily } from '../../core/families';
import { shapeSystem } from '../../core/shape';
import type { FamilyRepair, SuspectOptions } from '../../core/suspect';
import { isHard, rowName, type System } from '../../core/system';
import { correctModel } from '..';

const MOST_TRIED = 8;

/** Families of constraints that can repair the model with no other number moving, fewest changes first. */
export async function familyRepairs(system: System, options: SuspectOptions = {}): Promise<FamilyRepair[]> {
  const { y } = options.result ?? (await correctModel(system, options));
  const rows = [...y.keys()].filter((row) => y[row] !== 0 && !isHard(system, row));
  const repairs: FamilyRepair[] = [];
  for (const { pattern } of groupByFamily(rows, (row) => rowName(system, row)).slice(0, MOST_TRIED)) {
    const { changes, distance } = await correctModel(shapeSystem(system, { only: pattern }), options);
    if (distance) repairs.push({ pattern, changes: changes.length, distance });
  }
  return repairs.sort((a, b) => a.changes - b.changes);
}
