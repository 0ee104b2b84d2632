import { describe, expect, it } from 'vitest';
import { MTX, MTX_B } from './samples';
import { numbersOf, open, refusal, rewritten } from './support';

const mtx = (kind, body) => `%%MatrixMarket matrix ${kind}\n${body}\n`;
const withB = (b) => ({ 'm.A.mtx': MTX, 'm.b.mtx': b });

describe('Matrix Market', () => {
  it.each([
    [
      'array real general',
      '2 3\n1\n2\n3\n4\n5\n6',
      [
        [1, 3, 5],
        [2, 4, 6],
      ],
    ],
    [
      'array real symmetric',
      '2 2\n1\n2\n3',
      [
        [1, 2],
        [2, 3],
      ],
    ],
    [
      'array integer skew-symmetric',
      '3 3\n1\n2\n3',
      [
        [0, -1, -2],
        [1, 0, -3],
        [2, 3, 0],
      ],
    ],
    [
      'Coordinate Pattern Symmetric',
      '\n% c\n 2 2 2\n2 1\n\n2 2',
      [
        [0, 1],
        [1, 1],
      ],
    ],
    [
      'coordinate real skew-symmetric',
      '2 2 1\n2 1 1.5D0',
      [
        [0, -1.5],
        [1.5, 0],
      ],
    ],
  ])('reads %s', async (kind, body, A) => {
    const { system } = await open({ 'A.mtx': mtx(kind, body), 'b.mtx': A.map(() => '1').join('\n') });
    expect([numbersOf(system).A, system.warnings.filter((warning) => !warning.includes('--cones'))]).toEqual([A, []]);
  });

  it('sums repeated entries, with a warning', async () => {
    const { system } = await open({ 'A.mtx': mtx('coordinate real general', '1 1 2\n1 1 1\n1 1 2'), 'b.mtx': '1' });
    expect([numbersOf(system).A, system.warnings.filter((warning) => !warning.includes('--cones'))]).toEqual([
      [[3]],
      [expect.stringMatching(/line 4: line 3 .* summed/)],
    ]);
  });

  it.each([
    [MTX_B, mtx('array real general', '3 1\n1\n2.5\n3')],
    [mtx('coordinate real general', '3 1 1\n3 1 7'), mtx('coordinate real general', '3 1 2\n3 1 7\n2 1 2.5')],
    [mtx('coordinate pattern general', '1 3 2\n1 1\n1 2'), mtx('coordinate real general', '1 3 2\n1 1 1\n1 2 2.5')],
    [';\n1\n2\n3\n', ';\n1\n2.5\n3\n'],
    ['1 2 3\n', '1 2.5 3\n'],
  ])('writes back into %j', async (b, expected) => expect(await rewritten(withB(b), { 1: 2.5 })).toBe(expected));

  it.each([
    [{ 'm.mtx': mtx('coordinate complex general', '1 1 0') }, /m.mtx:1:34: the matrix is complex/],
    [{ 'm.mtx': MTX }, /m.mtx:3:1: .*3 x 3 matrix.*put b beside it as m.b.mtx/],
    [{ 'm.b.mtx': MTX_B }, /put A beside it as m.A.mtx/],
    [{ 'm.mtx': '1 2\n' }, /begins with %%MatrixMarket/],
    [{ 'm.mtx': mtx('array real general', '1000000 1000000') }, /1,000,000,000,000 entries are more than the limit/],
    [{ 'm.mtx': MTX.replace('3 3 3', '3 3 4') }, /declares 4 entries, but has 3/],
    [{ 'm.mtx': MTX.replace('3 3 3', '3 3 2') }, /:6:1: .*but has more/],
    [{ 'm.mtx': MTX.replace('3 1 -2', '0 1 -2') }, /:5:1: 0 is out of range for a row index/],
    [withB('1\n2\n'), /m.b.mtx:2:1: b has 2 entries, but A has 3 rows/],
    [withB(MTX), /b must be one column or one row, not 3 x 3/],
  ])('refuses bad input %#', async (files, message) => expect(await refusal(files)).toMatch(message));
});
