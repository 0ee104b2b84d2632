/** A field for a name or pattern. It counts the matches and offers completions as you type, and refuses a typo. */
import { countOf } from '../src/analysis/numbers';
import type { PatternMatches, PatternOption } from '../src/analysis/panel/views';
import { type Content, tag, type Tag } from '../src/analysis/report/markup';
import { field, refuse, textField } from './fields';
import { host, redraw, send } from './store';

interface Typing {
  readonly option: PatternOption;
  readonly text: string;
  /** The completion that the arrow keys have reached, or -1. */
  reached: number;
  isListOpen: boolean;
  /** What is to be done with the text, once it is known to match. */
  accept?: (pattern: string) => void;
}

let typing: Typing | undefined;
/** The question that the host is answering. There is one at a time, so that a large model cannot fall behind. */
let asked: { option: PatternOption; text: string; before: PatternMatches | null } | undefined;

const idOf = (option: PatternOption): string => `${option}-pattern`;

function answerTo({ option, text }: Typing): PatternMatches | undefined {
  return !asked && host.matches?.option === option && host.matches.text === text ? host.matches : undefined;
}

function type(option: PatternOption, more: Partial<Typing> = {}): void {
  typing = { option, text: field(idOf(option)).value.trim(), reached: -1, isListOpen: true, ...more };
  if (!asked) ask(typing);
  redraw();
}

function ask({ option, text }: Typing): void {
  asked = { option, text, before: host.matches };
  send({ type: 'matchPattern', option, text });
}

/** To be called after each message from the host. */
export function followMatches(): void {
  if (!asked || host.matches === asked.before) return;
  asked = undefined;
  if (!typing) return;
  const answer = answerTo(typing);
  if (!answer) return ask(typing);
  const { accept, text } = typing;
  typing.accept = undefined;
  if (answer.rows === 0) typing.isListOpen ||= accept !== undefined;
  else accept?.(text);
  redraw();
}

/** Hands on the field's pattern, unless it matches nothing. */
export function withPattern(option: PatternOption, accept: (pattern: string) => void): void {
  const id = idOf(option);
  if (field(id).value.trim() === '') return refuse(id, 'Enter the name of a constraint, or a pattern with * and ?.');
  field(id).focus();
  type(option, { accept, isListOpen: false });
}

export function clearPattern(option: PatternOption): void {
  field(idOf(option)).value = '';
  typing = undefined;
}

/** `beside` follows the field on its line. */
export function patternField(option: PatternOption, label: string, commit: () => void, beside: Content): Tag {
  const id = idOf(option);
  const own = typing?.option === option ? typing : undefined;
  // The last answer stays in sight until the next one comes, so that nothing blinks.
  const matches = own && host.matches?.option === option ? host.matches : undefined;
  const completions = own?.isListOpen && matches ? matches.completions : [];
  const complete = (pattern: string): void => {
    field(id).value = pattern;
    type(option, { isListOpen: false });
  };
  const close = (): void => {
    if (own) Object.assign(own, { isListOpen: false, reached: -1 });
    redraw();
  };
  const onkeydown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    if (event.key === 'Escape') return close();
    if (event.key === 'Enter') return own && completions[own.reached] ? complete(completions[own.reached]) : commit();
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    if (!own?.isListOpen) return type(option);
    own.reached = Math.max(-1, Math.min(completions.length - 1, own.reached + (event.key === 'ArrowDown' ? 1 : -1)));
    redraw();
  };
  const oninput = (): void => {
    field(id).setCustomValidity('');
    type(option);
  };
  const item = (pattern: string, index: number): Tag => {
    const onmousedown = (event: Event): void => {
      // The field keeps the focus.
      event.preventDefault();
      complete(pattern);
    };
    const attributes = { id: `${id}-${index}`, role: 'option', 'aria-selected': String(index === own?.reached) };
    return tag('li', { ...attributes, onmousedown }, tag('bdi', {}, pattern));
  };
  const rows = own?.text && matches?.text ? matches.rows : null;
  const count = rows === null ? '' : rows === 0 ? 'no match' : countOf(rows, 'match', 'matches');
  const input = textField(id, {
    placeholder: 'Name, or pattern with *',
    role: 'combobox',
    'aria-label': label,
    'aria-autocomplete': 'list',
    'aria-controls': `${id}-list`,
    'aria-expanded': String(completions.length > 0),
    'aria-activedescendant': own && completions[own.reached] !== undefined && `${id}-${own.reached}`,
    'aria-invalid': rows === 0 && 'true',
    ...{ oninput, onkeydown, onblur: close, onclick: () => type(option) },
  });
  return tag(
    'div.entry',
    {},
    tag(
      'div.pattern',
      {},
      input,
      tag('span.count', { id: `${id}-count`, role: 'status', class: rows === 0 && 'none' }, count),
      tag('ul.completions', { id: `${id}-list`, role: 'listbox', 'aria-label': 'Completions' }, completions.map(item)),
    ),
    beside,
  );
}
