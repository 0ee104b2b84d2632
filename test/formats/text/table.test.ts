import { describe, expect, it } from 'vitest';
import { Random } from '../../../src/core/random';
import { mutateText } from '../mutate';
import { numbersOf, open, refusal, rewritten } from './support';

const CLEAN = {
  A: [
    [1, -2.5],
    [0.25, 4],
    [1500, 0],
  ],
  b: [3, -1, 0.5],
};

describe('forms of one table', () => {
  it.each(
    Object.entries({
      bare: '1,-2.5,3\n0.25,4,-1\n1500,0,0.5\n',
      header: 'x,y,b\n1,-2.5,3\n0.25,4,-1\n1500,0,0.5',
      'b first, in capitals': 'RHS,x,y\r\n3,1,-2.5\r\n-1,0.25,4\r\n0.5,1500,0\r\n',
      'header without b': 'V1,V2,V3\r1,-2.5,3\r0.25,4,-1\r1500,0,0.5\r',
      'decimal commas': 'x;y;b\n1;-2,5;3\n0,25;4;-1\n1500;0;0,5\n',
      'decimal commas, no header': '1;-2,5;3\n0,25;4;-1\n1.500,0;0;0,5\n',
      'decimal commas and tabs': '1\t-2,5\t3\n0,25\t4\t-1\n1 500\t0\t0,5\n',
      'decimal commas and spaces': '1,0 -2,5 3,0\n0,25 4,0 -1,0\n1500,0 0,0 0,5\n',
      'quoted decimal commas': '1,"-2,5",3\n"0,25",4,-1\n1500,0,"0,5"\n',
      'all quoted': '"x","y","b"\n"1","-2.5","3"\n"0.25","4","-1"\n"1,500.00","0","0.5"\n',
      'aligned spaces': '    1.0D+00  −2.5   3\n   2.5E-01     4  -1\n      1500     0  .5\n',
      'aligned tabs': '1\t\t-2.5\t3\n0.25\t4\t\t\t-1\n1500\t0\t0.5\n',
      'spaces after commas': 'x, y, b\n1, -2.5, 3\n0.25 ,\u00a04, -1\n1500, 0, 0.5 \n',
      titles: 'Plan for 2024, final\nmatrix A and b\n\nx,y,b\n1,-2.5,3\n0.25,4,-1\n1500,0,0.5\n',
      'padded title': 'Plan,,\n,,\nx,y,b\n1,-2.5,3\n,,\n0.25,4,-1\n1500,0,0.5\n,,\n',
      'title, no header': 'My data\n1 -2.5 3\n0.25 4 -1\n1500 0 0.5\n',
      'title as wide as the header': 'A and b\nx y b\n1 -2.5 3\n0.25 4 -1\n1500 0 0.5\n',
      remarks: 'x,y,b,Notes,status\n1,-2.5,3,,ok\n0.25,4,-1,see above,new\n1500,0,0.5,,ok\n',
      comments: '# x,y,b\n1,-2.5,3 # first\n% 9,9,9\n\n0.25,4,-1 % second\n1500,0,0.5\n\x1a',
      'trailing separators': '1,-2.5,3,\n0.25,4,-1,\n1500,0,0.5,\n',
      'empty first column': ',x,y,b\n,1,-2.5,3\n,0.25,4,-1\n,1500,0,0.5\n',
      'declared separator': 'sep=;\n1;-2.5;3\n0.25;4;-1\n1500;0;0.5\n',
      pandas: ',x,y,b\n0,1,-2.5,3\n1,0.25,4,-1\n2,1500,0,0.5\n',
      'pandas, no names': ',0,1,2\n0,1,-2.5,3\n1,0.25,4,-1\n2,1500,0,0.5\n',
      'pandas, numbered variables': '0,1,b\n1,-2.5,3\n0.25,4,-1\n1500,0,0.5\n',
      'pandas, saved twice': ',Unnamed: 0,x,y,b\n0,0,1,-2.5,3\n1,1,0.25,4,-1\n2,2,1500,0,0.5\n',
      'pandas, printed': '      x     y    b\n0     1  -2.5    3\n1  0.25     4   -1\n2  1500     0  0.5\n',
      'R, write.csv': '"","x","y","b"\n"1",1,-2.5,3\n"2",0.25,4,-1\n"3",1500,0,0.5\n',
      'R, write.table': '"V1" "V2" "V3"\n"4" 1 -2.5 3\n"7" 0.25 4 -1\n"9" 1500 0 0.5\n',
      'row labels': 'b,1,-2.5,3\npump #2,0.25,4,-1\nc,1500,0,0.5\n',
      'line break in a name': 'name,x,"y\n(kg)",b\n"a ""b""\nc",1,-2.5,3\nd,0.25,4,-1\ne,1500,0,0.5\n',
    }),
  )('%s', async (_, text) => expect(numbersOf((await open({ 't.csv': text })).system)).toEqual(CLEAN));
});

describe('named columns', () => {
  const text =
    'Name,x,y,Cone,b,Weight\nhead,1,0,soc:risk,1,2\ncap,1,2,<=,10,hard\ntail,0,1,soc:risk,3,\nsum,1,1,=,4,1\n';

  it('gathers cones, turns <= round, and keeps places', async () => {
    const model = await open({ 't.csv': text });
    expect(numbersOf(model.system)).toEqual({
      A: [
        [1, 0],
        [0, 1],
        [-1, -2],
        [1, 1],
      ],
      b: [1, 3, -10, 4],
    });
    expect(model.system).toMatchObject({
      cones: [
        { type: 'soc', size: 2, name: 'risk' },
        { type: 'nonneg', size: 1 },
        { type: 'zero', size: 1 },
      ],
      rowNames: ['head', 'tail', 'cap', 'sum'],
      variableNames: ['x', 'y'],
      weights: Float64Array.of(2, 1, 1, 1),
      hard: Uint8Array.of(0, 0, 1, 0),
      origins: {
        stated: Float64Array.of(1, 3, 10, 4),
        sign: Int8Array.of(1, 1, -1, 1),
        line: Int32Array.of(2, 4, 3, 5),
      },
      warnings: [],
    });
    expect(model.rowPlace(1)).toEqual({ file: 't.csv', line: 4, column: 1, length: 4 });
    expect(model.valuePlace(2)).toEqual({ file: 't.csv', line: 3, column: 12, length: 2 });
  });

  it('takes --cones only where the file has none, and where the sizes fit', async () => {
    const { system } = await open({ 't.csv': '1,2\n3,4\n' }, { cones: 'zero:1, nonneg:1' });
    expect(system.cones).toEqual([
      { type: 'zero', size: 1 },
      { type: 'nonneg', size: 1 },
    ]);
    expect(await refusal({ 't.csv': text }, { cones: 'soc:4' })).toMatch(/states its own cones/);
    expect(await refusal({ 't.csv': '1,2\n3,4\n' }, { cones: 'soc:3' })).toMatch(
      /add up to 3, but the system has 2 rows/,
    );
    expect(await refusal({ 't.csv': '1,2\n3,4\n' }, { cones: 'exp:2' })).toMatch(/"exp" is not supported/);
  });

  it.each([
    ['a,b,c,rhs\n1,2,3,4\n', /"rhs" is the right-hand side, and "b" a variable/],
    ['1,2,\n3,4,\n', /the empty column after it is ignored/],
    ['x,b,note\n1,2,old\n', /"note" is not taken as a variable/],
    [',x,b\n0.5,1,2\n', /this column is not taken as a variable/],
    ['x,y,z\n1,2,3\n', /"z", is taken as b/],
    ['0,1,2\n1.5,2,3\n', /read as a row; if it is pandas' header/],
    ['Run 7\nx y b\n1 2 3\n', /line 1: this line is taken as a title/],
    ['x;b\n1.250;2\n3;4.500\n', /"1.250" is read as a decimal/],
    ['name,x,b\n#1,1,2\nc,3,4\n', /line 2: .*comment/],
  ])('says what it assumes in %j', async (text, warning) => {
    expect((await open({ 't.csv': text })).system.warnings.join()).toMatch(warning);
  });

  it('finds the rows of a wide table below several titles', async () => {
    const [header, row] = [(_, j) => `x${j}`, (_, j) => j + 0.5].map((cell) => Array.from({ length: 4000 }, cell));
    const { system } = await open({ 't.csv': `One\nTwo\nThree\nFour\n${header},b\n${row},1\n${row},2\n` });
    expect([system.A.cols, ...system.b]).toEqual([4000, 1, 2]);
  });

  it('stores a table of mostly zeros as sparse', async () => {
    expect((await open({ 't.csv': '1,0,0,0,0,1\n0,0,0,0,2,1\n' })).system.A.kind).toBe('sparse');
    expect((await open({ 't.csv': '1,1\n2,1\n' })).system.A.kind).toBe('dense');
  });
});

describe('faults', () => {
  it.each([
    ['', '1:1: the file is empty'],
    ['x,y,b\n', '1:1: the table has no rows of numbers'],
    ['1\n2\n', '1:1: the table has only one column'],
    ['1,2,3\n4,5\n6,7,8\n', '2:4: this row has 2 cells, but the other rows have 3'],
    ['1,2\n4,5,6\n6,7,8\n', '1:4: this row has 2 cells'],
    ['x,b\n1,2\n3,4,5\n', '3:5: this row has 3 cells, but the header has 2'],
    ['x,y,z,b\n1,2\n3,4\n', '2:4: this row has 2 cells, but the header has 4'],
    ['1,2,3\n4,,6\n', '2:3: this cell is empty'],
    ['1,2,\n4,5,6\n', '1:5: this cell is empty'],
    [',0,1\n1.5,2,3\n', '1:1: this cell is empty'],
    ['1.5,b,3\n4,5,6\n', '1:5: "b" is not a number'],
    [',2,3\n4,5,6\n', '1:1: this cell is empty'],
    ['1\t\t3\n4\t5\t6\n', '1:3: this cell is empty'],
    ['1,abc,3\n4,5,6\n', '1:3: "abc" is not a number'],
    ['abc,2,3\n4,5,6\n', '1:1: "abc" is not a number'],
    ['1,abc\n4,5\n', '1:3: "abc" is not a number'],
    ['1,2,3\n4,5,6x', '2:5: "6x" is not a number'],
    ['x,b\nfoo,bar\n1,2\n', '2:1: "foo" is not a number'],
    ['NaN,NaN\n1,2\n', '1:1: "NaN" is a missing value'],
    ['1,2\n#N/A,3\n', '2:1: "#N/A" is a missing value'],
    ['1 2\n3 1e999\n', '2:3: "1e999" is too large'],
    ['1,2\n3,5 kg\n', '2:3: "5 kg" is not a number'],
    ['1,5;2\n2.5;3\n', '2:1: decimal points and decimal commas are mixed'],
    ['x y\n1 5 6\n2 7 8\n', '1:1: this line has one cell fewer'],
    ['x,b,B\n1,2,3\n', '1:5: two columns can be b'],
    ['x,b,cone\n1,2,<>\n', '2:5: "<>" is not a supported cone'],
    ['x,b,weight\n1,2,0\n', '2:5: a weight must be a positive number'],
    ['x,b,cone\n1,2,rsoc:k\n', '2:1: the rsoc cone "k" has one row'],
  ])('%j', async (text, start) => expect(await refusal({ 't.csv': text })).toContain(`t.csv:${start}`));
});

describe('writing back', () => {
  it.each([
    ['x,b,cone\r\n1,2,>=\r\n# c\r\n3, 4 ,<=\r\n', 'x,b,cone\r\n1,2,>=\r\n# c\r\n3, 4.25 ,<=\r\n'],
    ['1;2\n3;4\n', '1;2\n3;4,25\n'],
    ['1.5;2\n3;4\n', '1.5;2\n3;4.25\n'],
    ['"1,5",2\n3,4\n', '"1,5",2\n3,"4,25"\n'],
    ['"1,5","2"\n3,"4"\n', '"1,5","2"\n3,"4,25"\n'],
    ['  1     20\n  3      4\n', '  1     20\n  3   4.25\n'],
  ])('%j', async (text, expected) => expect(await rewritten({ 't.csv': text }, { 1: 4.25 })).toBe(expected));
});

describe('reading again', () => {
  const random = new Random(3);
  const lines = Array.from({ length: 60 }, (_, i) => `r${i},${random.normal()},${random.below(99)},${i},>=`);
  const textOf = (rows) => `name,x,y,b,cone\n${rows.join('\n')}\n`;

  it('hands on the same A when only b, names or comments change', async () => {
    const first = await open({ 't.csv': textOf(lines) });
    const edited = lines.with(1, lines[1].replace(',1,>=', ',7.5,>=')).with(50, `# note\nnew${lines[50]}`);
    const second = await open({ 't.csv': textOf(edited) }, {}, first);
    expect(second.system.A).toBe(first.system.A);
    expect([second.system.b[1], second.system.rowNames[50], second.valuePlace(59).line]).toEqual([7.5, 'newr50', 62]);
  });

  it.each([textOf(lines), textOf(lines).replaceAll(',', ';').replaceAll('.', ',')])(
    'agrees with a fresh reading',
    async (text) => {
      const outcome = (reading) =>
        reading.then(
          (model) => [
            model.system,
            [...model.system.b.keys()].flatMap((row) => [model.rowPlace(row), model.valuePlace(row)]),
          ],
          (error) => [error.message, error.place],
        );
      const first = await open({ 't.csv': text });
      for (let run = 0; run < 200; run++) {
        const files = { 't.csv': mutateText(text, random) };
        expect(await outcome(open(files, {}, first))).toEqual(await outcome(open(files)));
      }
    },
  );
});
