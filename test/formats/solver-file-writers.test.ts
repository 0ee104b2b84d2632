import { describe, expect, it } from 'vitest';
import { denseMatrix } from '../../src/core/matrix';
import { Random } from '../../src/core/random';
import { correctModel } from '../../src/diagnosis';
import { read as readLp } from '../../src/formats/lp';
import { looksLikeLp } from '../../src/formats/lp/recognise';
import { writeLp } from '../../src/formats/lp/write';
import { read as readMps } from '../../src/formats/mps';
import { looksLikeMps } from '../../src/formats/mps/recognise';
import { writeMps } from '../../src/formats/mps/write';
import { harness, spelled } from './model-text';

const lp = harness(readLp, 'model.lp');
const mps = harness(readMps, 'model.mps');

const MODEL = `Maximize
 objective: 3 x - y + 0.5 n + s + t + b + u + v + 4
Subject To
 need: x + 2 y >= 1
 cap: x - 0.25 n <= 7
 same: y + s + t = -3
 none: 0 x >= -1
 ball: y + [ 2 x^2 + 0.6 x * n + 3 n^2 ] <= 9
 cone: [ x^2 + 4 y^2 - u^2 ] <= 0
 turned: [ y^2 - 2 u * v ] <= 0
 off: b = 0 -> x + n <= 3
Bounds
 x free
 -inf <= y <= -2
 2 <= s <= 5
 t >= 3
Binaries
 b
Generals
 n t
Semi-Continuous
 s t
SOS
 pair: S2:: y:1 x:2 n:3
End
`;

describe.each([
  ['LP', writeLp, lp],
  ['MPS', writeMps, mps],
])('writing a system as %s', (_, write, { read }) => {
  const again = (system) => read(write(system, 'out').text);

  it('keeps rows, quadratic rows, cones, bounds, discrete conditions and the objective', () => {
    const { system } = lp.read(MODEL);
    const written = again(system);
    expect(spelled(written.system)).toEqual(spelled(system));
    expect(written.system).toMatchObject({ discrete: system.discrete, objective: system.objective });
    expect([write(system, 'out').notes, written.notes]).toEqual([[], []]);
  });

  it('keeps the distance of systems with expressions in cones', async () => {
    const random = new Random(11);
    for (let run = 0; run < 6; run++) {
      const cones = ['zero', 'soc', 'rsoc', 'nonneg', 'soc'].map((type) => ({ type, size: 2 + random.below(3) }));
      const rows = cones.reduce((sum, { size }) => sum + size, 0);
      const normals = (length) => Float64Array.from({ length }, () => random.normal());
      const system = { A: denseMatrix(rows, 3, normals(3 * rows)), b: normals(rows), cones };
      const [before, after] = [await correctModel(system, {}), await correctModel(again(system).system, {})];
      expect(before.distance).toBeGreaterThan(0);
      expect(after.distance).toBeCloseTo(before.distance, 5);
    }
  });

  it('makes names legal and unique, and says so', () => {
    const variableNames = ['a b', 'a_b', 'end', 'RHS', '2x4', '', 'é[1]', '$k', 'BND', 'S1', 'x'.repeat(300), 'a b'];
    const cols = variableNames.length;
    const system = {
      A: denseMatrix(
        cols,
        cols,
        Float64Array.from({ length: cols * cols }, (_, k) => 1 + (k % 7)),
      ),
      b: new Float64Array(cols).fill(1),
      cones: [{ type: 'nonneg', size: cols }],
      variableNames,
      rowNames: variableNames.with(5, 'objective'),
    };
    const { system: back, notes } = again(system);
    expect([back.A.values, back.b, notes]).toEqual([system.A.values, system.b, []]);
    expect([[...back.variableNames].slice(0, 2), back.rowNames.at(5)]).toEqual([['a_b_2', 'a_b'], 'objective']);
    expect(write(system, 'out').notes[0].message).toMatch(/variables .*"a b" becomes "a_b_2", and \d+ more/);
  });

  it('says what the format has no place for, and refuses what would be misread', () => {
    const system = {
      A: denseMatrix(1, 1, Float64Array.of(2)),
      b: Float64Array.of(1),
      cones: [{ type: 'nonneg', size: 1 }],
    };
    expect(write({ ...system, hard: Uint8Array.of(1) }, 'out').notes[0].message).toMatch(/no hard rows or weights/);
    expect(() => write({ ...system, b: Float64Array.of(1e21) }, 'out')).toThrow(/counts as infinite/);
    const discrete = { integer: [0], sos: [], semicontinuous: [], indicators: [{ row: 0, variable: 0, value: 2 }] };
    expect(() => write({ ...system, discrete }, 'out')).toThrow(/not binary/);
  });
});

describe("telling models from other tools' files", () => {
  it.each([
    [MODEL, true],
    ['\\ a comment\r\n\r\nmin: 2 x\r\nst', true],
    ['Minimise_ cost\nSubject To\n x >= 1', true],
    ['\\ nothing but a long comment so far', true],
    ['', false],
    ['% colouring\nnode(1..6).\n:- edge(X,Y).\n#minimize { X : p(X) }.', false],
    ['max(X) :- p(X).\nst(1).', false],
    ['max: 3x + 2y;\nc1: x <= 4;', false],
  ])('LP case %#', (text, expected) => expect(looksLikeLp(text)).toBe(expected));

  it.each([
    ['* a plan\r\nNAME plan\r\nROWS\r\n', true],
    ['rows\n n cost', true],
    ['* nothing but a long comment so far', true],
    ['', false],
    ['<?xml version="1.0"?>\n<model ref="r:1">\nNAME\n', false],
  ])('MPS case %#', (text, expected) => expect(looksLikeMps(text)).toBe(expected));
});
