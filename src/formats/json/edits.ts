/** Edits that keep JSON valid, and its layout as it is. */
import type { TextEdit } from '../model';
import { formatNumber } from '../text/numbers';
import { replacement, type Source, type Span } from '../text/source';
import type { JsonValue } from '.';

export function newValue(at: Span, value: number): TextEdit {
  return replacement(at, formatNumber(value));
}

/** A comma, and a new line with the same indent if the item begins one. */
export function separatorAt({ text, newline }: Source, { start }: Span): string {
  let from = start;
  while (text[from - 1] === ' ' || text[from - 1] === '\t') from--;
  return /[\r\n]/.test(text[from - 1]) ? `,${newline}${text.slice(from, start)}` : ', ';
}

export function appended(source: Source, list: JsonValue, text: string): TextEdit {
  const last = list.items().at(-1);
  const at = last?.end ?? list.start + 1;
  return { start: at, end: at, text: last ? separatorAt(source, last) + text : text };
}

/** Takes the items that begin at these offsets out of the list, with their commas. */
export function removals(list: JsonValue, starts: ReadonlySet<number>): TextEdit[] {
  const items = list.items();
  const lastKept = items.findLastIndex(({ start }) => !starts.has(start));
  if (lastKept < 0) return items.length > 0 ? [replacement(list, '[]')] : [];
  const edits = items
    .slice(0, lastKept)
    .flatMap(({ start }, k) => (starts.has(start) ? [{ start, end: items[k + 1].start, text: '' }] : []));
  const tail = { start: items[lastKept].end, end: items.at(-1)!.end, text: '' };
  return tail.start < tail.end ? [...edits, tail] : edits;
}
