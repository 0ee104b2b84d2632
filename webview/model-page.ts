/** The result of correcting one model. */
import type { ChangeColumns, ConeView, ExplanationView, ResultView } from '../src/analysis/panel/views';
import { type Content, tag, type Tag } from '../src/analysis/report/markup';
import { changesChart, changesSection } from '../src/analysis/report/sections/changes';
import { conesSection } from '../src/analysis/report/sections/cones';
import { conflictsSection, hardConflictSection } from '../src/analysis/report/sections/conflicts';
import { optimumSection } from '../src/analysis/report/sections/optimum';
import { proofSection } from '../src/analysis/report/sections/proof';
import { systemSection } from '../src/analysis/report/sections/system';
import { timingSection } from '../src/analysis/report/sections/timing';
import { changeTable, goToChange } from './change-table';
import { choicesSection } from './choices';
import { linkButton } from './fields';
import { leadingBanner, remarks, section } from './frame';
import type { FileAction } from '../src/analysis/panel/messages';
import { remembered } from './patch';
import { host, reveal, send, setView, view } from './store';
import { cancelButton, isRunning, run } from './strip';
import { button } from './toolkit';

const chart = remembered((changes: ChangeColumns) => changesChart(changes, (index) => goToChange(changes, index)));

const conflicts = remembered((explanation: ExplanationView, disabled: boolean) =>
  conflictsSection(explanation, {
    reveal,
    actions: (index) =>
      linkButton('Save as Model…', 'saveConflict', () => send({ type: 'saveConflict', index }), { disabled }),
  }),
);

const hardConflict = remembered(hardConflictSection);

/** Names may repeat, and positions change with every result. */
const coneKey = ({ name, place }: ConeView): string => `${name}:${place?.line}`;

const cones = remembered((result: ResultView, key: string | null) => {
  const index = result.cones.findIndex((cone) => cone.point && coneKey(cone) === key);
  const picture = (chosen: number): void => setView({ pictured: coneKey(result.cones[chosen]) });
  return result.cones.length > 0 && conesSection(result, { reveal, picture, pictured: index < 0 ? undefined : index });
});

export function modelPage(): Content {
  // An error leaves only the choices, since one of them may be its cause.
  const result = host.error ? null : host.result;
  const { explanation, stale } = host;
  return [
    leadingBanner(),
    actions(result),
    remarks(),
    section(result && hardConflict(result, explanation, reveal)),
    section(result && explanation && conflicts(explanation, stale)),
    section(
      result &&
        result.changes.row.length > 0 &&
        changesSection(result, [chart(result.changes), changeTable(result.changes)]),
    ),
    section(result?.optimum && optimumSection(result.optimum)),
    section(choicesSection()),
    section(result && cones(result, view.pictured)),
    section(result && proofSection(result)),
    section(result && timingSection(host.timings, isRunning('compare'), timingControl())),
    section(result && systemSection(result.system)),
  ];
}

function actions(result: ResultView | null): Content {
  if (!result) {
    const correct = button(host.error ? 'Try Again' : 'Correct', 'primary', {
      'data-action': 'correct',
      onclick: run('correct'),
    });
    return !isRunning('correct') && tag('div.actions', {}, correct);
  }
  const { status } = result.verdict;
  const disabled = host.stale;
  const main = (label: string, type: FileAction, kind: 'primary' | 'secondary', title: string): Tag =>
    button(label, kind, { 'data-action': type, title, disabled, onclick: () => send({ type }) });
  const minor = (label: string, type: FileAction): Tag => linkButton(label, type, () => send({ type }), { disabled });
  const isCorrectable = status === 'infeasible';
  const canEdit = isCorrectable && host.editable;
  return tag(
    'div.actions',
    { role: 'group', 'aria-label': 'Actions' },
    canEdit && main('Apply', 'apply', 'primary', 'Write the correction into the file. Undo takes it back.'),
    canEdit && main('Preview', 'preview', 'secondary', 'Compare the file with its corrected form'),
    isCorrectable &&
      !canEdit &&
      main('Save Corrected Copy…', 'saveCopy', 'primary', 'This file cannot be edited in place'),
    status !== 'feasible' &&
      button('Explain', isCorrectable ? 'secondary' : 'primary', {
        'data-action': 'explain',
        title: 'Find the constraints that conflict',
        disabled: disabled || isRunning('explain'),
        onclick: run('explain'),
      }),
    tag(
      'div.minor',
      {},
      canEdit && minor('Save Corrected Copy…', 'saveCopy'),
      minor('Export Result…', 'export'),
      minor('Report…', 'report'),
    ),
  );
}

function timingControl(): Tag {
  if (isRunning('compare')) return cancelButton('compare');
  const label = host.timings.length > 0 ? 'Time Again' : 'Time the Methods';
  return linkButton(label, 'compare', run('compare'), { disabled: host.stale });
}
