import { isLinear } from '../../core/cones';
import { selectRows } from '../../core/matrix';
import type { Conflict, ConflictMember, Explanation, Result } from '../../core/result';
import { mayMove, type System } from '../../core/system';
import { norm2, sumAbs } from '../../core/vector';
import { type LocatedModel, rowSpot } from '../diagnostics';
import { argue } from './argument';
import { blockAt, writeConstraint } from './constraint';
import type { ConflictView, ExplanationView, MemberView } from './views';
import { explanationSummary, mention } from './words';

const MOST_CONFLICTS = 50;
const MOST_MEMBERS = 250;

export function explanationView(model: LocatedModel, system: System, explanation: Explanation): ExplanationView {
  const { status, solves, seconds, conflicts } = explanation;
  return {
    status,
    solves,
    seconds,
    summary: explanationSummary(explanation),
    conflicts: conflicts.slice(0, MOST_CONFLICTS).map((conflict) => conflictView(model, system, conflict)),
    moreConflicts: Math.max(0, conflicts.length - MOST_CONFLICTS),
  };
}

/** The hard rows of an uncorrectable result. */
export function hardConflictView(model: LocatedModel, system: System, result: Result): ConflictView | undefined {
  if (!result.conflict?.length) return undefined;
  const parts = result.conflict.map((member) => ({ ...member, y: member.rows.map((row) => result.y[row]) }));
  const sizes = parts.map(({ rows, y }) => norm2(y) * (norm2(selectRows(system.A, rows).values) || 1));
  const total = sumAbs(sizes) || 1;
  const members = parts.map((part, k) => ({ ...part, share: sizes[k] / total }));
  return conflictView(model, system, { irreducible: result.irreducible ?? false, members, evidence: 'certificate' });
}

function conflictView(
  model: LocatedModel & { format?: string },
  system: System,
  { irreducible, members }: Conflict,
): ConflictView {
  const { sentence, focus = [], squeeze, factors } = argue(system, members);
  // Shares that differ only by rounding keep the order of the file.
  const rank = (member: ConflictMember): number => (focus.includes(member) ? 2 : Number(member.share.toPrecision(4)));
  const ordered = members.toSorted((a, b) => rank(b) - rank(a));
  const focusName = focus.map(({ name }) => mention(name)).join(' + ');
  const describe = (member: ConflictMember): MemberView => {
    const block = blockAt(system, member.rows[0]);
    return {
      name: member.name,
      place: rowSpot(model, block.from),
      kind: !isLinear(block.type) ? 'cone' : system.bounds?.[block.from] ? 'bound' : 'row',
      hard: !mayMove(system, block),
      text: writeConstraint(system, member.rows, model.format),
      share: member.share,
      factor: factors?.get(member),
    };
  };
  return {
    irreducible,
    sentence,
    squeeze,
    check: factors && `To check, multiply each line by its factor and add: the sum contradicts ${focusName}.`,
    members: ordered.slice(0, MOST_MEMBERS).map(describe),
    moreMembers: Math.max(0, members.length - MOST_MEMBERS),
  };
}
