// Model rotation. A point that breaks just one member of a conflict shows that member to be needed. Changing one
// variable to mend it often breaks just one other, which is then shown to be needed without a search.
import { isLinear } from '../../core/cones';
import { forEachInRow } from '../../core/matrix';
import type { System } from '../../core/system';
import { type Constraint, slackOfRow } from './constraints';

export interface Witness {
  readonly broken: Constraint;
  readonly x: Float64Array;
}

/** So many steps that prove nothing are followed by a second step, as when rounding one variable unrounds another. */
const MOST_DETOURS = 4;

export class Rotation {
  private readonly users = new Map<number, Constraint[]>();

  constructor(
    private readonly system: System,
    members: readonly Constraint[],
  ) {
    for (const member of members)
      for (const j of member.variables) if (!this.users.get(j)?.push(member)) this.users.set(j, [member]);
  }

  /** The points one or two steps from the witness that seem to break just one member, among those that are wanted. */
  *from({ broken, x }: Witness, isWanted: (member: Constraint) => boolean): Generator<Witness> {
    const moved = x.slice();
    let detours = 0;
    for (const first of this.mend([broken], moved)) {
      if (first.length === 1 && isWanted(first[0])) yield { broken: first[0], x: moved.slice() };
      else if (first.length > 0 && detours++ < MOST_DETOURS) {
        for (const second of this.mend(first, moved))
          if (second.length === 1 && isWanted(second[0])) yield { broken: second[0], x: moved.slice() };
      }
    }
  }

  /** Takes `x` through each step that may mend a broken member, and yields what is broken there. */
  private *mend(broken: readonly Constraint[], x: Float64Array): Generator<Constraint[]> {
    for (const [j, value] of broken.slice(0, MOST_DETOURS).flatMap((member) => this.steps(member, x))) {
      const before = x[j];
      x[j] = value;
      const touched = new Set([...broken, ...this.users.get(j)!]);
      if (value !== before) yield [...touched].filter((member) => !member.seemsMet(x));
      x[j] = before;
    }
  }

  /** New values for one variable that may mend the member. */
  private steps({ block, variables, conditions }: Constraint, x: Float64Array): [number, number][] {
    const steps: [number, number][] = [];
    const add = (j: number, value: number): void => {
      for (const near of new Set([value, Math.floor(value), Math.ceil(value)])) steps.push([j, near]);
    };
    if (block && isLinear(block.type)) {
      const slack = slackOfRow(this.system, block.from, x);
      forEachInRow(this.system.A, block.from, (j, value) => add(j, x[j] - slack / value));
    }
    if (!block) for (const j of variables) add(j, conditions?.integer ? x[j] : 0);
    for (const { variable, lower } of conditions?.semicontinuous ?? []) add(variable, lower);
    for (const { variable, value } of conditions?.indicators ?? []) add(variable, 1 - value);
    return steps;
  }
}
