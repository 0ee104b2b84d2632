import { describe, expect, it, vi } from 'vitest';
import { blocksOf, violation } from '../../src/core/cones';
import { Random } from '../../src/core/random';
import { slackAt } from '../../src/core/system';
import { directObstacle } from '../../src/correction/direct';
import { DenseGram } from '../../src/linalg/dense';
import {
  plantedFeasible,
  plantedInfeasible,
  randomCones,
  rescaled,
  sparse,
  systemOf,
  withDependentColumns,
} from '../support/planted';
import { decide } from './direct-support';

function expectInside(system) {
  const { status, point } = decide(system);
  expect(status).toBe('feasible');
  const slack = slackAt(system, point.x);
  for (const block of blocksOf(system.cones)) if (block.type !== 'zero') expect(violation(block, slack)).toBe(0);
}

describe("Newton's method", () => {
  it('shares a conflict by the weights', () => {
    const system = systemOf([[1], [-1]], [5, 0], [{ type: 'nonneg', size: 2 }]);
    const { r, distance } = decide({ ...system, weights: Float64Array.of(1, 2) });
    expect(r[0]).toBeCloseTo(-4, 8);
    expect(distance).toBeCloseTo(Math.sqrt(20), 12);
  });

  it('agrees with planted distances in any shape, rank and column scaling', () => {
    const random = new Random(1);
    for (let trial = 0; trial < 300; trial++) {
      const planted = plantedInfeasible(random, randomCones(random, 2 + random.below(10)), 1 + random.below(20));
      const system = rescaled(random, withDependentColumns(random, planted, trial % 3), { columns: 4 });
      expect(decide(system).distance / planted.distance, `trial ${trial}`).toBeCloseTo(1, 7);
    }
  });

  it('ends strictly inside a feasible system, however it is scaled', () => {
    const random = new Random(2);
    for (let trial = 0; trial < 200; trial++) {
      const planted = plantedFeasible(random, randomCones(random, 2 + random.below(10)), 1 + random.below(20));
      expectInside(rescaled(random, planted, { columns: 4, blocks: trial % 5 }));
    }
  });

  it('finds the point of a feasible system that has no inside', () => {
    const random = new Random(3);
    for (let trial = 0; trial < 50; trial++) {
      expect(decide(plantedFeasible(random, randomCones(random, 20), 5, { room: 0 })).status).toBe('feasible');
    }
  });

  it('never calls a badly scaled infeasible system feasible', () => {
    const random = new Random(4);
    const statuses = Array.from({ length: 100 }, () => {
      const planted = plantedInfeasible(random, randomCones(random, 8), 6);
      return decide(rescaled(random, planted, { columns: 4, blocks: 3 })).status;
    });
    expect(statuses).not.toContain('feasible');
    expect(statuses.filter((status) => status === 'infeasible').length).toBeGreaterThan(80);
  });

  it('needs few factors, all in single precision, on well-conditioned dense data', () => {
    const clear = vi.spyOn(DenseGram.prototype, 'clear');
    const planted = plantedInfeasible(new Random(5), Array(80).fill({ type: 'soc', size: 10 }), 120);
    expect(decide(planted).distance / planted.distance).toBeCloseTo(1, 12);
    expect(clear.mock.calls.length).toBeLessThan(8);
    expect(clear.mock.calls.flat()).not.toContain('double');
    vi.restoreAllMocks();
  });

  it('solves sparse systems, with a large cone among the rest, on the sparse factor', () => {
    const dense = vi.spyOn(DenseGram.prototype, 'factor');
    const random = new Random(6);
    for (let trial = 0; trial < 6; trial++) {
      const cones = [...randomCones(random, 100), { type: 'soc', size: 80 }];
      const planted = plantedInfeasible(random, cones, 120, { density: 0.04 });
      expect(decide(sparse(planted)).distance / planted.distance).toBeCloseTo(1, 8);
      expectInside(sparse(plantedFeasible(random, cones, 120, { density: 0.04 })));
    }
    expect(dense).not.toHaveBeenCalled();
    vi.restoreAllMocks();
  });

  it('solves a dense system that is too wide for its Gram matrix', () => {
    const planted = plantedInfeasible(new Random(8), Array(3).fill({ type: 'soc', size: 3 }), 25000);
    expect(decide(planted).distance / planted.distance).toBeCloseTo(1, 8);
  });

  it('reports falling upper bounds, and takes no step after the deadline', () => {
    const system = plantedInfeasible(new Random(7), Array(10).fill({ type: 'soc', size: 4 }), 8);
    const uppers = [];
    decide(system, { onProgress: ({ upper }) => uppers.push(upper) });
    expect(uppers.at(-1)).toBeCloseTo(system.distance, 10);
    expect(uppers[0]).toBeGreaterThan(uppers.at(-1));
    expect(decide(system, { isStopped: () => true })).toEqual({ status: 'undecided', iterations: 0 });
  });
});

it('names what keeps the direct method from applying', () => {
  const system = systemOf([[1], [1]], [1, 1]);
  const weights = Float64Array.of(1, 2);
  expect(directObstacle({ ...system, hard: new Uint8Array(2) })).toBeUndefined();
  expect(directObstacle({ ...system, weights, cones: [{ type: 'nonneg', size: 2 }] })).toBeUndefined();
  expect(directObstacle({ ...system, hard: Uint8Array.of(0, 1) })).toMatch(/hard rows/);
  expect(directObstacle({ ...system, weights })).toMatch(/weights/);
  const declared = (rows, cols) => ({ ...system, A: { kind: 'dense', rows, cols, values: { length: rows * cols } } });
  expect(directObstacle(declared(20000, 15000))).toMatch(/20000 x 15000/);
  expect(directObstacle(declared(2, 30000))).toBeUndefined();
});
