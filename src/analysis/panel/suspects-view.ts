import { type Stated, summaryOf, type Suspect, type SuspectList } from '../../core/suspect';
import type { System } from '../../core/system';
import { type LocatedModel, suspectSpot } from '../diagnostics';
import { formatNumber } from '../numbers';
import { statedWords } from '../suspect-words';
import { writeConstraint } from './constraint';
import type { SuspectsView, SuspectView } from './views';

const MOST_SUSPECTS = 20;

export function suspectsView(
  model: LocatedModel & { format?: string },
  system: System,
  list: SuspectList,
): SuspectsView {
  const describe = (suspect: Suspect): SuspectView => {
    const { kind, name, row, variable, from, to, nearest, reason, likely, conflict } = suspect;
    return {
      kind,
      name,
      variable,
      place: suspectSpot(model, suspect),
      constraint: writeConstraint(system, [row], model.format),
      from: writeStated(from),
      to: writeStated(to),
      nearest: nearest === null || nearest === to ? undefined : writeRounded(nearest),
      reason,
      likely,
      conflict,
    };
  };
  const { status, partial, suspects } = list;
  return { status, partial, summary: summaryOf(list), suspects: suspects.slice(0, MOST_SUSPECTS).map(describe) };
}

function writeStated(value: Stated): string {
  return statedWords(value).replace('<=', '≤').replace('>=', '≥');
}

/** Rounding may take a value just past what works, and so it is said. */
function writeRounded(value: number): string {
  const text = formatNumber(value, 5);
  return Number(text) === value ? text : `about ${text}`;
}
