import { expect, it } from 'vitest';
import { Random } from '../../../src/core/random';
import { NameIndex } from '../../../src/formats/text/name-index';
import { Source } from '../../../src/formats/text/source';
import { SpanList } from '../../../src/formats/text/span-list';

it('finds names as a Map does, in any order', () => {
  const random = new Random(2);
  const words = Array.from({ length: 30000 }, (_, k) => `${'xyé'[k % 3]}(${random.below(4000)})`);
  const [text, spans, known] = [words.join(' '), new SpanList(), new Map()];
  const index = new NameIndex(text, spans);
  let start = 0;
  const wrong = words.filter((word, k) => {
    const end = start + word.length;
    const found = k % 2 ? index.find(text, start, end) : index.findInOrder(text, start, end);
    const expected = known.get(word) ?? -1;
    if (found < 0) {
      spans.put(known.size, start, end);
      index.addMissed(known.size);
      known.set(word, known.size);
    }
    start = end + 1;
    return found !== expected;
  });
  expect(wrong).toEqual([]);
  expect([index.find(words[0]), index.find('x(')]).toEqual([0, -1]);
});

it('finds the line of an offset from any other line', () => {
  const source = new Source({ path: 'a', text: 'ab\n\r\ncd\r'.repeat(9) });
  for (let offset = 0; offset <= source.text.length; offset++) {
    const line = source.lineStarts.findLastIndex((start) => start <= offset) + 1;
    for (let near = 1; near <= source.lineCount; near++) expect(source.lineAt(offset, near)).toBe(line);
  }
});
