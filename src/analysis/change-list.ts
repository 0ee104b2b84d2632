/** Changes as lines of text, for a person to make where conefix may not, as in the script that built the model. */
import type { Result } from '../core/result';
import type { Suspect } from '../core/suspect';
import { rowName, statedValue, type System } from '../core/system';
import { roundedValues } from '../formats/rounding';
import { type LocatedModel, type Spot, suspectSpot, valueSpot } from './diagnostics';
import { suspectTitle } from './suspect-words';

/** The new values have all the digits that it takes for the model to be feasible. */
export function listChanges(model: LocatedModel, system: System, { x, r }: Result): string {
  return roundedValues(system, x, r)
    .map(({ row, value }) =>
      located(valueSpot(model, row), `${rowName(system, row)}: ${statedValue(system, row)} → ${value}`),
    )
    .join('');
}

export function listSuspect(model: LocatedModel, suspect: Suspect): string {
  return located(suspectSpot(model, suspect), suspectTitle(suspect));
}

function located({ file, line }: Spot, text: string): string {
  return `${file.replace(/^.*[/\\]/, '')}${line === undefined ? '' : `:${line}`}: ${text}\n`;
}
