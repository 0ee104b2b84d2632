/** The verdict in words, as every surface gives it. */
import { isLinear } from '../core/cones';
import type { Norm } from '../core/options';
import type { Evidence, Result } from '../core/result';
import type { System } from '../core/system';
import { countOf, formatNumber, listOf } from './numbers';

/** What each norm measures, to follow "the least". */
export const NORM_WORDS: Record<Norm, string> = {
  l2: 'root of the summed squares of the changes',
  l1: 'sum of the changes, which moves few rows',
  linf: 'largest single change, which moves many rows a little',
};

const EVIDENCE_SENTENCES: Record<Evidence, string> = {
  certificate: 'A certificate proves that no smaller change will do.',
  'closed form': 'The closed form for one cone shows that no smaller change will do.',
  search: 'A complete search found no smaller change. That is the word of the search, and no certificate.',
  path: "Only the solver's path suggests that no smaller change will do. There is no certificate.",
};

/** One cone over all rows, as in the paper. Its author speaks of b; any other, of right-hand sides and bounds. */
export function isPaperCase({ cones, discrete }: System): boolean {
  return cones.length === 1 && !isLinear(cones[0].type) && !discrete;
}

/** The verdict in one sentence, without a full stop. Its first colon parts the verdict from what follows from it. */
export function verdictSentence(system: System, result: Result): string {
  const margin = system.margin ? ` with a margin of ${formatNumber(system.margin)}` : '';
  const qualified = margin + (result.edge ? ' at the edge of the tolerance' : '');
  switch (result.status) {
    case 'feasible':
      if (result.relaxed.length > 0)
        return `Relaxation feasible${qualified}: checked without ${leftOut(result)}, so the whole model may not be`;
      return `Feasible${qualified}: ${result.edge ? 'a solver may see it the other way' : 'nothing needs to change'}`;
    case 'infeasible':
      return `${result.evidence === 'path' ? 'Apparently infeasible' : 'Infeasible'}${qualified}: ${sizeWords(system, result)}`;
    case 'uncorrectable': {
      const names = listOf([...new Set(result.conflict?.map(({ name }) => name))]);
      const help = `no change to ${movedWords(system, result)} can help`;
      return `Infeasible${qualified}, and ${help}: constraints that may not move conflict${names && ` (${names})`}`;
    }
    case 'undecided': {
      const range = rangeOf(result);
      const known = range && `; the least change to ${movedWords(system, result)} is ${range}`;
      return `Undecided: ${result.reason ?? 'no proof was reached'}${known}`;
    }
  }
}

/** The verdict in a word or three, for a status bar. */
export function verdictLabel({ status, distance, optimal, relaxed, edge, evidence }: Result): string {
  switch (status) {
    case 'feasible':
      return relaxed.length > 0 ? 'Relaxation feasible' : edge ? 'Barely feasible' : 'Feasible';
    case 'infeasible': {
      const verdict = evidence === 'path' ? 'Apparently infeasible' : 'Infeasible';
      return `${verdict} by ${optimal ? '' : 'at most '}${formatNumber(distance ?? 0)}`;
    }
    case 'uncorrectable':
      return 'Uncorrectable';
    case 'undecided':
      return 'Undecided';
  }
}

/** Whether a feasible verdict comes with a proviso, so that no surface may show it as plain success. */
export function hasProviso({ status, relaxed, edge }: Result): boolean {
  return status === 'feasible' && (relaxed.length > 0 || edge === true);
}

/** Whether there are changes to write. A search that ends undecided may still have found some that work. */
export function hasCorrection({ distance, changes, optimal, bounds }: Result): boolean {
  return distance !== null && changes.length > 0 && (optimal || bounds?.upper !== null);
}

/** What the verdict rests on, and what it leaves open, in whole sentences. */
export function evidenceSentences(result: Result): string[] {
  const { status, exact, attained, relaxed } = result;
  return [
    status === 'infeasible' && leastSentence(result),
    status === 'undecided' &&
      hasCorrection(result) &&
      'This change is checked and works, but the model may need a smaller one, or none.',
    status === 'infeasible' &&
      !attained &&
      'Corrections come ever closer to the least distance, but none attains it. This one is valid, and near it.',
    exact && "The conflict was confirmed in exact arithmetic on the file's own decimals.",
    status === 'infeasible' &&
      relaxed.length > 0 &&
      `The check left out ${leftOut(result)}, so the whole model may need a larger change.`,
  ].filter((sentence) => typeof sentence === 'string');
}

function leastSentence(result: Result): string | false {
  const { fewest, optimal, evidence, reason } = result;
  if (fewest && fewest.atLeast >= fewest.count) return 'No fewer constraints will do, however far they move.';
  const why = reason ? `: ${reason}` : '';
  if (fewest) return `At least ${countOf(fewest.atLeast, 'constraint')} must move, and so few may be enough${why}.`;
  if (!optimal) return `This change is checked and works, but a smaller one may exist${why}.`;
  return evidence !== null && EVIDENCE_SENTENCES[evidence];
}

function sizeWords(system: System, result: Result): string {
  const { fewest, optimal, bounds } = result;
  const distance = distanceWords(system, result);
  if (fewest) {
    const proven = fewest.atLeast >= fewest.count ? 'no fewer will do' : `at least ${fewest.atLeast} must move`;
    return `moving ${countOf(fewest.count, 'constraint')} by ${distance} is enough, and ${proven}`;
  }
  if (optimal) return `the least change to ${movedWords(system, result)} is ${distance}`;
  const floor = bounds && bounds.lower > 0 ? `, and none is below ${formatNumber(bounds.lower)}` : '';
  return `the best change to ${movedWords(system, result)} so far is ${distance}${floor}`;
}

/** What moves, in the language of the file. */
function movedWords(system: System, { changes }: Result): string {
  if (isPaperCase(system)) return 'b';
  const bounds = changes.filter(({ row }) => system.bounds?.[row]).length;
  if (bounds === 0) return 'the right-hand sides';
  return bounds === changes.length ? 'the bounds' : 'the right-hand sides and bounds';
}

function distanceWords({ weights }: System, result: Result): string {
  const { distance, norm, attained, relaxed } = result;
  const remarks = [
    norm !== 'l2' && `${norm} norm`,
    weights?.some((weight) => weight !== 1) && 'weighted',
    !attained && 'approached but never reached',
    relaxed.length > 0 && `without ${leftOut(result)}`,
  ].filter(Boolean);
  return formatNumber(distance ?? 0) + (remarks.length > 0 ? ` (${remarks.join(', ')})` : '');
}

function leftOut({ relaxed }: Result): string {
  return listOf(relaxed, Infinity);
}

function rangeOf({ bounds }: Result): string {
  return bounds ? rangeWords(bounds.lower, bounds.upper ?? Infinity) : '';
}

/** What two bounds say of the distance; empty where they say nothing. */
export function rangeWords(lower: number, upper: number): string {
  if (!Number.isFinite(upper)) return lower > 0 ? `at least ${formatNumber(lower, 4)}` : '';
  return lower > 0
    ? `between ${formatNumber(lower, 4)} and ${formatNumber(upper, 4)}`
    : `at most ${formatNumber(upper, 4)}`;
}
