/** Results in whole sentences, for the panel, the report and the command line. */
import type { Conflict, Explanation, Optimum, Result, TheoremCase } from '../../core/result';
import { isHard, type System } from '../../core/system';
import { changeWords, countChanges, directionOf } from '../change-words';
import { countOf, formatNumber, listOf } from '../numbers';
import { evidenceSentences, hasCorrection } from '../verdict';
import { conditionsWord } from './conditions';
import { mention } from './names';

/** What follows the verdict's one line. */
export function verdictDetails(system: System, result: Result): string[] {
  return [...findings(system, result), ...evidenceSentences(result)];
}

function findings(system: System, result: Result): string[] {
  if (hasCorrection(result))
    return [`Moving ${countChanges(system, result.changes)} makes the model feasible.`, stepSentence(system, result)];
  switch (result.status) {
    case 'feasible': {
      const which = result.relaxed.length > 0 ? 'the relaxation' : 'every constraint';
      return [`A point that meets ${which} was found, and checked on the original data.`];
    }
    case 'infeasible':
      return ['No correction has been found yet. A longer time limit may reach one.'];
    case 'uncorrectable': {
      const hasBounds = result.conflict?.some(({ rows: [row] }) => system.bounds?.[row] && isHard(system, row));
      return [`To get a correction, let one of them move${hasBounds ? ', or let the bounds move' : ''}.`];
    }
    case 'undecided':
      return ['No verdict is given without its proof. A longer time limit or a looser tolerance may reach one.'];
  }
}

/** The largest step of a correction. */
export function stepSentence(system: System, { changes }: Result): string {
  const [{ name, from, to }] = changes;
  const step = `${mention(name)} ${changeWords(from, to, directionOf(system, changes[0]))}.`;
  return changes.length === 1 ? step : `The largest step: ${step}`;
}

/** Whether the conflict needs the model's discrete conditions, which tells a modeller where to look. */
export function survivalSentence(system: System, { evidence }: Pick<Conflict, 'evidence'>): string | undefined {
  const conditions = conditionsWord(system);
  if (evidence === 'search')
    return `The conflict does not survive without ${conditions}: these constraints could then hold.`;
  return system.discrete && `The conflict survives without ${conditions}, so the fault is in these numbers.`;
}

/** What is known of a conflict beside its sentence. */
export function conflictRemarks(system: System, conflict: Pick<Conflict, 'evidence' | 'exact'>): string[] {
  const exactness = conflict.exact && 'It was confirmed in exact arithmetic on the file’s own decimals.';
  return [survivalSentence(system, conflict), exactness].filter((remark) => typeof remark === 'string');
}

export function theoremSentence(theorem: TheoremCase): string {
  const held =
    theorem.case === 1
      ? 'Case 1 of Theorem 1 holds: the point projects onto the surface of the cone.'
      : 'Case 2 of Theorem 1 holds: the point lies in the polar cone, and projects onto the apex.';
  return theorem.corollary
    ? `${held} The formula of Corollary 1 gives the distance.`
    : `${held} The formula of Corollary 1 does not apply.`;
}

export function optimumSentence(system: System, optimum: Optimum): string {
  const extreme = system.objective?.sense === 'max' ? 'maximum' : 'minimum';
  switch (optimum.status) {
    case 'optimal': {
      const among = optimum.r.some((step) => step !== 0) ? ' among the least corrections' : '';
      return `The ${extreme} of the objective${among} is ${formatNumber(optimum.objective ?? NaN, 7)}.`;
    }
    case 'unbounded':
      return `The objective is unbounded: it has no ${extreme}.`;
    case 'quadratic':
      return 'The objective is quadratic, and only a linear one can be optimized.';
    case 'none':
      return 'The model has no objective.';
    case 'undecided':
      return `No ${extreme} of the objective could be proven.`;
  }
}

export function explanationSummary(explanation: Explanation): string {
  const { status, conflicts, complete, reason, relaxed, edge } = explanation;
  const without = relaxed.length > 0 ? ` without ${listOf(relaxed, Infinity)}` : '';
  if (status === 'feasible' && without) return `Nothing conflicts${without}, but the whole model may be infeasible.`;
  if (status === 'feasible' && edge) return 'Nothing conflicts, but only just: a solver may find the model infeasible.';
  if (status === 'feasible') return 'The model is feasible, so nothing conflicts.';
  if (conflicts.length === 0) return `No conflict could be proven${reason ? `: ${reason}` : ''}.`;
  const found =
    conflicts.length === 1 ? 'One conflict' : `${countOf(conflicts.length, 'conflict')} that share no constraint`;
  const rest = complete
    ? `Without ${conflicts.length === 1 ? 'its' : 'their'} constraints the rest of the model is feasible${without}.`
    : `The rest of the model may hold more${reason ? `: ${reason}` : ''}.`;
  return `${found}. ${rest}`;
}
