/** The answer to "Why?": each conflict as a sentence, over the members that bear it out. */
import { countOf } from '../../numbers';
import type { ConflictView, ExplanationView, ResultView } from '../../panel/views';
import { type Content, tag, type Tag } from '../markup';
import { type MemberControls, memberLists } from './members';
import { icon, note, type Section } from './parts';

export interface ConflictControls extends MemberControls {
  /** What can be done with the conflict of this index. */
  readonly actions?: (index: number) => Content;
}

export function whySection(aside: string | undefined, body: Content): Section {
  return { id: 'conflicts', title: 'Why?', aside, body };
}

export function conflictsSection(view: ExplanationView, controls: ConflictControls = {}): Section {
  const { conflicts, moreConflicts, summary } = view;
  if (conflicts.length === 0) return whySection(undefined, note(summary));
  const count = conflicts.length + moreConflicts;
  const [first, ...others] = conflicts.map((conflict, index) =>
    conflictCard(conflict, controls, index === 0 && summary, controls.actions?.(index)),
  );
  const rest =
    count > 1 &&
    tag(
      'details.more.other-conflicts',
      {},
      tag('summary', {}, countOf(count - 1, 'more conflict')),
      others,
      moreConflicts > 0 && note(`${countOf(moreConflicts, 'more conflict is', 'more conflicts are')} not listed.`),
    );
  return whySection(count > 1 ? `the first of ${countOf(count, 'conflict')}` : conflicts[0].size, [first, rest]);
}

/** An explanation weighs fixed rows like any other, so it replaces this section only if it leads with the same conflict. */
export function hardConflictSection(
  { hardConflict: conflict }: ResultView,
  explanation?: ExplanationView | null,
  controls: MemberControls = {},
): Section | undefined {
  const leading = explanation?.conflicts.at(0);
  if (!conflict || (leading && membersOf(leading) === membersOf(conflict))) return undefined;
  return {
    id: 'fixed-rows',
    title: 'Why can no change help?',
    aside: conflict.size,
    body: conflictCard(conflict, controls),
  };
}

function membersOf({ sides }: ConflictView): string {
  const members = sides.flatMap(({ groups }) => groups.flatMap((group) => group.members));
  return JSON.stringify(members.map(({ name, text }) => [name, text]).sort());
}

function conflictCard(
  conflict: ConflictView,
  controls: MemberControls,
  context?: string | false,
  actions?: Content,
): Tag {
  const { sentence, survival, sides, grounds, irreducible, exact } = conflict;
  const mark = (kind: 'proven' | 'unproven', text: string): Tag =>
    tag('span', { class: kind }, icon(kind === 'proven' ? 'check' : 'info'), text);
  const marks = [
    irreducible ? mark('proven', 'Irreducible') : mark('unproven', 'Not proven irreducible'),
    exact && mark('proven', 'Exact'),
  ];
  return tag(
    'article.conflict',
    {},
    tag('p.sentence', {}, sentence),
    survival && note(survival),
    memberLists(sides, controls),
    tag(
      'footer',
      {},
      tag(
        'details.grounds',
        {},
        tag('summary', {}, marks, tag('span.link', {}, 'How is this known?')),
        [...grounds, context].map((text) => text && tag('p.quiet', {}, text)),
      ),
      actions,
    ),
  );
}
