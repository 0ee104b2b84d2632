import { describe, expect, it } from 'vitest';
import { NORMS } from '../../src/core/options';
import { Random } from '../../src/core/random';
import { relaxDiscrete } from '../../src/core/relaxation';
import { correctSystem } from '../../src/correction';
import { correctModel, explainModel } from '../../src/diagnosis';
import { expectValid, hasPoint, KINDS, leastCost, leastDistance, randomModel, systemOf } from './enumeration';

const seeds = Array.from({ length: 8 }, (_, k) => k + 1);

function expectNear(actual, expected, seed) {
  expect
    .soft(Math.abs(actual - expected), `seed ${seed}: ${actual} for ${expected}`)
    .toBeLessThanOrEqual(1e-4 * Math.abs(expected) + 1e-6);
}

/** The part of a model that these members name. */
function modelOf(model, members) {
  const starts = model.blocks.map((_, k) => model.blocks.slice(0, k).flatMap(({ rows }) => rows).length);
  const has = (kind, variables) =>
    members.some(({ condition }) => condition?.kind === kind && `${condition.variables}` === `${variables}`);
  return {
    n: model.n,
    blocks: model.blocks.filter((_, k) => members.some(({ rows }) => rows[0] === starts[k])),
    integer: model.integer.filter((j) => has('integer', [j])),
    sos: model.sos.filter(({ variables }) => has('sos', variables)),
    semicontinuous: model.semicontinuous.filter(({ variable }) => has('semicontinuous', [variable])),
  };
}

/** Most random models are infeasible without their discrete conditions too, which would leave the search idle. */
function withFeasibleRelaxation(kind, seed) {
  const model = randomModel(kind, seed);
  const { status } = correctSystem({ ...relaxDiscrete(systemOf(model)), hard: undefined });
  return status === 'feasible' && !hasPoint(model) ? model : withFeasibleRelaxation(kind, seed + 1);
}

describe.each(KINDS)('models with %s', (kind) => {
  it.each(NORMS)('have the least %s distance that enumeration finds', async (norm) => {
    const statuses = [];
    for (const seed of seeds) {
      const model = randomModel(kind, 100 * seed + NORMS.indexOf(norm));
      const system = systemOf(model);
      const [result, least] = [await correctModel(system, { norm }), leastDistance(model, norm)];
      const status = least === 0 ? 'feasible' : least < Infinity ? 'infeasible' : 'uncorrectable';
      statuses.push(status);
      expect.soft(result, `seed ${seed}`).toMatchObject({ status, optimal: true, relaxed: [] });
      expect(result.y).toHaveLength(system.b.length);
      if (result.distance === null) continue;
      expectValid(system, result);
      expectNear(result.distance, least, seed);
    }
    expect(statuses).toContain('infeasible');
  });

  it('have the best objective that enumeration finds', async () => {
    for (const seed of seeds) {
      const [random, norm] = [new Random(seed), NORMS[seed % 3]];
      const c = Float64Array.from({ length: 4 }, () => random.below(7) - 3);
      const model = { ...randomModel(kind, 7000 + seed), objective: { sense: 'min', c, constant: 0 } };
      const system = systemOf(model);
      const { distance, optimum } = await correctModel(system, { norm, optimize: true, slack: 0.37 });
      if (distance === null) continue;
      const least = leastCost(model, norm, 1.37 * distance);
      expect.soft(optimum.status, `seed ${seed}`).toBe(least === -Infinity ? 'unbounded' : 'optimal');
      if (optimum.status !== 'optimal') continue;
      expectValid(system, optimum);
      expectNear(optimum.objective, least, seed);
    }
  });

  it('have conflicts that enumeration finds infeasible, and feasible without any one member', async () => {
    const evidence = [];
    for (const seed of seeds) {
      const model = seed % 4 === 0 ? randomModel(kind, seed) : withFeasibleRelaxation(kind, 9000 * seed);
      const { status, conflicts } = await explainModel(systemOf(model));
      expect.soft(status, `seed ${seed}`).toBe(hasPoint(model) ? 'feasible' : 'infeasible');
      for (const conflict of conflicts) {
        const { members } = conflict;
        evidence.push(conflict.evidence);
        expect.soft(conflict.irreducible, `seed ${seed}`).toBe(true);
        expect(members.some(({ condition }) => condition)).toBe(conflict.evidence === 'search');
        expect.soft(hasPoint(modelOf(model, members)), `seed ${seed}`).toBe(false);
        for (const k of members.keys()) {
          const rest = modelOf(model, members.toSpliced(k, 1));
          if (hasPoint(rest)) continue;
          // An integer without its bound may lie beyond what is enumerated. A point that checks shows as much.
          const found = await correctModel({ ...systemOf(rest), hard: undefined });
          expect.soft(found.status, `seed ${seed}`).toBe('feasible');
          expectValid({ ...systemOf(rest), hard: undefined }, found);
        }
      }
    }
    expect(evidence).toContain('search');
  });
});
