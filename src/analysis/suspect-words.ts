import type { Stated, Suspect } from '../core/suspect';
import { formatNumber } from './numbers';

/** A suspect's numbers are ones that a person typed, or is to type, so they are shown whole. */
const DIGITS = 15;

export function statedWords(value: Stated): string {
  return typeof value === 'number' ? formatNumber(value, DIGITS) : value.replace('inf', '∞');
}

/** Which number or sense it is, as in "the coefficient of x in demand". */
export function suspectSubject({ kind, name, variable }: Suspect): string {
  switch (kind) {
    case 'rhs':
    case 'bound':
      return name;
    case 'coefficient':
      return `the coefficient of ${variable} in ${name}`;
    case 'sense':
      return `the sense of ${name}`;
  }
}

/** As in "load(37): 5210 → 521". */
export function suspectTitle(suspect: Suspect): string {
  return `${suspectSubject(suspect)}: ${statedWords(suspect.from)} → ${statedWords(suspect.to)}`;
}
