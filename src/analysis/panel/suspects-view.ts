import type { Stated, Suspect, SuspectList } from '../../core/suspect';
import type { System } from '../../core/system';
import { type LocatedModel, valueSpot } from '../diagnostics';
import { formatNumber } from '../numbers';
import { writeConstraint } from './constraint';
import type { SuspectsView, SuspectView } from './views';

const MOST_SUSPECTS = 20;
const SYMBOLS: Record<Exclude<Stated, number>, string> = { '<=': '≤', '>=': '≥', '=': '=', '-inf': '-∞', inf: '∞' };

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
      place: valueSpot(model, row),
      constraint: writeConstraint(system, [row], model.format),
      from: writeStated(from),
      to: writeStated(to),
      nearest: nearest === null || nearest === to ? undefined : formatNumber(nearest, 6),
      reason,
      likely,
      conflict,
    };
  };
  const { status, partial, reason, suspects } = list;
  return { status, partial, reason, suspects: suspects.slice(0, MOST_SUSPECTS).map(describe) };
}

function writeStated(value: Stated): string {
  return typeof value === 'number' ? formatNumber(value, 12) : SYMBOLS[value];
}
