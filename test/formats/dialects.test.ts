import { describe, expect, it } from 'vitest';
import { shapeSystem } from '../../src/core/shape';
import { read as readLp } from '../../src/formats/lp';
import { read as readMps } from '../../src/formats/mps';
import { harness, spelled } from './model-text';

const lp = harness(readLp, 'model.lp');
const mps = harness(readMps, 'model.mps');

const GUROBI = '\\ LP format - for model browsing. Use MPS format to capture full model detail.\n';
const SCIP = '\\ SCIP STATISTICS\n';
const PULP = '\\* plan *\\\n';
const model = (body, heading = '') => `${heading}Minimize\n obj:\nSubject To\n ${body}\nEnd\n`;
const namesOf = (text) => lp.read(text).system.variableNames;
const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('names in LP files', () => {
  it('ends them at blanks alone where a program wrote the file', () => {
    const names = ['2x4', 'make_2024-01', 'a+b', 'p*q', 'v<3', '-k', '1e5x', 'u\\w', 'é/2'];
    const text = model(
      `c: ${names.join(' + ')} >= 1\n q: [ 2x4 ^2 + 2 a+b * a+b ] <= 4\nBounds\n -2 <= -k <= 9`,
      GUROBI,
    );
    expect([namesOf(text), lp.notes(text)]).toEqual([names, []]);
    lp.checkEdits(text);
  });

  it('takes colons in names', () => {
    const text = model('c:1: +1 i:1 -2 j:2 >= +1\nSOS\n s: S1:: i:1:3 j:2:1', SCIP);
    expect(lp.rows(text)[0]).toBe('c:1: i:1 -2j:2 >= 1');
    expect(lp.read(text).system.discrete.sos[0].variables).toEqual([1, 0]);
    expect(lp.rows(model('cap(12:00,a)#0: p(12:00,a)#0 <= 4'))[0]).toBe('cap(12:00,a)#0: -p(12:00,a)#0 >= -4');
  });

  it("reads a formula that a person has typed into a program's file", () => {
    for (const heading of [GUROBI, PULP])
      expect(namesOf(model('c: x + y >= 1\n d:x+y<=3', heading))).toEqual(['x', 'y']);
    const typed = 'c: x + y >= 1\n d: 2x <= 3';
    expect(lp.rows(model(typed, PULP))[1]).toBe('d: -2x >= -3');
    expect(lp.notes(model(typed, PULP))).toEqual(saying(/^6: "2x" is read as a formula/));
    expect(lp.notes(model(typed, GUROBI))).toEqual(saying(/^6: "2x" is read as one name/));
  });

  it('names both readings where nothing shows the writer', () => {
    expect(lp.notes(model('c: 2x4 >= 1'))).toEqual(saying(/"2x4" is read as a term in "x4", but Gurobi/));
    expect(lp.notes(model('c: to_NY-LA >= 1'))).toEqual(saying(/"to_NY-LA" is read as a term in "LA"/));
    expect(lp.notes(model('c: make_2024-01 >= 1'))).toEqual(saying(/constant "-01"/));
    expect(lp.notes(model('c: 2x + y >= 1\n d: x-y <= 4'))).toEqual([]);
    const forced = model('c: 3 2x4 >= 1');
    expect([namesOf(forced), lp.notes(forced)]).toEqual([['2x4'], saying(/names end at blanks alone/)]);
  });

  it('says when a word in a list is no known variable', () => {
    expect(lp.notes(model('c: x + y >= 1\nGenerals\n y\nBinarys\n x'))).toEqual(
      saying(/^7: "Binarys" .*not as the name of a section/),
    );
  });
});

describe('habits of the programs that write LP', () => {
  const boundsOf = (lines, heading) => lp.rows(model(`c: x >= 1\nBounds\n${lines}`, heading)).slice(1);

  it("keeps the upper bound that CBC writes before Free, and no one else's", () => {
    expect(boundsOf('x <= 4\n x Free', '\\Problem name: \n\n')).toEqual(['x.upper: -x >= -4!']);
    expect(boundsOf('x <= 4\n x Free')).toEqual(['x.upper: -x >= -4!']);
    expect(boundsOf('x <= 4\n x free')).toEqual([]);
    expect(lp.notes(model('c: x >= 1\nBounds\n x <= 4\n x free'))).toEqual(saying(/^7: .*dropped; CBC would keep it/));
  });

  it.each([
    ['_dummy', '__dummy'],
    ['c_e_ONE_VAR_CONSTANT', 'ONE_VAR_CONSTANT'],
  ])('never moves the placeholder %s', (row, variable) => {
    const { system } = lp.read(model(`${row}: ${variable} = 0\n night: ${variable} >= 1`));
    expect([...shapeSystem(system, { relaxBounds: true }).hard]).toEqual([1, 0, 1]);
    expect([...system.origins.termSign]).toEqual([0, 0, 0]);
  });

  it("reads Xpress's sections, ranges and integers", () => {
    const body = 'r: x <= 3\n x >= 1\nDelayed rows\nd: x <= 2\nModel cuts\nu: x <= 0\nIntegers\nx';
    expect(lp.rows(model(body, '\\FICO Xpress v9\n'))).toEqual([
      ...['r: -x >= -3', 'r: x >= 1', 'd: -x >= -2'],
      ...['x.lower: x >= 0!', 'x.upper: -x >= -1!'],
    ]);
    expect(lp.notes(model(body))).toEqual(saying(/cuts/, /under "Integers" Xpress gives it 1/));
  });

  it('skips comments in the manner of C, and says so', () => {
    const text = model('a: x <= 2 // at most\n /* agreed\n in March */\n b: x >= 4');
    expect([lp.rows(text).slice(0, 2), lp.notes(text)]).toEqual([
      ['a: -x >= -2', 'b: x >= 4'],
      saying(/^4: .*comment/),
    ]);
  });
});

describe('habits of the programs that write MPS', () => {
  const file = (sections, rows = '') => `ROWS\n L c\n${rows}COLUMNS\n x c 1\n y c 1\n${sections}\nENDATA`;

  it('keeps a binary fixed', () => {
    const text = file('BOUNDS\n FX b x 1\n BV b x');
    expect(mps.rows(text).slice(1, 3)).toEqual(['x.lower: x >= 1!', 'x.upper: -x >= -1!']);
    expect(mps.notes(text)).toEqual(saying(/^8: .*as Gurobi means it/));
    expect(mps.notes(`* Signature: 0x1\n${text}`)).toEqual([]);
    mps.checkWriteBacks(text);
  });

  it("reads Xpress's delayed rows, and leaves out its cuts", () => {
    const text = file(' y d 1 u 1', 'DELAYEDROWS\n G d\nMODELCUTS\n G u\n');
    expect(mps.rows(text).filter((row) => !row.endsWith('!'))).toEqual(['c: -x -y >= 0', 'd: y >= 0']);
  });

  it('warns of one triangle in QCMATRIX', () => {
    const matrix = (lines) => file(`QCMATRIX c\n x x 1\n y y 1\n${lines}`);
    expect(mps.notes(matrix(' x y 1'))).toEqual(saying(/^6: .*one triangle/));
    expect(mps.notes(matrix(' x y 0.5\n y x 0.5'))).toEqual([]);
  });
});

describe('constraints that are not supported', () => {
  it.each([
    [lp, model('c: x >= 1\n q: [ x^2 ] = 1'), 'nonconvex rows'],
    [lp, model('c: x >= 1\nGeneral Constraints\n g: y = ABS ( x )'), 'nonlinear or logical constraints'],
    [mps, 'ROWS\n G c\nCOLUMNS\n x c 1\nRHS\n r c 1\nCSECTION k 0 PEXP\n x\nENDATA', 'exponential cones'],
    [
      mps,
      'ROWS\n G c\nCOLUMNS\n x c 1\nRHS\n r c 1\nGENCONS\n ABS g\n x\n x\nENDATA',
      'nonlinear or logical constraints',
    ],
  ])('are refused, or left out on request, in case %#', ({ read, refusal }, text, kind) => {
    expect(refusal(text)).toContain('--skip-unsupported');
    const { system, notes } = read(text, { skipUnsupported: true });
    expect([spelled(system), system.relaxed]).toEqual([['c: x >= 1', 'x.lower: x >= 0!'], [kind]]);
    expect(notes.map(({ message }) => message)).toEqual(saying(/left out of the verdict/));
  });
});
