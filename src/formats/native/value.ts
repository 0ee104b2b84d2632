import type { InputError, Place } from '../../core/errors';
import { counted, quote } from '../text/source';

/** A value in a file or in memory. Each accessor throws an `InputError` that says where, for a value of another kind. */
export interface Value {
  readonly kind: string;
  readonly place: Place | undefined;
  error(message: string): InputError;
  number(): number;
  string(): string;
  boolean(): boolean;
  count(): number;
  numbers(): Float64Array;
  forEach(visit: (item: Value, position: number) => void): void;
  members(): { key: string; value: Value }[];
  get(key: string): Value | undefined;
  need(key: string): Value;
}

export type Warn = (message: string, about: Value) => void;

/** Null counts as absent, since that is what scripts write for "none". */
export function optional(object: Value, key: string): Value | undefined {
  const value = object.get(key);
  return value?.kind === 'null' ? undefined : value;
}

export function warnOfOthers(object: Value, known: readonly string[], warn: Warn): void {
  for (const { key, value } of object.members()) {
    if (known.includes(key)) continue;
    const typed = key.toLowerCase().replace(/[-_]/, '');
    const meant = known.find((name) => name.toLowerCase().startsWith(typed) || `${name}s` === typed);
    warn(`the field ${quote(key)} is not known and is ignored${meant ? `; did you mean "${meant}"?` : ''}`, value);
  }
}

/** The index of one of A's `count` rows or columns. */
export function indexOf(item: Value, count: number, noun: 'row' | 'column'): number {
  const index = item.number();
  if (Number.isInteger(index) && index >= 0 && index < count) return index;
  throw item.error(`${index} is not a ${noun} index: "A" has ${counted(count, noun)}, and indices start at 0`);
}
