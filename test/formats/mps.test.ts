import { describe, expect, it } from 'vitest';
import { read as readMps } from '../../src/formats/mps';
import { harness } from './model-text';

const { read, at, rows, notes, refusal, rewritten, rewriteOf, edited, checkWriteBacks, checkEdits, checkMutations } =
  harness(readMps, 'model.mps');

/** One variable in one row of this type, and then the given sections. */
const oneRow = (type, sections) => `NAME\nROWS\n N cost\n ${type} c\nCOLUMNS\n x cost 1 c 1\n${sections}\nENDATA\n`;
const withBounds = (lines) => oneRow('G', `BOUNDS\n${lines}`);
const boundsOf = (text) => rows(text).slice(1);

const FIXED = `* A plan with spaces in its names
NAME          PLAN A
ROWS
 N  COST
 G  MIN FEED
 L  CAP
 E  MIX
COLUMNS
    OAT A     COST               1.5   MIN FEED            2.
              CAP                  1
    RYE       MIN FEED             1   MIX                 -1
RHS
    RHS 1     MIN FEED            10   CAP       4
RANGES
              CAP                2.5
BOUNDS
 UP BND       OAT A                3
 FX BND       RYE                  2
ENDATA
`;

const EVERYTHING = `NAME all
OBJSENSE MAX
ROWS
 N gain
 G low
 L high
 E up
 E down
 E even
 L ball
COLUMNS
 M1 'MARKER' 'INTORG'
 n gain 1 low 1
 M2 'MARKER' 'INTEND'
 x high 2 up 1
 y down 1 even 3
 z low 1
 t gain -1
RHS
 rhs low 1.1 high 5.4
 rhs gain -7 ball 9
RANGES
 rng low 0.7 high 4.2
 rng up 2 down -2
BOUNDS
 FX bnd x 1
 BV bnd y
 UP bnd z 4
QCMATRIX ball
 x x 1
 z z 4
CSECTION k 0 QUAD
 t
 y
ENDATA
`;

describe('reading MPS', () => {
  it('puts constraints first and bounds after them', () => {
    expect(rows(EVERYTHING)).toEqual([
      'low: n z >= 1.1',
      'low: -n -z >= -1.8',
      'high: 2x >= 1.2',
      'high: -2x >= -5.4',
      'up: x >= 0',
      'up: -x >= -2',
      'down: y >= -2',
      'down: -y >= 0',
      'even: 3y = 0',
      'ball: rsoc(9, 8!, 4x!, 8z!)',
      'k: soc(t!, y!)',
      ...['n.lower: n >= 0!', 'n.upper: -n >= -1!', 'x.lower: x >= 1!', 'x.upper: -x >= -1!'],
      ...['y.lower: y >= 0!', 'y.upper: -y >= -1!', 'z.lower: z >= 0!', 'z.upper: -z >= -4!', 't.lower: t >= 0!'],
    ]);
    const { objective, bounds } = read(EVERYTHING).system;
    expect(objective).toEqual({ sense: 'max', c: Float64Array.of(1, 0, 0, 0, -1), constant: 7 });
    expect(bounds.indexOf(1)).toBe(15);
  });

  it('reads fixed fields with spaces in names, and blank names', () => {
    expect(rows(FIXED).slice(0, 4)).toEqual([
      'MIN FEED: 2OAT A RYE >= 10',
      'CAP: OAT A >= 1.5',
      'CAP: -OAT A >= -4',
      'MIX: -RYE = 0',
    ]);
  });

  it('does not take free words that fall into one field for a name', () => {
    const text = 'ROWS\n N  o\n G  c\nCOLUMNS\n    x         c         1\nBOUNDS\n FR B x\nENDATA';
    expect(rows(text)).toEqual(['c: x >= 0']);
  });

  it('ignores sequence numbers and $ comments', () => {
    const numbered = FIXED.replace(/^(?!$).*/gm, (line, offset) => `${line.padEnd(72)}PLAN${offset}`);
    expect(rows(numbered)).toEqual(rows(FIXED));
    expect(rows(oneRow('G', 'RHS\n rhs c 2 $ at least two'))[0]).toBe('c: x >= 2');
  });

  it('takes keywords as names, unindented data, tabs, lower case and any line end', () => {
    const text = 'name\nrows\nn\tROWS\ng RHS\ncolumns\nBOUNDS RHS 2\nrhs\nRHS RHS 4\nbounds\nfr BOUNDS BOUNDS\nendata';
    for (const newline of ['\n', '\r\n', '\r'])
      expect(rows(text.replaceAll('\n', newline))).toEqual(['RHS: 2BOUNDS >= 4']);
  });

  it.each([
    [' UP b x 4', ['x.lower: x >= 0!', 'x.upper: -x >= -4!']],
    [' UP x 4\n MI x', ['x.upper: -x >= -4!']],
    [' FR b x 0', []],
    [' BV x 1', ['x.lower: x >= 0!', 'x.upper: -x >= -1!']],
    [' LO b x -1e20\n UP b x 1e+30', []],
    [' LO b x -Inf\n UP b x 2\n PL b x', []],
    [' LI b x 2\n UI b x 1.0D+01', ['x.lower: x >= 2!', 'x.upper: -x >= -10!']],
    [' LO b x 2\n SC b x 5', ['x.lower: x >= 0!', 'x.upper: -x >= -5!']],
  ])('reads the bounds %j', (lines, expected) => expect(boundsOf(withBounds(lines))).toEqual(expected));

  it('keeps the lower bound 0 under a negative upper bound, and says so', () => {
    expect(boundsOf(withBounds(' UP b x -2'))).toEqual(['x.lower: x >= 0!', 'x.upper: -x >= 2!']);
    expect(notes(withBounds(' UP b x -2'))).toEqual([expect.stringMatching(/^8: "x" has a negative upper bound/)]);
    expect(notes(withBounds(' UP b x -2\n LO b x -3'))).toEqual([]);
  });

  it('counts only the first set', () => {
    const text = oneRow('G', 'RHS\n one c 1\n two c 2\nBOUNDS\n LO one x 1\n UP two x 3');
    expect(rows(text)).toEqual(['c: x >= 1', 'x.lower: x >= 1!']);
    expect(notes(text).map((note) => note.slice(0, 24))).toEqual([
      '9: only the first RHS se',
      '12: only the first BOUND',
    ]);
  });

  it('makes an equality of a range of 0, and drops a row with an infinite limit', () => {
    expect(rows(oneRow('L', 'RHS\n r c 3\nRANGES\n r c 0'))[0]).toBe('c: x = 3');
    expect(rows(oneRow('L', 'RHS\n r c 1e30'))).toEqual(['x.lower: x >= 0!']);
  });

  it('finds the objective by OBJNAME, and its sense on the next line', () => {
    const text = 'OBJSENSE\n MAXIMIZE\nOBJNAME\n b\nROWS\n N a\n N b\nCOLUMNS\n x a 1 b 2\nQUADOBJ\n x x 1\nENDATA';
    expect(read(text).system.objective).toEqual({ sense: 'max', c: Float64Array.of(2), constant: 0, quadratic: true });
    expect(notes(text)).toEqual(['6: "a" is a further N row, and is ignored']);
  });

  it('halves the diagonal of QSECTION, but not of QCMATRIX', () => {
    expect(rows(oneRow('L', 'QCMATRIX c\n x x 4'))[0]).toBe('c: rsoc(-x, 0.5!, 2x!)');
    expect(rows(oneRow('L', 'QSECTION c\n x x 8'))[0]).toBe('c: rsoc(-x, 0.5!, 2x!)');
  });

  it('takes lazy constraints for rows, and leaves out user cuts', () => {
    const text = 'ROWS\nLAZYCONS 2\n L a\nUSERCUTS\n G b\nCOLUMNS\n x a 1 b 1\nENDATA';
    expect(rows(text)).toEqual(['a: -x >= 0', 'x.lower: x >= 0!']);
    expect(notes(text)).toEqual([expect.stringMatching(/^4: user cuts/)]);
  });

  it('knows where rows and their numbers stand', () => {
    const model = read(FIXED);
    const places = [...model.system.b.keys()].map((row) => [model.rowPlace(row), model.valuePlace(row)]);
    expect(places.slice(0, 6).map((pair) => pair.map((place) => at(FIXED, place)))).toEqual([
      ['MIN FEED', '10'],
      ['CAP', '2.5'],
      ['CAP', '4'],
      ['MIX', undefined],
      ['OAT A', undefined],
      ['UP BND       OAT A                3', '3'],
    ]);
    expect([...model.system.origins.line]).toEqual([13, 15, 13, 7, 9, 17, 18, 18]);
  });

  it.each([
    ['', /^1 .*holds no model/],
    ['hello', /^1 \[hello\] .*begins with NAME or ROWS/],
    [oneRow('G', '').replace('ENDATA', ''), /^6 .*without ENDATA/],
    [oneRow('X', ''), /^4 \[X\] .*not a row type/],
    [oneRow('G', 'RHS\n r d 1'), /^8 \[d\] the row "d" is not declared/],
    [oneRow('G', 'RHS\n r c 1,5'), /^8 \[1,5\] "1,5" is not a number/],
    [oneRow('G', 'RHS\n r c'), /^8 .*pairs of a row and a number/],
    [oneRow('G', 'RHS\n r c 1e30'), /^8 \[1e30\] .*at least infinity/],
    [oneRow('G', 'RANGE'), /^7 \[RANGE\] .*not a section/],
    [withBounds(' XX b x 1'), /^8 \[XX\] .*not a bound type/],
    [withBounds(' UP b x'), /^8 .*a column and a number/],
    [oneRow('G', 'CSECTION k 0 PEXP\n x'), /^7 \[PEXP\] "k" is an exponential cone/],
    [oneRow('G', 'CSECTION k 0 RQUAD\n x'), /at least 2 members/],
    [oneRow('E', 'QCMATRIX c\n x x 1'), /^4 \[c\] the row "c" is nonconvex/],
    [oneRow('G', 'GENCONS'), /^7 .*not supported/],
    [FIXED.replace('2.5', 'NaN'), /^15 \[NaN\] .*missing value/],
  ])('refuses case %#', (text, message) => expect(refusal(text)).toMatch(message));

  it.each([FIXED, EVERYTHING])('gives a result or a located error for mutations of sample %#', checkMutations);
});

describe('writing MPS back', () => {
  it('changes nothing where nothing moves', () => {
    expect(rewriteOf(FIXED, { 'MIN FEED': 10 })).toEqual({ files: [], notes: [] });
  });

  it("keeps fixed columns and each number's alignment", () => {
    expect(rewritten(FIXED, { 'MIN FEED': 7.125, CAP: [undefined, 4.75] })).toBe(
      FIXED.replace('            10   CAP       4', '         7.125   CAP       4.75').replace(' 2.5', '3.25'),
    );
    expect(rewritten(FIXED, { 'MIN FEED': -0.1234567891 })).toContain('MIN FEED  -.1234567891   CAP');
  });

  it('adds a line for a row without RHS, and the section too', () => {
    expect(rewritten(FIXED, { MIX: -2 })).toBe(FIXED.replace('RANGES', '    RHS 1     MIX       -2\nRANGES'));
    const text = withBounds(' FR b x').replaceAll('\n', '\r\n');
    expect(rewritten(text, { c: -1 })).toBe(text.replace('BOUNDS', 'RHS\r\n    RHS       c         -1\r\nBOUNDS'));
  });

  it('turns to free format where a number is too wide, and renames what holds spaces', () => {
    const values = { MIX: Math.PI, 'OAT A.lower': -1 };
    const text = rewritten(FIXED.replaceAll('RYE  ', 'OAT_A'), values);
    expect(rewriteOf(FIXED, values).notes[0].message).toMatch(/does not fit.*free format.*"MIN_FEED"/);
    // With its alignment gone, only a free reading is left.
    expect(rows(text.replace(/ +/g, ' ')).slice(0, 5)).toEqual([
      'MIN_FEED: 2OAT_A_ OAT_A >= 10',
      'CAP: OAT_A_ >= 1.5',
      'CAP: -OAT_A_ >= -4',
      `MIX: -OAT_A = ${Math.PI}`,
      'OAT_A_.lower: OAT_A_ >= -1!',
    ]);
  });

  it('moves one end of a range and leaves the other', () => {
    expect(rewritten(EVERYTHING, { low: [0.1] })).toBe(EVERYTHING.replace('low 1.1', 'low 0.1').replace('0.7', '1.7'));
    expect(rewritten(EVERYTHING, { down: [-3] })).toBe(EVERYTHING.replace('down -2', 'down -3'));
  });

  it('never rounds a range inward', () => {
    for (let k = 1; k < 200; k++) {
      const [lower, upper] = [1.1 - k ** 3 / 7, 1.8 + 1 / k];
      const { b } = read(rewritten(EVERYTHING, { low: [lower, upper] })).system;
      expect(b[0]).toBe(lower);
      expect(-b[1]).toBeGreaterThanOrEqual(upper);
      expect(-b[1]).toBeCloseTo(upper, 8);
    }
  });

  it('splits FX and BV, and keeps integers what they were', () => {
    const text = rewritten(EVERYTHING, { 'x.upper': 2, 'y.lower': -1, 'n.lower': -3 }).replace(/ +/g, ' ');
    expect(text).toContain(
      'BOUNDS\n LO bnd x 1\n UP bnd x 2\n LI bnd y -1\n UI bnd y 1\n UP bnd z 4\n LO bnd n -3\n UP bnd n 1\nQCMATRIX',
    );
  });

  it('states the lower bound where the upper one stays negative', () => {
    expect(notes(rewritten(withBounds(' UP b x -2'), { 'x.upper': -1 }))).toEqual([]);
  });

  it('adds BOUNDS after a new RHS section', () => {
    expect(rewritten(oneRow('G', '* done'), { c: -1, 'x.lower': -2 }).replace(/ +/g, ' ')).toBe(
      oneRow('G', 'RHS\n RHS c -1\nBOUNDS\n LO BND x -2\n* done'),
    );
  });

  it.each([FIXED, EVERYTHING, oneRow('E', ''), oneRow('L', 'RHS\n one cost 1\n two c 2')])(
    'reads back what it wrote into sample %#',
    checkWriteBacks,
  );
});

describe('single edits of MPS', () => {
  it('finds coefficients and senses when asked', () => {
    const { coefficientPlace, sensePlace } = read(FIXED);
    const places = [coefficientPlace(0, 0), coefficientPlace(1, 0), coefficientPlace(1, 1), sensePlace(3)];
    expect(places.map((place) => place && `${place.line} ${at(FIXED, place)}`)).toEqual([
      '9 2.',
      '10 1',
      undefined,
      '7 E',
    ]);
  });

  it('keeps the fields, and takes a bound away by its type', () => {
    expect(edited(FIXED, { kind: 'coefficient', row: 0, col: 0, value: 0.25 })).toBe(FIXED.replace('  2.\n', '0.25\n'));
    expect(edited(FIXED, { kind: 'bound', row: 4, value: -Infinity })).toContain(' MI BND       OAT A\n');
  });

  it.each([
    FIXED,
    EVERYTHING,
    oneRow('L', ' y c 2 $ two\n x c 3'),
    withBounds(' FX b x 0\n BV b x'),
    withBounds(' UP b x 0\n BV b x'),
    withBounds(' LO b x 1\n BV b x'),
  ])('reads back each edit of sample %#', checkEdits);
});
