import { describe, expect, it } from 'vitest';
import { shapeSystem } from '../../src/core/shape';
import { read as readLp } from '../../src/formats/lp';
import { read as readMps } from '../../src/formats/mps';
import { harness, spelled } from './model-text';

const lp = harness(readLp, 'model.lp');
const mps = harness(readMps, 'model.mps');

const LP = `Subject To
 off: b = 0 -> x + n <= 3
 need: x + n + s + t >= 1
Bounds
 2 <= s <= 5
 t >= 3
Binaries
 b
Generals
 n t
Semi-Continuous
 s t
SOS
 pair: S2 :: s : 2 x : 1
   n:3
End`;

const XPRESS_LP = `Subject To
off: b=0 -> x + n <= 3
need: x + n + s + t >= 1
pair: 2 s + x + 3 n = S2
Bounds
s <= 5
Gens
n
Bins
b
Semi Continuous
s > 2
Semi Integers
t > 3
End`;

const mpsWith = (sets) => `ROWS
 L off
 G need
COLUMNS
 m 'MARKER' 'INTORG'
 b off 0
 m 'MARKER' 'INTEND'
 x off 1 need 1
 n off 1 need 1
 s need 1
 t need 1
RHS
 r off 3 need 1
BOUNDS
 UP r b 1
 LI r n 0
 SC r s 5
 LO r s 2
 LO r t 3
 SI r t 1e30
${sets}
INDICATORS
 IF off b 0
ENDATA`;
const MPS = mpsWith('SOS\n S2 pair\n s 2\n x 1\n n 3');

const RELAXED = [
  'need: x n s t >= 1',
  ...['b.lower: b >= 0!', 'b.upper: -b >= -1!', 'x.lower: x >= 0!', 'n.lower: n >= 0!'],
  ...['s.lower: s >= 0!', 's.upper: -s >= -5!', 't.lower: t >= 0!'],
];

describe('discrete conditions in solver files', () => {
  it.each([
    ['LP', lp, LP],
    ["Xpress's LP", lp, XPRESS_LP],
    ['MPS', mps, MPS],
    ['MPS with named members', mps, mpsWith('SETS\n S2 pair\n S1 none\n pair s 2 x 1\n pair n 3')],
    ['MPS with colons', mps, mpsWith('SOS\n S2 SOS pair 1\n pair s:2\n x:1\n n:3')],
    ['MPS without weights', mps, mpsWith('SOS\n S2 pair\n x\n s\n n')],
  ])('reads %s', (_, { read }, text) => {
    const { system, notes } = read(text);
    expect(spelled(system)).toEqual([...RELAXED, 'off: -x -n >= -3']);
    expect(system.discrete).toEqual({
      integer: [0, 2, 4],
      sos: [{ type: 2, variables: [1, 3, 2], name: 'pair' }],
      indicators: [{ row: 8, variable: 0, value: 0 }],
      semicontinuous: [
        { variable: 3, lower: 2, upper: 5 },
        { variable: 4, lower: 3 },
      ],
    });
    expect(notes).toEqual([]);
    expect(spelled(shapeSystem(system, { relaxIntegers: true }))).toEqual(RELAXED);
  });

  it.each([
    [lp, LP, [10, 14, 2, 12]],
    [mps, MPS, [16, 22, 27, 17]],
  ])('knows where each is declared, in sample %#', ({ read }, text, lines) => {
    const asked = Object.entries({ integer: 2, sos: 1, indicator: 0, semicontinuous: 3 });
    expect(asked.map(([kind, variable]) => read(text).conditionPlace(kind, variable).line)).toEqual(lines);
  });

  it.each([
    [lp, LP],
    [mps, MPS],
  ])('keeps them when a binary and an indicator row move, in sample %#', ({ read, rewritten }, text) => {
    const { system } = read(rewritten(text, { off: 7, 'b.upper': 2 }));
    expect(system.discrete).toEqual(read(text).system.discrete);
    expect(spelled(system)).toEqual(expect.arrayContaining(['off: -x -n >= -7', 'b.upper: -b >= -2!']));
  });

  it('reads sets between markers, and among the constraints', () => {
    const marked = "ROWS\n G c\nCOLUMNS\n S2 m 'MARKER' 'SOSORG'\n x c 1\n y c 1\n m 'MARKER' 'SOSEND'\n z c 1\nENDATA";
    const among = 'st\n m: S2:: x:1 y:2\n z: 3 z >= 1\nend';
    for (const { system } of [mps.read(marked), lp.read(among)])
      expect(system.discrete.sos).toEqual([{ type: 2, variables: [0, 1], name: 'm' }]);
    expect(lp.rows(among)[0]).toBe('z: 3z >= 1');
  });

  it('keeps only the direction of an indicator that a system can hold, and says so', () => {
    const { system, notes } = lp.read('st\n a: b = 1 <-> x <= 1\n c: b = 1 <- x >= 5\nbin\n b\nend');
    expect([spelled(system).at(-1), system.discrete.indicators.length]).toEqual(['a: -x >= -1', 1]);
    expect([system.relaxed, notes.length]).toEqual([['converse indicators'], 1]);
    expect(mps.read(MPS.replace(' IF', ' OI')).system).toMatchObject({
      relaxed: system.relaxed,
      discrete: { indicators: [] },
    });
  });

  it('makes a binary of an undeclared variable that switches a row', () => {
    const text = 'st\n a: b = 1 -> x <= 1\nend';
    expect(lp.read(text).system.discrete.integer).toEqual([0]);
    expect(lp.rows(text)).toContain('b.upper: -b >= -1!');
    expect(lp.notes(text)).toEqual([expect.stringMatching(/^2: "b" .*taken as binary/)]);
  });

  it.each([
    [lp, 'st\n a: 2 b = 1 -> x <= 1\nend', /^2 \[a\] an indicator begins/],
    [lp, 'st\n a: b = 1 -> [ x^2 ] <= 1\nend', /only a linear row/],
    [lp, 'st\n x >= 1\nsos\n S1:: x:1 x:2\nend', /^4 \[x\] .*twice/],
    [lp, 'st\n x >= 1\nsos\n S1:: x y\nend', /^4 \[x\] expected a variable, a colon and a weight/],
    [lp, 'st\n x >= 1\nPartial Integers\n x > 3\nend', /^3 .*partial integers/],
    [mps, mpsWith('SOS\n x 1'), /begins with a line that has S1 or S2/],
    [mps, MPS.replace('off b 0', 'off b 2'), /0 or 1/],
  ])('refuses case %#', ({ refusal }, text, message) => expect(refusal(text)).toMatch(message));

  it.each([
    [lp, LP],
    [lp, XPRESS_LP],
    [mps, MPS],
  ])('gives a result or a located error for mutations of sample %#', ({ checkMutations }, text) =>
    checkMutations(text),
  );
});
