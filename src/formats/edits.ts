/** From a correction or a single edit to changes in the user's text, and to their places. */
import type { Edit } from '../core/edit';
import { InputError, type Place } from '../core/errors';
import type { Explanation, Member, Result } from '../core/result';
import { editOf, type Suspect, type SuspectList } from '../core/suspect';
import type { System } from '../core/system';
import type { Model, Rewrite } from './model';
import { roundedValues } from './rounding';

/** The edits that make the file feasible. `system` is the shaped system that `result` answers. */
export function correctionEdits(model: Model, system: System, result: Result): Rewrite {
  // A search may have a checked correction and no verdict, or only the relaxation's correction and no upper bound.
  if (result.distance === null || result.bounds?.upper === null) {
    const cause =
      result.status === 'uncorrectable' || result.status === 'undecided'
        ? `the system is ${result.status}`
        : 'none was found yet';
    throw new InputError(`there is no correction to write, since ${cause}`);
  }
  const values = roundedValues(system, result.x, result.r);
  return values.length > 0 ? model.rewrite(values) : { files: [], notes: [] };
}

/** What one edit changes in the file. Throws `InputError` where the format cannot hold it. */
export function singleEdits(model: Model, edit: Edit): Rewrite {
  if (model.edit) return model.edit(edit);
  if (edit.kind === 'coefficient' || edit.kind === 'sense')
    throw new InputError(`a ${edit.kind} cannot be changed in a file of this format; change it at its source`);
  if (!Number.isFinite(edit.value))
    throw new InputError('a limit cannot be taken away in a file of this format; remove it at its source');
  return model.rewrite([{ row: edit.row, value: edit.value }]);
}

/** Where the suspect's number or sense is written, or else where its row is. */
export function suspectPlace(model: Model, suspect: Suspect): Place | undefined {
  const edit = editOf(suspect);
  const { row } = edit;
  if (edit.kind === 'coefficient') return model.coefficientPlace?.(row, edit.col) ?? model.rowPlace(row);
  if (edit.kind === 'sense') return model.sensePlace?.(row) ?? model.rowPlace(row);
  return model.valuePlace(row) ?? model.rowPlace(row);
}

/** The engine knows only the line of a row's limit, and a coefficient or a sense may stand on another. */
export function withSuspectLines(model: Model, list: SuspectList): SuspectList {
  const suspects = list.suspects.map((one) => ({ ...one, line: suspectPlace(model, one)?.line ?? one.line }));
  return { ...list, suspects };
}

/** The engine knows no line for a discrete condition that has no row. */
export function withMemberLines<One extends Member>(model: Model, members: readonly One[]): One[] {
  return members.map((member) => {
    const { line, condition } = member;
    if (line !== null || !condition) return member;
    return { ...member, line: model.conditionPlace?.(condition.kind, condition.variables[0])?.line ?? null };
  });
}

export function withConflictLines(model: Model, explanation: Explanation): Explanation {
  const conflicts = explanation.conflicts.map((one) => ({ ...one, members: withMemberLines(model, one.members) }));
  return { ...explanation, members: conflicts.at(0)?.members ?? [], conflicts };
}
