/** What a pattern that is being typed would match, and what it might become. */
import { rowsFreedBy, rowsMatching } from '../../core/shape';
import { rowName, type System } from '../../core/system';
import type { PatternMatches, PatternOption } from './views';

const MOST_COMPLETIONS = 6;

export function patternMatches(system: System, option: PatternOption, text: string): PatternMatches {
  const rows = text === '' ? [] : (option === 'only' ? rowsFreedBy : rowsMatching)(system, text);
  const completions = [];
  for (let row = 0; row < system.b.length && completions.length < MOST_COMPLETIONS; row++)
    if (rowName(system, row).startsWith(text)) completions.push({ pattern: rowName(system, row), rows: 1 });
  return { option, text, rows: rows.length, completions };
}
