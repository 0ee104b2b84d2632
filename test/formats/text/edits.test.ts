import { describe, expect, it } from 'vitest';
import { blocksOf, isLinear } from '../../../src/core/cones';
import { senseOf, termSignOf, withEdit } from '../../../src/core/edit';
import { editedFiles, singleEdits, suspectPlace, withSuspectLines } from '../../../src/formats';
import { applyEdits } from '../../../src/formats/text/source';
import { CBF, NATIVE } from './samples';
import { open, rowsOf } from './support';

const DENSE = JSON.stringify({
  A: [[1, 0], [2, -3], [0, 4], [1, 0]], // prettier-ignore
  b: [1, 0, -2, 0],
  cones: [{ type: 'zero', size: 3, name: 'all' }, { type: 'nonneg', size: 1 }], // prettier-ignore
  bounds: [3],
});
const LINEAR_CBF =
  'VER\r\n1\r\nVAR\r\n3 1 # all\r\nL+ 3\r\nCON\r\n4 2\r\nL= 3\r\nL- 1\r\nACOORD\r\n4\r\n0 0 1\r\n1 1 2\r\n2 0 7\r\n3 2 -5';

const term = (coefficient, variable) => ({ coefficient, variable });
const outputs = [term(2, 'x'), term(-3, 'y')].map((scalar_term, k) => ({ output_index: k + 1, scalar_term }));
const MOF = JSON.stringify({
  version: { major: 1, minor: 7 },
  variables: [{ name: 'x' }, { name: 'y' }],
  objective: { sense: 'feasibility' },
  constraints: [
    [{ type: 'LessThan', upper: 4 }, [term(1, 'x'), term(2, 'x')]],
    [{ type: 'GreaterThan', lower: 1 }, [term(5, 'y')]],
    [{ type: 'EqualTo', value: 2 }, [term(1, 'x'), term(-1, 'y')]],
  ]
    .map(([set, terms]) => ({ set, function: { type: 'ScalarAffineFunction', terms, constant: 0.5 } }))
    .concat({
      set: { type: 'SecondOrderCone', dimension: 2 },
      function: { type: 'VectorAffineFunction', terms: outputs, constants: [1, 2] },
    }),
});

const FILES = {
  'm.mof.json': MOF,
  'sparse.soc.json': NATIVE,
  'dense.soc.json': DENSE,
  'cones.cbf': CBF,
  'linear.cbf': LINEAR_CBF,
};

/** The constraints in no order, without those that say nothing, and an equality with either sign. */
function constraintsOf({ A, b, cones }) {
  const rows = rowsOf(A).map((row, i) => [...row, b[i]]);
  return blocksOf(cones)
    .filter(({ type, from }) => !isLinear(type) || rows[from].slice(0, -1).some(Boolean) || b[from] > 0)
    .map(({ type, from, to }) => {
      const sign = type === 'zero' ? Math.sign(rows[from].find(Boolean)) : 1;
      return `${type} ${rows.slice(from, to).map((row) => row.map((value) => sign * value))}`;
    })
    .sort();
}

function everyEdit(system) {
  return blocksOf(system.cones).flatMap(({ type, from: row }) => {
    const [sense, isStated] = [senseOf(system, row, type), termSignOf(system, row) !== 0];
    const isVariableCone = system.rowNames?.at(row).startsWith('var');
    const coefficients = [...Array(system.A.cols).keys()].flatMap((col) =>
      [0, -2.5].map((value) => ({ kind: 'coefficient', row, col, value })),
    );
    return [
      ...(isStated ? [{ kind: 'rhs', row, value: -7 }] : []),
      ...(type === 'nonneg' ? [{ kind: 'bound', row, value: -system.origins.sign[row] * Infinity }] : []),
      ...(isVariableCone ? [] : coefficients),
      ...(sense ? ['<=', '>=', '='].map((to) => ({ kind: 'sense', row, sense: to })) : []),
    ];
  });
}

describe('a single edit', () => {
  it.each(Object.entries(FILES))('of %s gives the file of the edited system', async (path, text) => {
    const model = await open({ [path]: text });
    const edits = everyEdit(model.system);
    expect(edits.length).toBeGreaterThan(20);
    for (const edit of edits) {
      const edited = await open({ [path]: (await editedFiles(model, edit, path)).files[0].bytes });
      expect(constraintsOf(edited.system), JSON.stringify(edit)).toEqual(constraintsOf(withEdit(model.system, edit)));
    }
  });

  it.each([
    ['cones.cbf', { kind: 'coefficient', row: 1, col: 1, value: 30 }, '2 1 3\n', '2 1 30\n'],
    ['cones.cbf', { kind: 'sense', row: 1, sense: '=' }, 'F 1\nL- 1', 'F 1\nL= 1'],
    ['sparse.soc.json', { kind: 'coefficient', row: 1, col: 1, value: 20 }, '[1, 2, -1,', '[1, 20, -1,'],
  ])('of %s touches nothing else: %j', async (path, edit, from, to) => {
    const [{ edits }] = singleEdits(await open({ [path]: FILES[path] }), edit).files;
    expect(applyEdits(FILES[path], edits)).toBe(FILES[path].replace(from, to));
  });

  it('is refused where the file has no such thing', async () => {
    const [cbf, native] = [await open({ 'm.cbf': CBF }), await open({ 'm.soc.json': NATIVE })];
    expect(() => singleEdits(cbf, { kind: 'sense', row: 2, sense: '=' })).toThrow(/second-order cone/);
    expect(() => singleEdits(cbf, { kind: 'coefficient', row: 4, col: 0, value: 2 })).toThrow(/no coefficient/);
    expect(() => singleEdits(native, { kind: 'rhs', row: 0, value: -Infinity })).toThrow(/second-order cone/);
    const plain = await open({ 'm.soc.json': '{"A": [[1]], "b": [1]}' }, { cones: 'nonneg:1' });
    expect(() => singleEdits(plain, { kind: 'sense', row: 0, sense: '=' })).toThrow(/--cones/);
  });

  it('falls back to rewriting where a format makes no other', async () => {
    const model = { ...(await open({ 'm.cbf': CBF })), edit: undefined };
    expect(singleEdits(model, { kind: 'rhs', row: 0, value: 1 })).toEqual(model.rewrite([{ row: 0, value: 1 }]));
    expect(() => singleEdits(model, { kind: 'sense', row: 0, sense: '=' })).toThrow(/cannot be changed/);
    expect(() => singleEdits(model, { kind: 'bound', row: 4, value: -Infinity })).toThrow(/cannot be taken away/);
  });
});

describe('a suspect', () => {
  it.each([
    ['cones.cbf', { kind: 'coefficient', row: 1, column: 1 }, '3'],
    ['cones.cbf', { kind: 'coefficient', row: 1, column: 0 }, 'L- 1'],
    ['cones.cbf', { kind: 'sense', row: 1 }, 'L-'],
    ['cones.cbf', { kind: 'rhs', row: 0 }, '-4'],
    ['m.mof.json', { kind: 'coefficient', row: 1, column: 1 }, '5'],
    ['m.mof.json', { kind: 'sense', row: 0 }, '"LessThan"'],
    ['sparse.soc.json', { kind: 'coefficient', row: 2, column: 0 }, '-1'],
    ['dense.soc.json', { kind: 'coefficient', row: 1, column: 1 }, '-3'],
    ['dense.soc.json', { kind: 'sense', row: 3 }, '"nonneg"'],
  ])('in %s has its own place: %j', async (path, suspect, text) => {
    const model = await open({ [path]: FILES[path] });
    const { line, column, length } = suspectPlace(model, suspect);
    expect(FILES[path].split('\n')[line - 1].substr(column - 1, length)).toBe(text);
    expect(withSuspectLines(model, { suspects: [suspect] }).suspects[0].line).toBe(line);
  });
});
