import { describe, expect, test } from 'vitest';
import { conflictSentence, explanationSummary, optimumSentence, writeConstraint } from '../../src/analysis/panel';
import { argue } from '../../src/analysis/panel/argument';
import { Random } from '../../src/core/random';
import { shapeSystem } from '../../src/core/shape';
import { explainSystem } from '../../src/diagnosis/conflicts';
import { readModel } from '../../src/formats';
import { conicSystem, linearSystem, supply } from './panel-samples';

const member = (name, rows, y) => ({ name, line: null, rows, y, share: 0.25 });
const linearMembers = (system, y) => y.map((entry, row) => member(system.rowNames[row], [row], [entry]));
const sentenceOf = (system, y) => conflictSentence(system, { members: linearMembers(system, y) });

describe('a constraint written out', () => {
  test('has the signs of the file', () => {
    const system = linearSystem(
      ['x', 'y'],
      [
        ['a', [2, -1], '<=', 10],
        ['b', [-1, 0.5], '>=', -3],
        ['c', [1, 1], '=', 0],
        ['d', [0, 0], '>=', 1],
      ],
    );
    expect([0, 1, 2, 3].map((row) => writeConstraint(system, [row]))).toEqual([
      '2 x − y ≤ 10',
      '−x + 0.5 y ≥ −3',
      'x + y = 0',
      '0 ≥ 1',
    ]);
  });

  test('keeps a constant on the left, and shows a margin apart', () => {
    const system = { ...linearSystem(['x'], [['a', [1], '>=', 2]]), b: Float64Array.of(3) };
    expect(writeConstraint(system, [0])).toBe('x − 1 ≥ 2');
    expect(writeConstraint(shapeSystem(supply(), { margin: 0.1 }), [0])).toBe('x ≤ 30 − 0.1 (margin)');
    expect(writeConstraint(shapeSystem(supply(), { margin: 0.1, hard: 'north' }), [0])).toBe('x ≤ 30');
  });

  test('compares with zero where the file does', () => {
    const system = linearSystem(
      ['x'],
      [
        ['a', [-2], '<=', -20],
        ['b', [-1], '>=', 3],
      ],
    );
    expect([0, 1].map((row) => writeConstraint(system, [row], 'cbf'))).toEqual(['2 x − 20 ≥ 0', 'x + 3 ≤ 0']);
  });

  test('shows cones as norms and squares', () => {
    const A = [[0, 1], [1, 0], [2, 1]]; // prettier-ignore
    expect(writeConstraint(conicSystem(A, [-1, 3, 0], [{ type: 'soc', size: 3 }]), [0, 1, 2])).toBe(
      '‖(x1 − 3, 2 x1 + x2)‖ ≤ x2 + 1',
    );
    expect(writeConstraint(conicSystem(A, [0, 3, 0], [{ type: 'rsoc', size: 3 }]), [0, 1, 2])).toBe(
      '(2 x1 + x2)² ≤ 2 · x2 · (x1 − 3), both factors ≥ 0',
    );
    const quadratic = conicSystem([[-1], [0], [1]], [-4, -0.5, 0], [{ type: 'rsoc', size: 3 }]);
    expect(writeConstraint(quadratic, [0, 1, 2])).toBe('x1² ≤ −x1 + 4');
  });

  test('gives a quadratic row the numbers of its file', async () => {
    const text = 'Minimize\n obj: x\nSubject To\n ball: [ x^2 + y^2 ] <= 100\nBounds\n x >= 12\n y free\nEnd\n';
    const { system } = await readModel('ball.lp', {}, { read: async () => text });
    const [conflict] = explainSystem(system).conflicts;
    expect(writeConstraint(system, conflict.members.find(({ name }) => name === 'ball').rows)).toBe('x² + y² ≤ 100');
    expect(conflictSentence(system, conflict)).toMatch(
      /sum of squares in ball to at least 144, and ball allows 100\.$/,
    );
  });

  test('says how much of a long one is left out', () => {
    const wide = conicSystem([new Array(1000).fill(1)], [5], [{ type: 'nonneg', size: 1 }]);
    expect(writeConstraint(wide, [0])).toMatch(/^x1 \+ x2 .* x12 \+ … 988 more terms ≥ 5$/);
    const tall = conicSystem(new Array(50).fill([1]), new Array(50).fill(0), [{ type: 'soc', size: 50 }]);
    expect(writeConstraint(tall, [0])).toBe('‖(x1, x1, x1, x1, x1, … 44 more)‖ ≤ x1');
  });
});

describe('the sentence of a conflict', () => {
  test('sets the largest row against the others, at any scale of the certificate', () => {
    for (const scale of [1, 1e-7, 3e5]) {
      const y = [1, 0.5, 1, 1].map((entry) => entry * scale);
      expect(sentenceOf(supply(), y)).toBe('north, south and east together allow at most 100, and demand asks 140.');
    }
  });

  test('turns round for an upper limit, and for an equality of either sign', () => {
    const budget = (relation, limit, others) =>
      linearSystem(
        ['x', 'y'],
        [
          ['oats', [1, 0], others, 50],
          ['milk', [0, 1], others, 45],
          ['budget', [2, 1], relation, limit],
        ],
      );
    expect(sentenceOf(budget('<=', 120, '>='), [2, 1, 1])).toBe(
      'oats and milk together need at least 145, and budget allows 120.',
    );
    expect(sentenceOf(budget('=', 120, '>='), [2, 1, -1])).toMatch(/at least 145, and budget requires exactly 120\.$/);
    expect(sentenceOf(budget('=', 200, '<='), [2, 1, 1])).toMatch(/at most 145, and budget requires exactly 200\.$/);
  });

  test('prefers a row that may move, and counts bounds', () => {
    const system = linearSystem(
      ['a', 'b', 'c', 'd'],
      [
        ...[0, 1, 2, 3].map((k) => [`bound${k}`, [0, 1, 2, 3].map((j) => Number(j === k)), '>=', k === 0 ? 900 : -200]),
        ['total', [1, 1, 1, 1], '<=', 5],
      ],
      { bounds: Uint8Array.of(1, 1, 1, 1, 0), hard: Uint8Array.of(1, 1, 1, 1, 0) },
    );
    expect(sentenceOf(system, [1, 1, 1, 1, 1])).toBe('4 bounds together need at least 300, and total allows 5.');
  });

  test('adds up rows of one kind, and quotes a name that looks like a number', () => {
    const system = linearSystem(
      ['x', 'y'],
      [
        ['12', [1, 1], '<=', 70],
        ['york', [1, 0], '>=', 75],
        ['bath', [0, 1], '>=', 65],
      ],
    );
    expect(sentenceOf(system, [1, 1, 1])).toBe('“12” allows at most 70, and york and bath together ask 140.');
  });

  test('shows enough digits for a narrow miss', () => {
    const system = linearSystem(
      ['x'],
      [
        ['cap', [1], '<=', 1000.0001],
        ['need', [1], '>=', 1000.0002],
      ],
    );
    expect(sentenceOf(system, [1, 1])).toBe('cap allows at most 1000.0001, and need asks 1000.0002.');
  });

  test('speaks of the cost where a row limits minus the cost', () => {
    const system = linearSystem(
      ['x'],
      [
        ['budget', [-2], '>=', -100],
        ['need', [1], '>=', 60],
      ],
      { hard: Uint8Array.of(0, 1) },
    );
    expect(sentenceOf(system, [1, 2])).toBe('need needs at least 120, and budget allows 100.');
  });

  test('gives the true limit of a ball, though the certificate has room to spare', () => {
    const A = [[0, 0], [0, 0], [1, 0], [0, 1], [1, 1]]; // prettier-ignore
    const system = conicSystem(
      A,
      [-2, -0.5, 0, 0, 4],
      [
        { type: 'rsoc', size: 4 },
        { type: 'nonneg', size: 1 },
      ],
    );
    const members = [member('ball', [0, 1, 2, 3], [1, 1.5, -1, -1]), member('reach', [4], [1])];
    expect(conflictSentence(system, { members })).toBe('ball allows at most 2, and reach asks 4.');
  });

  test('speaks of cones', () => {
    const disc = { type: 'soc', size: 3 };
    const A = [[0, 0], [1, 0], [0, 1]]; // prettier-ignore
    const twoDiscs = conicSystem([...A, ...A], [-1, 0, 0, -2, 3, 4], [disc, disc]);
    const members = [member('near', [0, 1, 2], [1, -0.6, -0.8]), member('far', [3, 4, 5], [1, 0.6, 0.8])];
    expect(conflictSentence(twoDiscs, { members })).toBe(
      'near forces the norm in far to at least 4, and far allows 2.',
    );

    const alone = conicSystem([[0], [1], [1]], [-1, 0, 4], [disc]);
    expect(conflictSentence(alone, { members: [member('fit', [0, 1, 2], [Math.SQRT2, -1, 1])] })).toBe(
      'At every point, the norm in fit is at least 2.8284, and fit allows 1.',
    );
    const sliding = conicSystem([[1], [1]], [2, 0], [{ type: 'soc', size: 2 }]);
    expect(conflictSentence(sliding, { members: [member('edge', [0, 1], [1, -1])] })).toBe(
      'At every point, edge is at least 1.414 away from its cone.',
    );
  });

  test('gives no figures where the certificate does not bear them out', () => {
    expect(sentenceOf(supply(), [1, 0.1, 1, 1])).toBe('north, south, east and demand cannot hold together.');
  });

  test('is true of planted conflicts: the factors add up to the row that is singled out', () => {
    const random = new Random(7);
    for (let trial = 0; trial < 50; trial++) {
      const relations = Array.from({ length: 4 }, () => ['<=', '>=', '='][random.below(3)]);
      const y = relations.map((relation) => (relation === '=' ? random.normal() : 0.1 + random.uniform()));
      const signed = y.map((entry, i) => (relations[i] === '<=' ? -entry : entry));
      const data = [0, 1, 2].map(() => [0, 1, 2, 3].map(() => random.normal()));
      const sum = (col) => data.reduce((total, row, i) => total + signed[i] * row[col], 0);
      data.push([0, 1, 2, 3].map((col) => (Number(col === 3) - sum(col)) / signed[3]));
      const rows = data.map((row, i) => [`r${i}`, row.slice(0, 3), relations[i], row[3]]);
      const system = linearSystem(['x', 'y', 'z'], rows);

      const {
        focus: [focus],
        factors,
        squeeze,
      } = argue(system, linearMembers(system, y));
      const combined = (col) =>
        [...factors].reduce((total, [{ rows }, factor]) => total + factor * data[rows[0]][col], 0);
      for (const col of [0, 1, 2]) expect(combined(col)).toBeCloseTo(data[focus.rows[0]][col], 8);
      const theirs = squeeze.floor.by === focus.name ? squeeze.ceiling : squeeze.floor;
      const turn = data[focus.rows[0]].every((value) => value < 0) ? -1 : 1;
      expect(Number(theirs.value) / combined(3)).toBeCloseTo(turn, 3);
      expect(Number(squeeze.ceiling.value)).toBeLessThan(Number(squeeze.floor.value));
    }
  });

  test('comes out the same from the engine’s own certificate', () => {
    const system = supply();
    expect(conflictSentence(system, explainSystem(system).conflicts[0])).toMatch(/at most 100, and demand asks 140\.$/);
  });
});

test('the summary of an explanation says whether more may remain', () => {
  const two = { status: 'infeasible', conflicts: [{}, {}] };
  expect(explanationSummary({ ...two, complete: true })).toMatch(/^2 conflicts .* rest of the model is feasible\.$/);
  expect(explanationSummary({ ...two, complete: false })).toMatch(/may hold more\.$/);
  expect(explanationSummary({ status: 'undecided', conflicts: [], reason: 'time ran out' })).toBe(
    'No conflict could be proven: time ran out.',
  );
});

test('the optimum is named by its sense, and its absence by its cause', () => {
  const system = { objective: { sense: 'max' } };
  expect(optimumSentence(system, { status: 'optimal', objective: 12.5, r: [0, 1] })).toBe(
    'The maximum of the objective among the least corrections is 12.5.',
  );
  expect(optimumSentence(system, { status: 'optimal', objective: 3, r: [0] })).toBe(
    'The maximum of the objective is 3.',
  );
  expect(optimumSentence(system, { status: 'unbounded' })).toMatch(/unbounded/);
  expect(optimumSentence(system, { status: 'quadratic' })).toMatch(/quadratic/);
});
