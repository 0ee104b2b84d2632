import { describe, expect, it } from 'vitest';
import { denseMatrix, toSparse } from '../../src/core/matrix';
import { withPlainNames } from '../../src/core/system';
import { read as readMof } from '../../src/formats/mof';
import { writeMof } from '../../src/formats/mof/write';
import { harness, spelled } from './model-text';

const { read, at, rows, notes, refusal, rewritten, checkWriteBacks, checkEdits, checkMutations } = harness(
  readMof,
  'm.mof.json',
);

const termsOf = (terms) => Object.entries(terms).map(([variable, coefficient]) => ({ coefficient, variable }));
const variable = (name) => ({ type: 'Variable', name });
const variables = (...names) => ({ type: 'VectorOfVariables', variables: names });
const affine = (terms, constant = 0) => ({ type: 'ScalarAffineFunction', terms: termsOf(terms), constant });
const vector = (outputs, constants) => ({
  type: 'VectorAffineFunction',
  terms: outputs.flatMap((terms, k) => termsOf(terms).map((term) => ({ output_index: k + 1, scalar_term: term }))),
  constants,
});
const product = (coefficient, first, second) => ({ coefficient, variable_1: first, variable_2: second });
const quadratic = (...terms) => ({
  type: 'ScalarQuadraticFunction',
  affine_terms: [],
  quadratic_terms: terms,
  constant: 0,
});
const within = (func, type, set = {}, name = undefined) => ({ name, function: func, set: { type, ...set } });
const model = (constraints, objective = { sense: 'feasibility' }) =>
  JSON.stringify(
    { version: { major: 1, minor: 7 }, variables: ['x', 'y', 't'].map((name) => ({ name })), objective, constraints },
    null,
    1,
  );

const SAMPLE = model(
  [
    within(variable('x'), 'EqualTo', { value: 3 }),
    within(affine({ x: 1, y: 2 }, 1), 'GreaterThan', { lower: 4 }, 'need'),
    within(affine({ x: 1 }), 'Interval', { lower: -1, upper: 1 }, 'band'),
    within(affine({ y: 1 }), 'EqualTo', { value: 7 }),
    within(vector([{ t: 1 }, { x: 2 }], [5, -6]), 'SecondOrderCone', { dimension: 2 }, 'risk'),
    within(vector([{ x: 1 }, { y: 1 }], [8, 9]), 'Nonpositives', { dimension: 2 }, 'caps'),
    within(
      quadratic(product(2, 'x', 'x'), product(2, 'x', 'y'), product(2, 'y', 'y')),
      'LessThan',
      { upper: 10 },
      'ball',
    ),
    within(variables('t', 'x', 'y'), 'RotatedSecondOrderCone', { dimension: 3 }, 'k'),
    within(variable('y'), 'ZeroOne'),
    within(variable('y'), 'LessThan', { upper: 2.5 }),
    within(variables('t'), 'Nonnegatives', { dimension: 1 }),
  ],
  { sense: 'max', function: affine({ t: 2 }, 1) },
);

describe('reading MathOptFormat', () => {
  it('reads rows, cones, bounds and the objective', () => {
    expect(rows(SAMPLE)).toEqual([
      'need: x 2y >= 3',
      'band: x >= -1',
      'band: -x >= -1',
      'row4: y = 7',
      'risk: soc(t 5, 2x -6)',
      'caps[1]: -x >= 8',
      'caps[2]: -y >= 9',
      'ball: rsoc(10, 8!, 4x 4y!)',
      'k: rsoc(t!, x!, y!)',
      ...['x.lower: x >= 3!', 'x.upper: -x >= -3!', 'y.lower: y >= 0!', 'y.upper: -y >= -1!', 't.lower: t >= 0!'],
    ]);
    expect(read(SAMPLE).system.objective).toEqual({ sense: 'max', c: Float64Array.of(0, 0, 2), constant: 1 });
  });

  it('gives each number with the sign and place that the file has', () => {
    const { system, rowPlace, valuePlace } = read(SAMPLE);
    const seen = [0, 2, 5, 6].map((row) => [
      ...[rowPlace(row), valuePlace(row)].map((place) => at(SAMPLE, place)),
      ...[system.origins.stated[row], system.origins.sign[row]],
    ]);
    expect(seen).toEqual([
      ['"need"', '4', 4, 1],
      ['"band"', '1', 1, -1],
      ['"risk"', '-6', -6, -1],
      ['"caps"', '8', 8, 1],
    ]);
  });

  it('sums repeated terms', () => {
    const func = { ...affine({}), terms: [...termsOf({ x: 1 }), ...termsOf({ x: 2 })] };
    expect(rows(model([within(func, 'GreaterThan', { lower: 1 })]))).toEqual(['row1: 3x >= 1']);
  });

  it('reads the words of early versions', () => {
    const bound = { function: { head: 'SingleVariable', variable: 'x' }, set: { head: 'LessThan', upper: 2 } };
    expect(rows(model([bound]))).toEqual(['x.upper: -x >= -2!']);
  });

  it('reads boxes, open ends and named bounds', () => {
    const box = within(variables('x', 'y'), 'HyperRectangle', { lower: [1, null], upper: [1e30, 2] });
    const semi = within(variable('t'), 'Semicontinuous', { lower: 2, upper: 3 }, 'on');
    expect(rows(model([box, semi]))).toEqual([
      'x.lower: x >= 1!',
      'y.upper: -y >= -2!',
      'on: t >= 0!',
      'on: -t >= -3!',
    ]);
  });

  it('warns of what it leaves out', () => {
    const text = model([within(affine({ x: 2 }), 'Integer')], {
      sense: 'min',
      function: { type: 'ScalarNonlinearFunction' },
    });
    expect(notes(text)).toEqual([/nonlinear/, /on an expression/].map((pattern) => expect.stringMatching(pattern)));
    expect(read(text).system.relaxed).toEqual(['discrete conditions on expressions']);
  });

  it('reads discrete conditions, and puts the rows of indicators last', () => {
    const indicator = { set: { type: 'LessThan', upper: 4 }, activate_on: 'zero' };
    const text = model([
      within(vector([{ y: 1 }, { x: 2 }], [0, 1]), 'Indicator', indicator, 'off'),
      within(variable('y'), 'ZeroOne'),
      within(variable('t'), 'Semiinteger', { lower: 2, upper: 3 }),
      within(variables('x', 't'), 'SOS2', { weights: [2, 1] }, 'pair'),
    ]);
    expect(rows(text).at(-1)).toBe('off: -2x >= -3');
    expect(read(text).system.discrete).toEqual({
      integer: [1, 2],
      sos: [{ type: 2, variables: [2, 0], name: 'pair' }],
      indicators: [{ row: 4, variable: 1, value: 0 }],
      semicontinuous: [{ variable: 2, lower: 2, upper: 3 }],
    });
    checkEdits(text);
  });

  it('leaves out what it would refuse, on request', () => {
    const text = model([within(variables('x'), 'ExponentialCone'), within(affine({ x: 1 }), 'LessThan', { upper: 1 })]);
    const { system } = read(text, { skipUnsupported: true });
    expect([spelled(system), system.relaxed]).toEqual([['row2: -x >= -1'], ['exponential cones']]);
  });

  it.each([
    [within(variables('x'), 'ExponentialCone', {}, 'e'), /\["ExponentialCone"\] the constraint "e" .*exponential cone/],
    [within(vector([], [0]), 'PowerCone'), /a power cone/],
    [within(variables('x'), 'PositiveSemidefiniteConeTriangle'), /a semidefinite cone/],
    [within(variables('x'), 'AllDifferent'), /"AllDifferent", which is not supported/],
    [within(variable('x'), 'Zeros'), /a scalar function in the set "Zeros"/],
    [within({ type: 'ScalarNonlinearFunction' }, 'LessThan', {}, 'n'), /"n" is nonlinear/],
    [within(quadratic(product(1, 'x', 'y')), 'LessThan', { upper: 1 }, 'q'), /\["q"\] the row "q" is nonconvex/],
    [within(affine({ z: 1 }), 'LessThan', { upper: 1 }), /\["z"\] .*not among "variables"/],
    [within(affine({ x: 1 }), 'LessThan', { upper: '1' }), /expected a number in "upper"/],
    [within(vector([{}, { x: 1 }], [0]), 'Zeros', { dimension: 1 }), /\[2\] "output_index" must be .* 1 to 1/],
    [within(variables('x'), 'SecondOrderCone', { dimension: 1e12 }), /but its function has 1/],
  ])('refuses case %#', (constraint, message) => expect(refusal(model([constraint]))).toMatch(message));

  it('refuses a later version and a repeated variable', () => {
    expect(refusal(SAMPLE.replace('"major": 1', '"major": 2'))).toMatch(/^3 \[2\]/);
    expect(refusal(SAMPLE.replace('"name": "y"', '"name": "x"'))).toMatch(/declared twice/);
  });

  it('gives a result or a located error for mutations', () => checkMutations(SAMPLE));
});

describe('writing MathOptFormat back', () => {
  it('changes only the numbers that move', () => {
    expect(rewritten(SAMPLE, { need: 2.25, 'risk[2]': -5.5 })).toBe(
      SAMPLE.replace('"lower": 4', '"lower": 2.25').replace('-6', '-5.5'),
    );
  });

  it('gives a variable no second bound of one kind, and keeps it an integer', () => {
    const { constraints } = JSON.parse(rewritten(SAMPLE, { 'x.lower': 1, 'y.lower': -1, 't.lower': -2 }));
    expect([constraints[0], ...constraints.slice(8)]).toEqual([
      within(variable('x'), 'Interval', { lower: 1, upper: 3 }),
      within(variable('y'), 'Integer'),
      within(variable('y'), 'GreaterThan', { lower: -1 }),
      within(variable('y'), 'LessThan', { upper: 1 }),
      within(variable('t'), 'GreaterThan', { lower: -2 }),
    ]);
  });

  it('makes any single edit', () => checkEdits(SAMPLE));

  it('reads back what it wrote', () => checkWriteBacks(SAMPLE));
});

describe('writing a system as MathOptFormat', () => {
  const unnamed = (system) => spelled(system).map((row) => row.replace(/^.*?: /, ''));

  it('keeps a model, with its bounds and variable cones in their own form', () => {
    const { system } = read(SAMPLE);
    const { text } = writeMof(system);
    expect(unnamed(read(text).system)).toEqual(unnamed(system));
    expect(read(text).system.objective).toEqual(system.objective);
    const { constraints } = JSON.parse(text);
    expect(constraints.slice(0, 3).map(({ name }) => name)).toEqual(['need', 'band', 'band_2']);
    expect(constraints.slice(-4).map((one) => `${one.function.type} ${one.set.type}`)).toEqual([
      'VectorOfVariables RotatedSecondOrderCone',
      ...['Variable EqualTo', 'Variable ZeroOne', 'Variable GreaterThan'],
    ]);
  });

  it('keeps hard rows and weights in a field of its own, and says so', () => {
    const system = {
      A: denseMatrix(4, 2, Float64Array.of(1, 1, 2, 0, 0, 0, 0, 1)),
      b: Float64Array.of(1, 2, 3, 4),
      cones: [
        { type: 'zero', size: 1 },
        { type: 'nonneg', size: 1 },
        { type: 'soc', size: 2 },
      ],
      hard: Uint8Array.of(0, 1, 0, 1),
      weights: Float64Array.of(2, 1, 0.5, 1),
      variableNames: ['a"', 'a"'],
    };
    const written = writeMof(system);
    expect(withPlainNames(read(written.text).system)).toMatchObject({
      ...system,
      A: toSparse(system.A),
      variableNames: ['a"', 'a"_2'],
    });
    expect(written.notes.map(({ message }) => message).join()).toMatch(
      /other tools ignore.*names of variables that repeat/,
    );
  });
});
