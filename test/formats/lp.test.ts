import { describe, expect, it } from 'vitest';
import { read as readLp } from '../../src/formats/lp';
import { harness } from './model-text';

const { read, at, rows, notes, refusal, rewritten, edited, checkWriteBacks, checkEdits, checkMutations } = harness(
  readLp,
  'model.lp',
);

const model = (body) => `Minimize\n obj:\nSubject To\n ${body}\nEnd\n`;
const constraints = (body) => rows(model(body)).filter((row) => !/\.(lower|upper):/.test(row));
const bounds = (body) => rows(model(`c: x >= 1\n${body}`)).slice(1);

const SAMPLE = `\\ A small plan
Maximize
 gain: 3 x + 2 y - z + 4 + [ x ^ 2 ] / 2
Subject To
 need: x + y
   - 1 >= 2   \\ the constant counts
 band: -5 <= x - y <= 8
 same: y + z = - 3
 ball: z + [ x ^ 2 + 4 y ^ 2 ] <= 9
 x + pick + n <= 7
Bounds
 x <= 4
 -1 <= y <= 2
 z = 3
 n free
Binaries
 pick
Generals
 n
End
`;

describe('reading LP', () => {
  it('reads rows, bounds and the objective', () => {
    expect(rows(SAMPLE)).toEqual([
      'need: x y >= 3',
      'band: x -y >= -5',
      'band: -x y >= -8',
      'same: y z = -3',
      'ball: rsoc(-z 9, 8!, 4x!, 8y!)',
      'row5: -x -pick -n >= -7',
      ...['x.lower: x >= 0!', 'x.upper: -x >= -4!', 'y.lower: y >= -1!', 'y.upper: -y >= -2!'],
      ...['z.lower: z >= 3!', 'z.upper: -z >= -3!', 'pick.lower: pick >= 0!', 'pick.upper: -pick >= -1!'],
    ]);
    const c = Float64Array.of(3, 2, -1, 0, 0);
    expect(read(SAMPLE).system.objective).toEqual({ sense: 'max', c, constant: 4, quadratic: true });
    expect(notes(SAMPLE)).toEqual([expect.stringMatching(/^6: the constant "- 1" on the left counts/)]);
  });

  it('knows where rows and their numbers stand', () => {
    const { rowPlace, valuePlace, system } = read(SAMPLE);
    const texts = [0, 1, 3, 9, 10].map((row) => [at(SAMPLE, rowPlace(row)), at(SAMPLE, valuePlace(row))]);
    expect(texts).toEqual([
      ['need', '2'],
      ['band', '-5'],
      ['same', '- 3'],
      ['x', undefined],
      ['x <= 4', '4'],
    ]);
    expect([system.origins.stated[0], system.origins.line[0]]).toEqual([2, 6]);
  });

  it.each([
    ['c:2x+3e1y-.5e=>1', 'c: 2x 30y -0.5e >= 1'],
    ['c: 2d1 - - 3 * y =< 1', 'c: -2d1 -3y >= -1'],
    ['c: x + x < 1', 'c: -2x >= -1'],
    ['c: 2 >= x + y', 'c: -x -y >= -2'],
    ['flow[a:b,-1]: x[1,-2] + y(a-b)_c > 0', 'flow[a:b,-1]: x[1,-2] y(a-b)_c >= 0'],
    ['my-row.1 : x == \u22122', 'my-row.1: x = -2'],
    ['c: >= 1', 'c: >= 1'],
    ['c:: -inf < x < 5', 'c: -x >= -5'],
    ['end: end + bounds >= 1', 'end: end bounds >= 1'],
    ['end - 2\n st >= 1', 'row1: end -2st >= 1'],
    ['c: - [x^2] + 2 [ x[1] *x[1]] + [ 2 x * x ] <= 1', 'c: rsoc(1, 2!, 2x!, 2.82842712475x[1]!)'],
  ])('reads %j', (body, expected) => expect(constraints(body)).toEqual([expected]));

  it('tells a row without variables from the start of a range', () => {
    expect(constraints('0 >= 1\n x >= 2')).toEqual(['row1: >= 1', 'row2: x >= 2']);
  });

  it('reads a model on one line, and one without objective or End', () => {
    expect(rows('min 2 x st a: x >= 1 b: x <= 3 bounds x free end')).toEqual(['a: x >= 1', 'b: -x >= -3']);
    expect(read('max\n 5\ns.t.\n x >= 1\nend').system.objective.constant).toBe(5);
    expect(notes('Subject To\n x >= 1\n')).toEqual([expect.stringMatching(/^2: .*without End/)]);
  });

  it('takes a known variable in a list for one, even if it is spelled like a keyword', () => {
    const expected = ['c: end bin >= 1', 'bin.lower: bin >= 0!', 'bin.upper: -bin >= -1!'];
    const text = model('c: end + bin >= 1\nBounds\n end free\nGenerals\n end\nbin\n bin');
    expect(rows(text)).toEqual(expected);
    expect(rows('st\nc: end + bin >= 1\nBounds\nend free\nGeneral\nend\nBinary\nbin\nend')).toEqual(expected);
  });

  it.each([
    ['Bounds\n -inf <= x <= +Infinity', []],
    ['Bounds\n inf >= x >= 5', ['x.lower: x >= 5!']],
    ['Bounds\n x >= -1e30\n 3 >= x', ['x.upper: -x >= -3!']],
    ['Bounds\n x free\nBinary\n x', ['x.lower: x >= 0!', 'x.upper: -x >= -1!']],
    ['Bounds\n x = 1\nBinary\n x', ['x.lower: x >= 1!', 'x.upper: -x >= -1!']],
    ['Bounds\n 2 <= x <= 5\nSemi-Continuous\n x', ['x.lower: x >= 0!', 'x.upper: -x >= -5!']],
    ['Bounds\n x <= -1', ['x.lower: x >= 0!', 'x.upper: -x >= 1!']],
  ])('reads %j', (body, expected) => expect(bounds(body)).toEqual(expected));

  it('warns of all that it leaves out or has to judge', () => {
    const body = `h: [ 2 x^2 ] / 2 <= 1\nLazy Constraints 2\n l: x <= 3\nUser Cuts\n u: x <= 2\nBounds\n b <= -1`;
    expect(constraints(body)).toEqual(['h: rsoc(1, 2!, 2x!)', 'l: -x >= -3']);
    const expected = [/^4: .*halved/, /^7: user cuts/, /^10: .*negative upper/, /after End/];
    expect(notes(`${model(body)}more`)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  });

  it('takes the first of several objectives', () => {
    const text =
      'Minimize multi-objectives\n a: Priority=2 Weight=1 AbsTol=0 RelTol=0\n  2 x\n b: Priority=1\n  y\nst\nEnd';
    expect([...read(text).system.objective.c]).toEqual([2, 0]);
  });

  it.each([
    ['', /^1 .*holds no model/],
    ['max: 3x + 2y;\nc1: x + y <= 4;', /^1 .*lp_solve/],
    ['/* Objective function */\nmin: ;', /^1 .*lp_solve/],
    ['a :- not b.', /^1 \[a\] expected Minimize or Maximize/],
    ['Minimize\n x y\nSubject To\nEnd', /^2 \[y\] expected \+, - or Subject To/],
    ['Minimize\n x\nSubject To\n c: x +', /^4 .*the file ends/],
    [model('c: x y >= 1'), /^4 \[y\] expected \+, -, <=/],
    [model('c: x >= 2 y\n - z >= 1'), /^4 \[y\] .*only a number may stand on the right/],
    [model('c: x >= 1,5'), /^4 \[,\]/],
    [model('c: x >= NaN'), /^4 \[NaN\] expected a number/],
    [model('c: 1.2.3 x >= 1'), /^4 \[1.2.3\] .*not a number/],
    [model('c: 1e999 x >= 1'), /^4 \[1e999\] .*too large/],
    [model('c: 1e308 x + 1e308 x >= 1'), /^4 \[c\] .*more than a double/],
    [model('c: 1 <= x >= 0'), /^4 \[>=\] .*both/],
    [model('c: x ^ 2 <= 1'), /^4 \[\^\] .*between \[ and \]/],
    [model('c: [ x ^ 3 ] <= 1'), /^4 \[3\] expected the power 2/],
    [model('c: [ x ^ 2 + y ] <= 1'), /^4 \[\]\] .*only quadratic terms/],
    [model('c: x >= 1\nGeneral Constraints\n g: y = ABS ( x )'), /^5 .*not supported/],
  ])('refuses case %#', (text, message) => expect(refusal(text)).toMatch(message));

  it('gives a result or a located error for mutations', () => checkMutations(SAMPLE));
});

describe('writing LP back', () => {
  it('changes only the numbers that move', () => {
    expect(rewritten(SAMPLE, { need: 1.5, band: [undefined, 9], same: 1, ball: 10, 'y.lower': -2 })).toBe(
      SAMPLE.replace('>= 2 ', '>= 1.5 ')
        .replace('<= 8', '<= 9')
        .replace('= - 3', '= 1')
        .replace('<= 9\n x', '<= 10\n x')
        .replace('-1 <= y', '-2 <= y'),
    );
  });

  it('states a default bound, and opens a fixed one', () => {
    expect(rewritten(SAMPLE, { 'x.lower': -1, 'z.upper': 5 })).toBe(
      SAMPLE.replace('z = 3', '3 <= z <= 5').replace('free\n', 'free\n x >= -1\n'),
    );
  });

  it('adds a Bounds section after the last row and its comment', () => {
    const [before, after] = ['c: x <= -1 \\ low', 'c: x <= -1 \\ low\nBounds\n x >= -1'].map((body) =>
      model(body).replaceAll('\n', '\r\n'),
    );
    expect(rewritten(before, { 'x.lower': -1 })).toBe(after);
  });

  it('makes a general integer of a binary that leaves [0, 1]', () => {
    expect(rewritten(SAMPLE, { 'pick.upper': 2 })).toBe(
      SAMPLE.replace('free\nBinaries\n pick\nGenerals\n n', 'free\n pick <= 2\nBinaries\nGenerals\n n\n pick'),
    );
  });

  it.each([SAMPLE, 'min x st a: x + y + z >= 1 bounds -4 <= z <= 6 bin x y z end', model('x + y >= 1\nBinary\n x y')])(
    'reads back what it wrote into sample %#',
    checkWriteBacks,
  );
});

describe('single edits of LP', () => {
  const text = model('c: - 2 x + y\n + 3 z + x <= 4\n 1 <= x - y\nBounds\n y <= 5');

  it('finds coefficients and senses when asked', () => {
    const { coefficientPlace, sensePlace } = read(text);
    expect([0, 1, 2].map((col) => at(text, coefficientPlace(0, col)))).toEqual(['- 2', 'y', '3']);
    expect([coefficientPlace(0, 2).line, coefficientPlace(1, 2), coefficientPlace(2, 0)]).toEqual([
      5,
      undefined,
      undefined,
    ]);
    expect(sensePlace(1)).toMatchObject({ line: 6, column: 4, length: 2 });
  });

  it.each([
    [{ kind: 'coefficient', row: 0, col: 2, value: 30 }, '3 z', '30 z'],
    [{ kind: 'coefficient', row: 0, col: 1, value: -4 }, '+ y', '- 4 y'],
    [{ kind: 'coefficient', row: 0, col: 0, value: 6 }, '- 2 x', '+ 5 x'],
    [{ kind: 'coefficient', row: 1, col: 2, value: 2 }, 'x - y', 'x - y + 2 z'],
    [{ kind: 'sense', row: 1, sense: '<=' }, '1 <= x', '1 >= x'],
    [{ kind: 'bound', row: 2, value: -Infinity }, '<= 5', '<= 5\n x free'],
    [{ kind: 'bound', row: 3, value: -Infinity }, '<= 5', '<= 5\n y >= -inf'],
  ])('makes %j', (edit, from, to) => expect(edited(text, edit)).toBe(text.replace(from, to)));

  it('refuses what no number of the file stands for', () => {
    const { edit, system } = read(SAMPLE);
    expect([...system.origins.termSign.subarray(4, 8)]).toEqual([-1, 0, 0, 0]);
    expect(() => edit({ kind: 'sense', row: 1, sense: '=' })).toThrow(/"band" is a range/);
    expect(() => edit({ kind: 'sense', row: 4, sense: '>=' })).toThrow(/nonconvex/);
    expect(() => edit({ kind: 'coefficient', row: 6, col: 0, value: 1 })).toThrow(/derived from quadratic/);
  });

  it.each([SAMPLE, text, model('i: b = 1 -> 2x-y >= 1\nBinary\n b')])('reads back each edit of sample %#', checkEdits);
});
