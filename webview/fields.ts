/** Small form controls. They are native elements, which bring their own keyboard use and error bubbles. */
import { type Attributes, type Content, tag, type Tag } from '../src/analysis/report/markup';

/** A button that looks like a link. `action` names it for tests. */
export function linkButton(label: string, action: string, onclick: () => void, attributes: Attributes = {}): Tag {
  return tag('button.link', { 'data-action': action, onclick, ...attributes }, label);
}

export function textField(id: string, attributes: Attributes): Tag {
  const oninput = (event: Event): void => (event.target as HTMLInputElement).setCustomValidity('');
  return tag('input', { id, type: 'text', spellcheck: 'false', autocomplete: 'off', oninput, ...attributes });
}

export function dropdown<Value extends string>(
  id: string,
  options: readonly (readonly [value: Value, label: string])[],
  chosen: Value,
  change: (value: Value) => void,
): Tag {
  const onchange = (event: Event): void => change(options[(event.target as HTMLSelectElement).selectedIndex][0]);
  const items = options.map(([value, label]) => tag('option', { value, selected: value === chosen }, label));
  return tag('select', { id, onchange }, items);
}

export function labelled(label: Content, control: Tag): Tag {
  return tag('label.labelled-field', {}, tag('span.traits', {}, label), control);
}

export function field(id: string): HTMLInputElement {
  return document.getElementById(id) as HTMLInputElement;
}

export function onEnter(action: () => void): (event: KeyboardEvent) => void {
  return (event) => {
    if (event.key !== 'Enter' || event.isComposing) return;
    // The action may move the focus, and the key would go on to press whatever gets it.
    event.preventDefault();
    action();
  };
}

export interface NumberRule {
  readonly accepts: (value: number) => boolean;
  readonly hint: string;
}

export const POSITIVE: NumberRule = { accepts: (value) => value > 0, hint: 'Enter a number above 0, such as 2.5.' };

/** The field's number; or undefined, once the person has been told what is wrong. */
export function readNumber(id: string, { accepts, hint }: NumberRule): number | undefined {
  const text = field(id).value.trim();
  const value = text === '' ? NaN : Number(text);
  return Number.isFinite(value) && accepts(value) ? value : refuse(id, hint);
}

export function refuse(id: string, hint: string): undefined {
  field(id).setCustomValidity(hint);
  field(id).reportValidity();
}
