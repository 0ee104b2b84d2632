import { formatNumber } from '../../analysis/numbers';
import { rangeWords } from '../../analysis/verdict';
import type { Progress } from '../../core/options';
import { asText } from '../notifications';
import type { Revision } from '../models/revision';

/** Where a model stands, and what a click on that does. */
export interface ModelStatus {
  readonly icon: string;
  readonly label: string;
  readonly sentence: string;
  readonly command: 'conefix.correct' | 'conefix.check' | 'conefix.cancel';
}

const ICONS = { feasible: 'pass', infeasible: 'error', uncorrectable: 'error', undecided: 'question' };

export function statusOf({ outcome, held, progress }: Revision): ModelStatus {
  if (outcome?.kind === 'checked') {
    const { status, label, sentence } = outcome;
    return { icon: ICONS[status], label, sentence: asText(sentence), command: 'conefix.correct' };
  }
  if (outcome) {
    const sentence = asText(`Could not be checked: ${outcome.diagnostics[0].message}`);
    return { icon: 'warning', label: 'Not checked', sentence, command: 'conefix.correct' };
  }
  if (held) return { icon: 'play', label: 'Check feasibility', sentence: offerWords(held), command: 'conefix.check' };
  const label = progress ? `Checking: ${progressWords(progress)}` : 'Checking…';
  return { icon: 'sync~spin', label, sentence: 'Checking… (click to stop)', command: 'conefix.cancel' };
}

export function progressWords({ iteration, lower, upper }: Progress): string {
  const range = rangeWords(lower, upper);
  return `iteration ${iteration}${range && `, the least change is ${range}`}`;
}

function offerWords(held: NonNullable<Revision['held']>): string {
  if (held.reason === 'large') return `Check this large file (${formatNumber(held.bytes / 1e6)} MB) for feasibility`;
  return held.reason === 'cancelled' ? 'The check was stopped: check again' : 'Check this file for feasibility';
}
