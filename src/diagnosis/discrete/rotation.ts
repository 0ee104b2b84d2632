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

export class Rotation {
  private readonly users = new Map<number, Constraint[]>();

  constructor(
    private readonly system: System,
    members: readonly Constraint[],
  ) {
    for (const member of members)
      for (const j of member.variables) if (!this.users.get(j)?.push(member)) this.users.set(j, [member]);
  }

  /** The points one step from the witness that seem to break just one member, among those that are `wanted`. */
  *from({ broken, x }: Witness, isWanted: (member: Constraint) => boolean): Generator<Witness> {
    const moved = x.slice();
    for (const [j, value] of this.steps(broken, x)) {
      moved[j] = value;
      const now = broken.seemsMet(moved) ? this.users.get(j)!.filter((member) => !member.seemsMet(moved)) : [];
      if (now.length === 1 && isWanted(now[0])) yield { broken: now[0], x: moved.slice() };
      moved[j] = x[j];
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
