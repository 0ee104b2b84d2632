import type { InputError, Place } from '../../core/errors';
import { quote, type Source, type Span } from '../text/source';
import { JsonTokens, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from './tokens';

export type JsonKind = 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null';

const KINDS: Partial<Record<number, JsonKind>> = {
  [OPEN_OBJECT]: 'object',
  [OPEN_ARRAY]: 'array',
  [QUOTE]: 'string',
  ['t'.charCodeAt(0)]: 'boolean',
  ['f'.charCodeAt(0)]: 'boolean',
  ['n'.charCodeAt(0)]: 'null',
};

const KIND_NAMES: Record<JsonKind, string> = {
  object: 'an object',
  array: 'a list',
  string: 'a string',
  number: 'a number',
  boolean: 'true or false',
  null: 'null',
};

/** Parses JSON, with or without comments, in linear time. Throws a located `InputError`. */
export function parseJson(source: Source): JsonValue {
  return new JsonValue(new JsonTokens(source), 0, undefined);
}

/** A cheap handle on one value and its span. Each accessor throws a located `InputError` for a value of another kind. */
export class JsonValue implements Span {
  constructor(
    private readonly tokens: JsonTokens,
    private readonly index: number,
    /** The nearest key, for messages. */
    private readonly key: string | undefined,
  ) {}

  get start(): number {
    return this.tokens.starts.items[this.index];
  }

  get end(): number {
    const last = this.tokens.nexts.items[this.index] - 1;
    return last > this.index ? this.tokens.starts.items[last] + 1 : this.tokens.endOf(this.start);
  }

  get kind(): JsonKind {
    return KINDS[this.tokens.source.text.charCodeAt(this.start)] ?? 'number';
  }

  get place(): Place {
    return this.tokens.source.place(this);
  }

  error(message: string): InputError {
    return this.tokens.source.error(message, this);
  }

  /** Always finite. */
  number(): number {
    this.expect('number');
    const { text } = this.tokens.source;
    return this.tokens.numbers.scan(text, this.start, text.length);
  }

  string(): string {
    this.expect('string');
    return this.tokens.stringAt(this.start);
  }

  boolean(): boolean {
    this.expect('boolean');
    return this.tokens.source.text[this.start] === 't';
  }

  /** The number of items in a list; it takes a pass over them. */
  count(): number {
    const nexts = this.tokens.nexts.items;
    let count = 0;
    for (let at = this.index + 1, last = this.closer('array'); at < last; at = nexts[at]) count++;
    return count;
  }

  forEach(visit: (item: JsonValue, position: number) => void): void {
    const nexts = this.tokens.nexts.items;
    for (let at = this.index + 1, last = this.closer('array'), position = 0; at < last; at = nexts[at])
      visit(new JsonValue(this.tokens, at, this.key), position++);
  }

  items(): JsonValue[] {
    const items: JsonValue[] = [];
    this.forEach((item) => items.push(item));
    return items;
  }

  numbers(): Float64Array {
    const values = new Float64Array(this.count());
    this.forEach((item, position) => (values[position] = item.number()));
    return values;
  }

  /** An object's members, each with the span of its key. */
  members(): { key: string; keyAt: Span; value: JsonValue }[] {
    const nexts = this.tokens.nexts.items;
    const members = [];
    for (let at = this.index + 1, last = this.closer('object'); at < last; at = nexts[at + 1]) {
      const keyAt = new JsonValue(this.tokens, at, undefined);
      const key = keyAt.string();
      members.push({ key, keyAt, value: new JsonValue(this.tokens, at + 1, key) });
    }
    return members;
  }

  /** A member of an object. One that stands twice is an error, since either value would be dropped. */
  get(key: string): JsonValue | undefined {
    const nexts = this.tokens.nexts.items;
    let found: JsonValue | undefined;
    for (let at = this.index + 1, last = this.closer('object'); at < last; at = nexts[at + 1]) {
      if (!this.spells(this.tokens.starts.items[at], key)) continue;
      if (found) throw new JsonValue(this.tokens, at, key).error(`${quote(key)} is given twice`);
      found = new JsonValue(this.tokens, at + 1, key);
    }
    return found;
  }

  need(key: string): JsonValue {
    const value = this.get(key);
    if (!value) throw this.error(`${quote(key)} is missing${this.key === undefined ? '' : ` in ${quote(this.key)}`}`);
    return value;
  }

  /** Compares in place, and decodes only a string that has an escape. */
  private spells(start: number, key: string): boolean {
    const { text } = this.tokens.source;
    let same = 0;
    while (same < key.length && text.charCodeAt(start + 1 + same) === key.charCodeAt(same)) same++;
    const next = text[start + 1 + same];
    return next === '\\' ? this.tokens.stringAt(start) === key : next === '"' && same === key.length;
  }

  private closer(kind: 'array' | 'object'): number {
    this.expect(kind);
    return this.tokens.nexts.items[this.index] - 1;
  }

  private expect(kind: JsonKind): void {
    if (this.kind === kind) return;
    const where = this.key === undefined ? '' : ` in ${quote(this.key)}`;
    throw this.error(`expected ${KIND_NAMES[kind]}${where}, found ${KIND_NAMES[this.kind]}`);
  }
}
