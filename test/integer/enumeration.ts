// Small random models, and their answers by trying every discrete choice. No code is shared with the search.
import { expect } from 'vitest';
import { denseMatrix } from '../../src/core/matrix';
import { discreteOf } from '../../src/core/discrete';
import { Random } from '../../src/core/random';
import { withEmptyRows } from '../../src/core/subsystem';
import { correctSystem } from '../../src/correction';
import { expectSatisfied } from '../support/expect-proof';

export const KINDS = ['integer', 'sos1', 'sos2', 'indicator', 'semicontinuous', 'big coefficients', 'cones'];
/** Every integer variable has bounds within this, but a conflict may leave them out. */
const REACH = 2;

/** A model is `{ n, blocks, integer, sos, semicontinuous }`, and a block `{ type, rows: [{ a, b, hard, weight }], when }`. */
export function systemOf({ n, blocks, integer = [], sos = [], semicontinuous = [], objective }) {
  const rows = blocks.flatMap(({ rows }) => rows);
  const indicators = blocks.flatMap(({ rows: [row], when }) => (when ? [{ row: rows.indexOf(row), ...when }] : []));
  return {
    A: denseMatrix(rows.length, n, Float64Array.from(rows.flatMap(({ a }) => a))),
    b: Float64Array.from(rows, ({ b }) => b),
    cones: blocks.map(({ type, rows }) => ({ type, size: rows.length })),
    hard: Uint8Array.from(rows, ({ hard }) => Number(hard ?? 0)),
    bounds: Uint8Array.from(rows, ({ isBound }) => Number(isBound ?? 0)),
    weights: Float64Array.from(rows, ({ weight }) => weight ?? 1),
    discrete: discreteOf({ integer, sos, indicators, semicontinuous }),
    objective,
  };
}

export const linear = (a, b, more = {}, type = 'nonneg') => ({ type, rows: [{ a, b, ...more }] });
const unit = (n, j, value) => Array.from({ length: n }, (_, k) => (k === j ? value : 0));
export const atLeast = (n, j, value) => linear(unit(n, j, 1), value, { hard: true, isBound: true });
export const atMost = (n, j, value) => linear(unit(n, j, -1), -value, { hard: true, isBound: true });

/** Continuous variables have no bounds, or only a sign, so that no big M comes for free. */
export function randomModel(kind, seed) {
  const random = new Random(seed);
  const whole = (most) => random.below(2 * most + 1) - most;
  const n = 4;
  const row = (more = {}) => ({
    a: Array.from({ length: n }, () => (random.below(4) === 0 ? 0 : whole(4))),
    b: whole(12) / (1 + random.below(2)),
    weight: [1, 1, 0.5, 3][random.below(4)],
    hard: random.below(6) === 0,
    ...more,
  });
  const anyRow = () => ({ type: random.below(2) ? 'zero' : 'nonneg', rows: [row()] });
  const model = {
    n,
    blocks: Array.from({ length: 2 + random.below(3) }, anyRow),
    integer: [],
    sos: [],
    semicontinuous: [],
  };
  const makeWhole = (j, lower, upper) => {
    model.integer.push(j);
    model.blocks.push(atLeast(n, j, lower), atMost(n, j, upper));
  };
  for (const j of [2, 3]) if (random.below(2)) model.blocks.push(atLeast(n, j, 0));
  switch (kind) {
    case 'integer':
      for (const j of [0, 1, 2]) makeWhole(j, -1 - random.below(2) / 2, 1 + random.below(2) / 4);
      break;
    case 'sos1':
    case 'sos2':
      model.sos.push({ type: Number(kind.at(-1)), variables: [2, 0, 3, 1] });
      if (random.below(3) === 0) model.sos.push({ type: 1, variables: [0, 1] });
      break;
    case 'indicator':
      makeWhole(0, 0, 1);
      makeWhole(1, -random.below(2), 1);
      for (let k = 0; k < 4; k++) model.blocks.push({ ...anyRow(), when: { variable: k % 2, value: k >> 1 } });
      break;
    case 'semicontinuous':
      model.semicontinuous.push({ variable: 1, lower: 2, upper: 5 }, { variable: 2, lower: 1.5 });
      model.semicontinuous.push({
        variable: 3,
        lower: random.below(2) ? 4 : -6,
        upper: random.below(2) ? -3 : undefined,
      });
      if (random.below(2)) makeWhole(0, 0, REACH);
      break;
    case 'big coefficients':
      for (const j of [0, 1]) {
        makeWhole(j, 0, 1);
        const link = unit(n, j, 1e6).with(j + 2, -1);
        model.blocks.push(linear(link, 0, { hard: random.below(2) === 0 }), atLeast(n, j + 2, 0));
      }
      model.blocks.push(
        linear([-1, -1, 0, 0], -1, { weight: 10 }),
        linear([0, 0, 1, 0], 0.25),
        linear([0, 0, 0, 1], 0.5),
      );
      break;
    case 'cones':
      for (const j of [0, 1]) makeWhole(j, -1, 1);
      model.blocks.splice(0, 1, { type: random.below(2) ? 'soc' : 'rsoc', rows: [0, 1, 2, 3].map(() => row()) });
      for (const j of [2, 3]) model.blocks.push(atLeast(n, j, -5), atMost(n, j, 5));
  }
  return model;
}

/** Each way of meeting the discrete conditions, as a continuous model. */
function* choicesOf(model, reach) {
  const { n, integer, sos, semicontinuous } = model;
  const fixed = (j, value) => linear(unit(n, j, 1), value, { hard: true }, 'zero');
  const range = Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach);
  const isWithinBounds = (j, value) =>
    model.blocks.every(({ rows: [{ a, b, isBound, hard }] }) => !(isBound && hard && a[j] && a[j] * value < b));
  const options = [
    ...integer.map((j) =>
      range.filter((value) => isWithinBounds(j, value)).map((value) => ({ j, value, blocks: [fixed(j, value)] })),
    ),
    ...sos.map(({ type, variables }) =>
      variables
        .slice(type - 1)
        .map((_, start) => ({ blocks: variables.toSpliced(start, type).map((j) => fixed(j, 0)) })),
    ),
    ...semicontinuous.map(({ variable: j, lower, upper }) => [
      { blocks: [fixed(j, 0)] },
      { blocks: [atLeast(n, j, lower), ...(upper === undefined ? [] : [atMost(n, j, upper)])] },
    ]),
  ];
  // An indicator's variable that need not be whole has the value, or lies a little to one side of it.
  for (const { when } of model.blocks) {
    if (!when || integer.includes(when.variable)) continue;
    const { variable: j, value } = when;
    options.push([
      { j, value, blocks: [fixed(j, value)] },
      { blocks: [atLeast(n, j, value + 1e-4)] },
      { blocks: [atMost(n, j, value - 1e-4)] },
    ]);
  }
  for (const choice of options.reduce((all, ways) => all.flatMap((some) => ways.map((way) => [...some, way])), [[]])) {
    const counts = ({ when }) => !when || choice.some(({ j, value }) => j === when.variable && value === when.value);
    const own = model.blocks.filter(counts).map(({ type, rows }) => ({ type, rows }));
    const blocks = [...own, ...choice.flatMap(({ blocks }) => blocks), linear(unit(n, 0, 0), -1)];
    yield { n, blocks, objective: model.objective };
  }
}

/** Infinity where no choice can be corrected. */
export function leastDistance(model, norm) {
  let least = Infinity;
  for (const choice of choicesOf(model, REACH)) {
    const { status, distance } = correctSystem(systemOf(choice), { norm });
    expect(status).not.toBe('undecided');
    if ((least = Math.min(least, distance ?? Infinity)) === 0) break;
  }
  return least;
}

/** The least cost among corrections within the budget; -Infinity where it is unbounded. */
export function leastCost(model, norm, budget) {
  let least = Infinity;
  for (const choice of choicesOf(model, REACH)) {
    const system = systemOf(choice);
    const { distance } = correctSystem(system, { norm });
    if (distance === null || distance > budget) continue;
    const { optimum } = correctSystem(system, { norm, optimize: true, slack: distance && budget / distance - 1 });
    expect(['optimal', 'unbounded']).toContain(optimum.status);
    least = Math.min(least, optimum.objective ?? -Infinity);
  }
  return least;
}

export function hasPoint(model) {
  for (const choice of choicesOf(model, REACH + 1))
    if (correctSystem({ ...systemOf(choice), hard: undefined }).status === 'feasible') return true;
  return false;
}

export function expectValid(system, { x, r }) {
  const { integer = [], sos = [], semicontinuous = [], indicators = [] } = system.discrete ?? {};
  expect(integer.filter((j) => !Number.isInteger(x[j]))).toEqual([]);
  for (const { variable: j, lower, upper = Infinity } of semicontinuous)
    expect(x[j] === 0 || (x[j] >= lower && x[j] <= upper)).toBe(true);
  for (const { type, variables } of sos) {
    const places = variables.flatMap((j, place) => (x[j] === 0 ? [] : [place]));
    expect((places.at(-1) ?? 0) - (places[0] ?? 0)).toBeLessThan(type);
  }
  expect(r.filter((move, row) => move !== 0 && system.hard?.[row])).toEqual([]);
  const idle = indicators.filter(({ variable, value }) => x[variable] !== value).map(({ row }) => row);
  expect(idle.filter((row) => r[row] !== 0)).toEqual([]);
  expectSatisfied(withEmptyRows(system, idle), x, r);
}
