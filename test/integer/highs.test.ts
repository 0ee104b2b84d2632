import load from 'highs';
import { expect, it } from 'vitest';
import { Deadline } from '../../src/core/deadline';
import { Random } from '../../src/core/random';
import { Highs, loadHighs, solveWithHighs } from '../../src/correction/integer/highs';
import { LinearProgramBuilder } from '../../src/correction/integer/linear-program';

const deadline = new Deadline();

/** The least x with `lower <= 2 x <= upper`. */
function doubled(isInteger, lower, upper = Infinity) {
  const builder = new LinearProgramBuilder();
  builder.addRow([[builder.addVariable({ cost: 1, lower: -Infinity, isInteger }), 2]], lower, upper);
  return builder.build();
}

/** A market split problem: points come at once, and a proof takes hours. */
function endless() {
  const random = new Random(1);
  const builder = new LinearProgramBuilder();
  const picks = Array.from({ length: 50 }, () => builder.addVariable({ upper: 1, isInteger: true }));
  for (let i = 0; i < 6; i++) {
    const terms = picks.map((j) => [j, Math.floor(100 * random.uniform())]);
    const moves = [1, -1].map((sign) => [builder.addVariable({ cost: 1 }), sign]);
    builder.addRow([...terms, ...moves], 1250, 1250);
  }
  return builder.build();
}

it('solves programs with and without integers', async () => {
  const relaxed = await solveWithHighs(doubled(false, 3), { deadline });
  expect([relaxed.status, relaxed.x[0], relaxed.bound, relaxed.duals.rows[0]]).toEqual(['optimal', 1.5, 1.5, 0.5]);
  const whole = await solveWithHighs(doubled(true, 3), { deadline });
  expect([whole.status, whole.x[0], whole.bound]).toEqual(['optimal', 2, 2]);
  expect(await solveWithHighs(doubled(true, 3, 3), { deadline })).toMatchObject({ status: 'infeasible' });
  expect(await solveWithHighs(doubled(true, -Infinity, 3), { deadline })).toMatchObject({ status: 'unbounded' });
});

it('reports incumbents, and keeps the last when it is stopped', async () => {
  const objectives = [];
  const outcome = await solveWithHighs(endless(), {
    deadline: Deadline.after(Infinity, () => objectives.length > 1),
    onIncumbent: (_, objective) => objectives.push(objective),
  });
  expect(outcome.status).toBe('stopped');
  expect(outcome.x.slice(50).reduce((sum, move) => sum + move)).toBeCloseTo(objectives.at(-1), 5);
});

it("passes on a callback's exception, and works afterwards", async () => {
  const onIncumbent = () => {
    throw new Error('mine');
  };
  await expect(solveWithHighs(endless(), { deadline, onIncumbent })).rejects.toThrow('mine');
  expect((await solveWithHighs(doubled(true, 3), { deadline })).status).toBe('optimal');
});

it('disposes of its model, and is replaced after an abort', async () => {
  const [runtime, before] = [await load(), await loadHighs()];
  const models = [];
  const abort = (model) => {
    models.push(model);
    throw new WebAssembly.RuntimeError('Aborted()');
  };
  const aborting = new Highs(Object.create(runtime, { withModel: { value: () => runtime.withModel(abort) } }));
  for (let k = 0; k < 2; k++) expect(aborting.solve(doubled(true, 3), { deadline }).status).toBe('failed');
  expect(models.map(({ disposed }) => disposed)).toEqual([true]);
  expect(await loadHighs()).not.toBe(before);
});
