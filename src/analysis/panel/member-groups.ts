/** Folds the members of a conflict into a few lines, however many they are. */
import type { ConflictMember } from '../../core/result';
import type { System } from '../../core/system';
import { countOf } from '../numbers';
import { isBound, tellingFamilies } from './names';

/** The lines for constraints. Bounds and discrete conditions get theirs besides. */
const MOST_LINES = 4;
/** A conflict that rests on discrete conditions has no figures, so a few more of its constraints must speak. */
const MOST_WITHOUT_FIGURES = 7;

export interface MemberGroup {
  readonly family?: string;
  /** Absent for a member that stands alone. */
  readonly label?: string;
  readonly members: readonly ConflictMember[];
}

/** Constraints by family, the weightiest first; then the bounds, then the discrete conditions. */
export function foldMembers(
  system: System,
  members: readonly ConflictMember[],
  weightOf: (member: ConflictMember) => number,
): MemberGroup[] {
  const ordered = weightiestFirst(members, weightOf);
  const constraints = ordered.filter((member) => !member.condition && !isBound(system, member));
  const bounds = ordered.filter((member) => isBound(system, member));
  const conditions = ordered.filter((member) => member.condition);
  const mostUnfolded = conditions.length > 0 ? MOST_WITHOUT_FIGURES : MOST_LINES;
  const areWhole = conditions.every(({ condition }) => condition?.kind === 'integer');
  // Where there is little else, the bounds or conditions are the conflict, and stay in sight.
  const fold = (all: readonly ConflictMember[], noun: string): MemberGroup[] =>
    all.length < 2 || members.length <= 3 ? alone(all) : [{ label: countOf(all.length, noun), members: all }];
  return [
    ...(constraints.length <= mostUnfolded ? alone(constraints) : constraintGroups(constraints, weightOf)),
    ...fold(bounds, 'bound'),
    ...fold(conditions, areWhole ? 'integer variable' : 'discrete condition'),
  ];
}

function constraintGroups(
  constraints: readonly ConflictMember[],
  weightOf: (member: ConflictMember) => number,
): MemberGroup[] {
  const groups = tellingFamilies(constraints).map(({ pattern, members }): MemberGroup => {
    return members.length > 1
      ? { family: pattern, label: countOf(members.length, 'constraint'), members }
      : { members };
  });
  const ordered = weightiestFirst(groups, ({ members }) => members.reduce((sum, each) => sum + weightOf(each), 0));
  if (ordered.length <= MOST_LINES) return ordered;
  const rest = ordered.slice(MOST_LINES - 1).flatMap(({ members }) => members);
  const label = countOf(rest.length, 'more constraint');
  return [...ordered.slice(0, MOST_LINES - 1), { label, members: weightiestFirst(rest, weightOf) }];
}

function alone(members: readonly ConflictMember[]): MemberGroup[] {
  return members.map((member) => ({ members: [member] }));
}

/** Weights that differ only by rounding keep the order of the file. */
function weightiestFirst<Item>(items: readonly Item[], weightOf: (item: Item) => number): Item[] {
  return items
    .map((item) => ({ item, weight: Number(weightOf(item).toPrecision(6)) }))
    .sort((a, b) => Number(a.weight < b.weight) - Number(a.weight > b.weight))
    .map(({ item }) => item);
}
