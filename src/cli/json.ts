import { stdout } from './output';
import { harmless } from './terminal';

const ITEMS_AT_ONCE = 4096;
const CHARACTERS_AT_ONCE = 2 ** 16;

/** One line, written piece by piece: a result of a million rows would take several copies of 100 MB as one string. */
export function printJson(value: unknown): void {
  let pending = '';
  for (const piece of piecesOf(value)) {
    pending += harmless(piece);
    if (pending.length < CHARACTERS_AT_ONCE) continue;
    stdout.write(pending);
    pending = '';
  }
  stdout.write(`${pending}\n`);
}

/** The text that `JSON.stringify` gives for plain data. */
export function* piecesOf(value: unknown): Generator<string> {
  if (Array.isArray(value)) {
    yield '[';
    for (let from = 0; from < value.length; from += ITEMS_AT_ONCE)
      yield (from > 0 ? ',' : '') + JSON.stringify(value.slice(from, from + ITEMS_AT_ONCE)).slice(1, -1);
    yield ']';
  } else if (typeof value === 'object' && value !== null) {
    yield '{';
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    for (const [k, [key, field]] of fields.entries()) {
      yield `${k > 0 ? ',' : ''}${JSON.stringify(key)}:`;
      yield* piecesOf(field);
    }
    yield '}';
  } else yield JSON.stringify(value);
}
