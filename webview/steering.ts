/** What can be asked of one constraint, in the table or in a conflict: freeze it, move only it, or weigh it. */
import { type Content, tag, type Tag } from '../src/analysis/report/markup';
import { icon, type IconName, note } from '../src/analysis/report/sections/parts';
import { field, onEnter, POSITIVE, readNumber, textField } from './fields';
import { choose, host, isSettled, redraw, send } from './store';
import { button } from './toolkit';

export interface Steered {
  /** The part of the page that shows it. */
  readonly owner: string;
  readonly row: number;
  readonly name: string;
  readonly weight: number;
  readonly hard?: boolean;
  readonly isCone?: boolean;
  /** Moves the focus to where it can stay, since the button that has it is about to be disabled. */
  readonly park: () => void;
}

/** The constraint whose weight is being entered. */
let weighed: Steered | undefined;

export function openEditor(): Steered | undefined {
  if (!isSettled()) weighed = undefined;
  return weighed;
}

/** `tabStops` says which of them Tab visits. The arrow keys reach the others. */
export function steeringButtons(subject: Steered, tabStops: 'all' | 'first' | 'none'): Tag[] {
  const { row, name, hard, isCone, park } = subject;
  const frozen = host.choices.hard ?? [];
  const release = (): void => choose({ hard: frozen.filter((pattern) => pattern !== name) });
  const weigh = (): void => {
    weighed = subject;
    redraw();
    field('row-weight').focus();
    field('row-weight').select();
  };
  const actions: [id: string, icon: IconName, label: string, act: () => void, applies: boolean][] = [
    ['keepFixed', 'lock', `Freeze ${name} and correct again`, () => send({ type: 'keepFixed', row, name }), !hard],
    ['release', 'unlock', `Let ${name} move again`, release, !!hard && frozen.includes(name)],
    ['moveOnly', 'target', `Repair by moving only ${name}`, () => send({ type: 'moveOnly', row, name }), !isCone],
    ['weight', 'weight', `Change the weight of ${name}`, weigh, !hard],
  ];
  return actions
    .filter(([, , , , applies]) => applies)
    .map(([id, iconName, label, act], index) => {
      const onclick = (): void => {
        park();
        act();
      };
      const tabindex = tabStops === 'all' || (tabStops === 'first' && index === 0) ? 0 : -1;
      const attributes = { 'data-action': id, title: label, 'aria-label': label, tabindex, disabled: !isSettled() };
      return tag('button.tool', { ...attributes, onclick }, icon(iconName));
    });
}

/** Where it is open in this part of the page, and for this row if one is given. */
export function weightEditor(owner: string, onlyRow?: number): Content {
  const subject = openEditor();
  if (subject?.owner !== owner || (onlyRow ?? subject.row) !== subject.row) return undefined;
  const { row, name, park } = subject;
  const close = (): void => {
    weighed = undefined;
    park();
    redraw();
  };
  const commit = (): void => {
    const weight = readNumber('row-weight', POSITIVE);
    if (weight === undefined) return;
    send({ type: 'setWeight', row, name, weight });
    close();
  };
  return tag(
    'div.weight-editor',
    { id: `weigh-${row}`, onkeydown: (event: KeyboardEvent) => void (event.key === 'Escape' && close()) },
    tag('label', { for: 'row-weight' }, 'Weight of ', tag('bdi.name', {}, name)),
    textField('row-weight', { class: 'short', value: String(subject.weight), onkeydown: onEnter(commit) }),
    button('Set', 'primary', { 'data-action': 'setWeight', onclick: commit }),
    button('Cancel', 'secondary', { onclick: close }),
    note('A heavier constraint costs more to move.'),
  );
}
