import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/core/random';
import { formatNumber, notANumber, NumberScanner, parseNumber } from '../../../src/formats/text/numbers';
import { applyEdits, Source } from '../../../src/formats/text/source';

describe('parseNumber', () => {
  it.each([
    ['−1.5', -1.5],
    ['1.0D+00', 1],
    ['2d−3', 0.002],
    ['+.5', 0.5],
    ['2.', 2],
    ['007', 7],
    ['1e-400', 0],
    ['0e999', 0],
    ['9007199254740993', 9007199254740992],
    ['9007199254740993.000001', 9007199254740994],
    ['1e23', 1e23],
    ['2.2250738585072011e-308', 2.225073858507201e-308],
    ['5e-324', 5e-324],
    ['1.7976931348623157e308', Number.MAX_VALUE],
    [`0.${'0'.repeat(400)}1e401`, 1],
    [`1${'0'.repeat(400)}e-400`, 1],
  ])('reads %s', (text, value) => expect(parseNumber(text)).toBe(value));

  it.each([
    '',
    ' 1',
    '1 ',
    '.',
    '-',
    'e5',
    '1e',
    '1e+',
    '0x10',
    'Infinity',
    'NaN',
    '1e999',
    '1.2.3',
    '1,5',
    '--1',
    '1_0',
  ])('refuses %j', (text) => expect(parseNumber(text)).toBeNaN());

  it('rounds as Number does, for any count of digits', () => {
    const random = new Random(1);
    const wrong = [];
    for (let k = 0; k < 100_000; k++) {
      const digits = Array.from({ length: 1 + random.below(27) }, () => random.below(10)).join('');
      const point = random.below(digits.length + 1);
      const text = `${digits.slice(0, point)}.${digits.slice(point)}e${random.below(k % 2 ? 40 : 600) - (k % 2 ? 20 : 320)}`;
      if (parseNumber(text) !== Number(text)) wrong.push(text);
    }
    expect(wrong).toEqual([]);
  });

  it('rounds ties, and their neighbours, as Number does', () => {
    const random = new Random(2);
    for (let k = 0; k < 5000; k++) {
      const odd = 2n * BigInt(2 ** 52 + random.below(2 ** 26) * 2 ** 26 + random.below(2 ** 26)) + 1n;
      const places = random.below(10);
      const tie = odd * 5n ** BigInt(places);
      for (const text of [tie - 1n, tie, tie + 1n].map((digits) => `${digits}e-${places}`))
        expect(parseNumber(text)).toBe(Number(text));
    }
  });

  it('stops where the number does', () => {
    const scanner = new NumberScanner(',');
    expect([scanner.scan('x 2,5days', 2, 9), scanner.end]).toEqual([2.5, 5]);
  });

  it('names the fault of a word', () => {
    expect(['NaN', '-inf', '1e999', 'abc'].map(notANumber)).toEqual([
      '"NaN" is a missing value, not a number',
      '"-inf" is not a finite number',
      '"1e999" is too large for a double-precision number',
      '"abc" is not a number',
    ]);
  });

  it('reads back what formatNumber writes', () => {
    for (const value of [0.1, -1 / 3, 1e21, 1e-7, 2 ** 70]) expect(parseNumber(formatNumber(value))).toBe(value);
  });
});

describe('Source', () => {
  it('finds lines under any line end', () => {
    const source = new Source({ path: 'f', text: 'a\r\nbb\rc\n\r\nd' });
    expect([1, 2, 3, 4, 5].map((line) => source.slice(source.line(line)))).toEqual(['a', 'bb', 'c', '', 'd']);
    expect(source.place({ start: 4, end: 9 })).toEqual({ file: 'f', line: 2, column: 2, length: 1 });
    expect(source.newline).toBe('\r\n');
  });

  it('refuses edits that overlap', () => {
    expect(applyEdits('abc', [{ start: 1, end: 2, text: 'XY' }])).toBe('aXYc');
    expect(() =>
      applyEdits('abc', [
        { start: 0, end: 2, text: '' },
        { start: 1, end: 1, text: '' },
      ]),
    ).toThrow(/overlaps/);
  });
});
