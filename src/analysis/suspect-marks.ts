/** Suspects on the lines of their file. */
import type { Suspect, SuspectList } from '../core/suspect';
import { type Diagnostic, type LocatedModel, type Spot, rowSpot, suspectSpot, writtenPlace } from './diagnostics';
import type { Hint } from './hints';
import { statedWords, suspectSubject, suspectTitle } from './suspect-words';

export interface SuspectMark {
  readonly suspect: Suspect;
  /** Of the number or sense, or else of its row. */
  readonly place: Spot;
  readonly rowPlace: Spot;
  /** As in a `Diagnostic`. */
  readonly lastLine?: number;
  /** False where the file leaves the number out, as it does a default bound. */
  readonly isWritten: boolean;
  /** The edit resolves one conflict, and others remain. */
  readonly isPartial: boolean;
}

/** Past the first few, likely slips are rival stories, which the panel and the quick fixes still offer. */
const MOST_MARKED = 3;

export function locateSuspects(model: LocatedModel, { suspects, partial }: SuspectList): SuspectMark[] {
  return suspects.map((suspect) => ({
    suspect,
    place: suspectSpot(model, suspect),
    rowPlace: rowSpot(model, suspect.row),
    isWritten: writtenPlace(model, suspect) !== undefined,
    isPartial: partial,
  }));
}

/** The likeliest slips of each conflict, and the suspect that the user has selected. */
export function diagnoseSuspects(marks: readonly SuspectMark[], selected?: SuspectMark): Diagnostic[] {
  const likely = marks.filter(({ suspect }) => suspect.likely);
  const rankOf = (mark: SuspectMark): number =>
    likely.filter(({ suspect }) => suspect.conflict === mark.suspect.conflict).indexOf(mark);
  return marks
    .filter((mark) => mark === selected || (mark.suspect.likely && rankOf(mark) < MOST_MARKED))
    .map((mark) => {
      const { suspect, place, lastLine, isPartial } = mark;
      const label = !suspect.likely ? 'One edit' : rankOf(mark) === 0 ? 'Likely slip' : 'Possible slip';
      const reason = suspect.reason.replace(/([^.?])$/, '$1.');
      const effect = isPartial ? 'That resolves one conflict of several.' : 'That alone makes the model feasible.';
      const message = `${label}: ${reason} ${suspectAction(suspect)}. ${effect}`;
      const severity = mark === selected || rankOf(mark) === 0 ? 'warning' : 'info';
      return { code: 'suspect', severity, message, place, lastLine, row: suspect.row };
    });
}

/** As in "Change load(37) from 5210 to 521". */
export function suspectAction(suspect: Suspect): string {
  return `Change ${suspectSubject(suspect)} from ${statedWords(suspect.from)} to ${statedWords(suspect.to)}`;
}

export function suspectHint({ suspect, place, isWritten }: SuspectMark): Hint | undefined {
  const { line, column, length = 0 } = place;
  if (line === undefined || column === undefined) return undefined;
  return { line, column: column + length, label: isWritten ? `→ ${statedWords(suspect.to)}` : suspectTitle(suspect) };
}
