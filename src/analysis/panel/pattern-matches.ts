/** What a pattern that is being typed would match, and what it might become. */
import { isLinear } from '../../core/cones';
import { familyOf } from '../../core/families';
import { rowsFreedBy, rowsMatching } from '../../core/shape';
import { rowName, type System } from '../../core/system';
import type { PatternMatches, PatternOption } from './views';

const MOST_COMPLETIONS = 6;
const MOST_FAMILIES = 3;
/** Finding a name's family costs far more than comparing it, so only so many names are asked for theirs. */
const FAMILY_SAMPLES = 2000;

export function patternMatches(system: System, option: PatternOption, text: string): PatternMatches {
  const count = (pattern: string): number => (option === 'only' ? rowsFreedBy : rowsMatching)(system, pattern).length;
  const names = nearestNames(system, text);
  const special = option === 'only' && 'bounds'.startsWith(text) ? ['bounds'] : [];
  const patterns = new Set([...commonFamilies(names), ...special, ...names.slice(0, MOST_COMPLETIONS + 1)]);
  patterns.delete(text);
  const completions = [...patterns].slice(0, MOST_COMPLETIONS);
  return {
    option,
    text,
    rows: text === '' ? 0 : count(text),
    completions: completions.filter((each) => each !== 'bounds' || count(each) > 0),
  };
}

/**
 * The names that hold the text before its first wildcard, in any case. Failing that, those that start most like it,
 * which finds `demand` for `demnad`. Constraints come before bounds, as in the system.
 */
function nearestNames(system: System, text: string): string[] {
  const typed = (text.split(/[*?]/).find(Boolean) ?? '').toLowerCase();
  let nearest: string[] = [];
  let best = Math.min(2, typed.length);
  const consider = (name: string): void => {
    const lower = name.toLowerCase();
    let shared = lower.includes(typed) ? typed.length : 0;
    while (shared < typed.length && lower[shared] === typed[shared]) shared++;
    if (shared > best) [nearest, best] = [[], shared];
    if (shared === best) nearest.push(name);
  };
  for (const { name, type, size } of system.cones) if (name && (size > 1 || !isLinear(type))) consider(name);
  for (let row = 0; row < system.b.length; row++) consider(rowName(system, row));
  return nearest;
}

/** The largest families among an even sample of the names. */
function commonFamilies(names: readonly string[]): string[] {
  const sizes = new Map<string, number>();
  const stride = Math.ceil(names.length / FAMILY_SAMPLES);
  for (let k = 0; k < names.length; k += stride) {
    const family = familyOf(names[k]);
    sizes.set(family, (sizes.get(family) ?? 0) + 1);
  }
  const largest = [...sizes].filter(([, size]) => size > 1).sort((a, b) => b[1] - a[1]);
  return largest.slice(0, MOST_FAMILIES).map(([family]) => family);
}
