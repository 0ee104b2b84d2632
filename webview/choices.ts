/** The choices in force, each of which can be changed or removed. */
import { countOf, formatNumber } from '../src/analysis/numbers';
import { type Content, tag, type Tag } from '../src/analysis/report/markup';
import { icon, note, type Section } from '../src/analysis/report/sections/parts';
import { DEFAULT_TOLERANCE, type Norm, NORMS } from '../src/core/options';
import { field, linkButton, type NumberRule, onEnter, POSITIVE, readNumber, refuse, textField } from './fields';
import type { ChoiceChange, PanelChoices } from '../src/analysis/panel/messages';
import { host, receive, send } from './store';
import { button, checkbox } from './toolkit';

const NORM_LABELS: Record<Norm, [effect: string, measure: string]> = {
  l2: ['Balanced', 'squares'],
  l1: ['Few rows', 'sum'],
  linf: ['Small steps', 'maximum'],
};

const NUMBERS: readonly {
  key: 'margin' | 'tolerance' | 'timeLimit';
  label: string;
  blank: string;
  rule: NumberRule;
}[] = [
  {
    key: 'margin',
    label: 'Margin',
    blank: '0',
    rule: { accepts: (value) => value >= 0, hint: 'Enter the room that each inequality must have: 0 or more.' },
  },
  {
    key: 'tolerance',
    label: 'Tolerance',
    blank: String(DEFAULT_TOLERANCE),
    rule: { accepts: (value) => value > 0 && value < 1, hint: 'Enter a number between 0 and 1, such as 1e-6.' },
  },
  { key: 'timeLimit', label: 'Time limit, seconds', blank: 'none', rule: POSITIVE },
];

/** The change shows at once, so that a second one made before the host answers builds on the first. */
function choose(change: ChoiceChange): void {
  send({ type: 'choose', change });
  const merged = Object.entries({ ...host.choices, ...change }).filter(([, value]) => value !== null);
  receive({ choices: Object.fromEntries(merged) });
}

export function choicesSection(): Section {
  const { choices, choicesFile } = host;
  return {
    id: 'choices',
    title: 'Choices',
    aside: summary(choices),
    body: tag(
      'div.choices',
      {},
      group('Norm', normPicker(choices.norm ?? 'l2')),
      group('Fixed rows', hardRows(choices.hard ?? [])),
      group('Weights', weights(choices.weight ?? {})),
      group('Options', [
        checkbox(
          'Let variable bounds move',
          !!choices.relaxBounds,
          (relaxBounds) => choose({ relaxBounds }),
          'relax-bounds',
        ),
        checkbox('Optimize the objective', !!choices.optimize, (optimize) => choose({ optimize }), 'optimize'),
        tag('div.numbers', {}, NUMBERS.map(numberChoice)),
      ]),
      choicesFile
        ? note(
            'Kept in ',
            linkButton(choicesFile, 'openChoices', () => send({ type: 'openChoices' })),
            ', which the command line reads too.',
          )
        : note('Choices are kept in a workspace file, which the command line reads too.'),
    ),
  };
}

function summary({ norm = 'l2', hard = [], weight = {}, relaxBounds, margin, optimize }: PanelChoices): string {
  const weighted = Object.keys(weight).length;
  const parts = [
    norm,
    hard.length > 0 && `${hard.length} fixed`,
    weighted > 0 && countOf(weighted, 'weight'),
    relaxBounds && 'bounds move',
    margin && `margin ${formatNumber(margin)}`,
    optimize && 'optimize',
  ];
  return parts.filter(Boolean).join(' · ');
}

function group(label: string, content: Content): Tag {
  return tag(
    'div.choice',
    { role: 'group', 'aria-label': label },
    tag('h3', {}, label),
    tag('div.controls', {}, content),
  );
}

function normPicker(chosen: Norm): Tag {
  const option = (norm: Norm): Tag =>
    tag(
      'label',
      { 'data-norm': norm },
      tag('input.unseen', { type: 'radio', name: 'norm', checked: norm === chosen, onchange: () => choose({ norm }) }),
      tag('span', {}, NORM_LABELS[norm][0]),
      tag('span.traits', {}, `${norm} · ${NORM_LABELS[norm][1]}`),
    );
  return tag('div.segments', { role: 'radiogroup', 'aria-label': 'Norm' }, NORMS.map(option));
}

function hardRows(patterns: readonly string[]): Content {
  const add = (): void => {
    const pattern = readPattern('hard-pattern');
    if (pattern === undefined) return;
    field('hard-pattern').value = '';
    if (!patterns.includes(pattern)) choose({ hard: [...patterns, pattern] });
  };
  const remove = (pattern: string): void => choose({ hard: patterns.filter((other) => other !== pattern) });
  return [
    chips(
      patterns.map((pattern) => [pattern, '']),
      'hard-pattern',
      remove,
    ),
    tag(
      'div.entry',
      {},
      patternField('hard-pattern', 'Rows to keep fixed', add),
      button('Fix', 'secondary', { 'data-action': 'addHard', onclick: add }),
    ),
  ];
}

function weights(entries: Readonly<Record<string, number>>): Content {
  const without = (pattern: string): [string, number][] => Object.entries(entries).filter(([key]) => key !== pattern);
  const add = (): void => {
    const pattern = readPattern('weight-pattern');
    const weight = pattern === undefined ? undefined : readNumber('weight-value', POSITIVE);
    if (pattern === undefined || weight === undefined) return;
    field('weight-pattern').value = field('weight-value').value = '';
    // It goes last, since later entries win.
    choose({ weight: Object.fromEntries([...without(pattern), [pattern, weight]]) });
  };
  const remove = (pattern: string): void => choose({ weight: Object.fromEntries(without(pattern)) });
  return [
    chips(
      Object.entries(entries).map(([pattern, weight]) => [pattern, `× ${weight}`]),
      'weight-pattern',
      remove,
    ),
    tag(
      'div.entry',
      {},
      patternField('weight-pattern', 'Rows to weigh', add),
      textField('weight-value', {
        class: 'short',
        placeholder: 'Weight',
        'aria-label': 'Their weight',
        onkeydown: onEnter(add),
      }),
      button('Set', 'secondary', { 'data-action': 'addWeight', onclick: add }),
    ),
  ];
}

function patternField(id: string, label: string, add: () => void): Tag {
  return textField(id, { placeholder: 'Name, or pattern with *', 'aria-label': label, onkeydown: onEnter(add) });
}

function readPattern(id: string): string | undefined {
  return field(id).value.trim() || refuse(id, 'Enter the name of a row or cone, or a pattern with * and ?.');
}

/** Focus goes to the field `nextId` when a chip, and so its button, is removed. */
function chips(items: readonly string[][], nextId: string, remove: (pattern: string) => void): Content {
  const chip = ([pattern, remark]: string[]): Tag => {
    const onclick = (): void => {
      field(nextId).focus();
      remove(pattern);
    };
    const label = `Remove ${pattern}`;
    return tag(
      'li.chip',
      {},
      tag('bdi', { title: pattern }, pattern),
      remark && tag('span.traits', {}, remark),
      tag('button.tool', { 'data-action': 'remove', title: label, 'aria-label': label, onclick }, icon('cross')),
    );
  };
  return items.length > 0 && tag('ul.chips', {}, items.map(chip));
}

function numberChoice({ key, label, blank, rule }: (typeof NUMBERS)[number]): Tag {
  const onchange = (): void => {
    const value = field(key).value.trim() === '' ? null : readNumber(key, rule);
    if (value !== undefined) choose({ [key]: value });
  };
  const value = String(host.choices[key] ?? '');
  return tag('label', {}, tag('span.traits', {}, label), textField(key, { value, placeholder: blank, onchange }));
}
