import { type Norm, NORMS } from '../core/options';
import type { Status } from '../core/result';
import type { Choices } from '../formats/choices/rules';
import type { MoveOutcome } from './move-only';
import { countOf } from './numbers';
import type { RowFacts } from './row-table';
import type { Steer } from './steering';

export type FixAction =
  | { readonly type: 'preview' | 'apply' | 'explain' }
  /** `known`: the title has already given the outcome. */
  | { readonly type: 'moveOnly'; readonly row: number; readonly known: boolean }
  | { readonly type: 'askWeight'; readonly name: string; readonly weight: number }
  | { readonly type: 'steer'; readonly steer: Steer };

export interface Fix {
  readonly title: string;
  readonly action: FixAction;
}

export interface Situation {
  readonly status: Status;
  readonly norm: Norm;
  readonly changeCount: number;
  /** The choices made for this very file, which a fix can take back. */
  readonly own: Choices;
}

const NORM_TITLES: Record<Norm, string> = {
  l2: 'Correct again in l2, to spread the change',
  l1: 'Correct again in l1, to move few rows',
  linf: 'Correct again in linf, to keep the largest move small',
};

export function mayMoveAlone({ status }: Situation, row: RowFacts): boolean {
  return status === 'infeasible' && !row.hard;
}

/** What can be done at a row, or at a verdict that has none. `move` is the outcome of moving it alone, if known. */
export function fixesFor(situation: Situation, row?: RowFacts, move?: MoveOutcome): Fix[] {
  const { status, norm, changeCount } = situation;
  if (status === 'feasible') return [];
  const correctable = status === 'infeasible';
  const numbers = countOf(changeCount, 'number');
  const fixes: (Fix | false | undefined)[] = [
    correctable && { title: `Preview the whole correction (${numbers})`, action: { type: 'preview' } },
    correctable && { title: `Apply the whole correction (${numbers})`, action: { type: 'apply' } },
    row && mayMoveAlone(situation, row) && moveOnly(row, move),
    ...(row ? rowChoices(situation, row) : []),
    status !== 'undecided' && { title: 'Explain which rows conflict', action: { type: 'explain' } },
    ...NORMS.map(
      (other) =>
        correctable && other !== norm && steering(NORM_TITLES[other], { type: 'replace', change: { norm: other } }),
    ),
  ];
  return fixes.filter((fix): fix is Fix => Boolean(fix));
}

function moveOnly({ row, name }: RowFacts, move?: MoveOutcome): Fix {
  const title = move?.sentence ?? `See whether moving only ${name} is enough…`;
  return { title, action: { type: 'moveOnly', row, known: move !== undefined } };
}

function rowChoices({ status, own }: Situation, { name, coneName, hard, bound, weight }: RowFacts): Fix[] {
  if (!hard) {
    if (status !== 'infeasible') return [];
    return [
      steering(`Keep ${name} fixed and correct again`, { type: 'keepFixed', name }),
      { title: `Change the weight of ${name}…`, action: { type: 'askWeight', name, weight } },
    ];
  }
  const pinned = [name, coneName].find((pattern) => own.hard?.includes(pattern));
  if (pinned) return [steering(`Let ${pinned} move again`, { type: 'release', name: pinned })];
  const relax: Steer = { type: 'replace', change: { relaxBounds: true } };
  return bound && !own.relaxBounds ? [steering('Let variable bounds move and correct again', relax)] : [];
}

function steering(title: string, steer: Steer): Fix {
  return { title, action: { type: 'steer', steer } };
}
