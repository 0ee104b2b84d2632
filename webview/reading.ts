/** How a file that does not say what it is was read, and the controls to have it read otherwise. */
import { countOf } from '../src/analysis/numbers';
import type { ReadingView } from '../src/analysis/panel/views';
import { type Content, tag, type Tag } from '../src/analysis/report/markup';
import { note } from '../src/analysis/report/sections/parts';
import { CONE_TYPES, type ConeType } from '../src/core/cones';
import { dropdown, field, labelled, linkButton, textField } from './fields';
import { folded } from './frame';
import { choose, host } from './store';

type Column = NonNullable<ReadingView['columns']>[number];

const ROLES: Record<Column['role'], string> = {
  variable: 'A variable',
  integer: 'A whole-number variable',
  rhs: 'The right-hand side',
  sense: 'The sense, or cone',
  name: 'The name',
  weight: 'The weight',
  ignore: 'Left out',
};

const WHOLE_CONES: Record<ConeType, string> = {
  zero: 'Equalities: A x = b',
  nonneg: 'Inequalities: A x ≥ b',
  soc: 'One second-order cone',
  rsoc: 'One rotated cone',
};

/** It outlasts an error, which a choice made here may have caused. */
export function readingLine(): Content {
  const reading = host.result?.reading;
  const { cones, sheet, columns = {} } = host.choices;
  const isChosen = cones !== undefined || sheet !== undefined || Object.keys(columns).length > 0;
  const reset =
    isChosen &&
    linkButton('Read It as Found', 'resetReading', () => choose({ cones: null, sheet: null, columns: null }));
  if (!reading) return host.error && reset && tag('p.reading', {}, reset);
  const sentence = host.error ? 'How the file is read' : reading.sentence;
  const controls = [sheetChoice(reading), coneChoice(reading), columnChoices(reading)];
  if (!controls.some(Boolean)) return tag('p.reading', { id: 'reading' }, sentence);
  return tag(
    'details.reading',
    { id: 'reading', ...folded('reading', host.error !== null) },
    tag('summary', {}, `${sentence}. `, tag('span.link', {}, 'Change')),
    tag('div.body', {}, controls, reset),
  );
}

function sheetChoice({ sheets }: ReadingView): Content {
  if (!sheets || sheets.names.length < 2) return undefined;
  const options = sheets.names.map((name) => [name, name] as const);
  const chosen = sheets.names.find((name) => name === host.choices.sheet) ?? sheets.chosen;
  // The roles and cones were chosen for the other sheet.
  return labelled(
    'Sheet',
    dropdown('sheet', options, chosen, (sheet) => choose({ sheet, columns: null, cones: null })),
  );
}

function coneChoice({ takesCones, rows }: ReadingView): Content {
  if (!takesCones) return undefined;
  const { cones = '' } = host.choices;
  const options = CONE_TYPES.map((type) => [`${type}:${rows}`, WHOLE_CONES[type]] as const);
  const isListed = cones === '' || options.some(([value]) => value === cones);
  const set = (text: string): void => choose({ cones: text.trim() || null });
  const onchange = (): void => set(field('cone-list').value);
  return tag(
    'div.pairs',
    {},
    labelled(
      'The rows are',
      dropdown(
        'cone-kind',
        [['', 'Not stated'], ...options, ...(isListed ? [] : [[cones, 'As listed'] as const])],
        cones,
        set,
      ),
    ),
    labelled(
      `Or list the cones of the ${countOf(rows, 'row')}`,
      textField('cone-list', { value: cones, placeholder: 'zero:2,nonneg:3,soc:4', onchange }),
    ),
  );
}

function columnChoices({ columns, moreColumns }: ReadingView): Content {
  if (!columns?.length) return undefined;
  const chosen = host.choices.columns ?? {};
  const options = Object.entries(ROLES) as [Column['role'], string][];
  const choice = ({ key, role }: Column, index: number): Tag => {
    const set = (to: Column['role']): void => choose({ columns: { ...chosen, [key]: to } });
    return labelled(
      tag('bdi', {}, key),
      dropdown(`column-${index}`, options, Object.hasOwn(chosen, key) ? chosen[key] : role, set),
    );
  };
  return [
    tag('div.pairs.scrolls', { role: 'group', 'aria-label': 'What each column is' }, columns.map(choice)),
    moreColumns > 0 && note(`${countOf(moreColumns, 'more column is a variable', 'more columns are variables')}.`),
  ];
}
