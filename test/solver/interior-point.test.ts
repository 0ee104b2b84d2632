import { describe, expect, test } from 'vitest';
import { denseMatrix, toSparse } from '../../src/core/matrix';
import { Prover } from '../../src/proof/prover';
import { fullModel, reducedModel } from '../../src/correction/interior-point/formulations';
import { InteriorPoint } from '../../src/solver/interior-point';
import { Kkt, planKkt } from '../../src/solver/kkt';
import { ScaledProgram } from '../../src/solver/scaled-program';
import { stacked } from '../../src/solver/stacked';
import { inequalities, planted, steered } from '../support/planted';

const closeTo = (values, digits = 9) => [...values].map((value) => expect.closeTo(value, digits));

/** A scaled program at an arbitrary pair s, z inside its cones. */
function scaledAt(program) {
  const scaled = new ScaledProgram(program);
  const [s, z] = [1, 2].map((phase) => {
    const v = scaled.space.copy(program.h.map((_, i) => (i < program.zero ? 0 : Math.sin(phase * (i + 1)))));
    scaled.cones.raise(v, 0.3 - Math.min(0, scaled.cones.smallestEigenvalue(v)));
    return v;
  });
  expect(scaled.cones.scaleFor(s, z)).toBe(true);
  return { scaled, s, z };
}

describe.each([1, 2, 3, 4, 5])('on planted system %i', (seed) => {
  const prover = new Prover(steered(planted(seed, 'infeasible'), seed));

  test('the scaling takes s and z to one point', () => {
    const { scaled, s, z } = scaledAt(fullModel(prover, 'l2').program);
    const out = scaled.space.vector(s.length);
    scaled.cones.apply(z, out);
    expect([...out]).toEqual(closeTo(scaled.cones.point));
    scaled.cones.apply(out, out);
    expect([...out]).toEqual(closeTo(s));
  });

  test('the longest step ends on the boundary', () => {
    const { scaled, z } = scaledAt(fullModel(prover, 'l2').program);
    const { space, cones } = scaled;
    space.scale(z, -1);
    space.combine(z, 1, cones.point, cones.longestStep(z), z);
    expect(cones.smallestEigenvalue(z)).toBeCloseTo(0, 9);
  });

  test.each([
    ['l2', 'double'],
    ['l1', 'double'],
    ['linf', 'double'],
    ['linf', 'extended'],
  ])('the folded factor for %s inverts the Newton matrix in %s precision', (norm, precision) => {
    const { program } = reducedModel(prover, norm);
    const { scaled } = scaledAt(program);
    const kkt = new Kkt(scaled, planKkt(program, precision));
    const [v, rhs, image] = [0, 1, 2].map(() => stacked(scaled.space, program.G));
    v.all.set(v.all.map((_, i) => Math.cos(i)));
    kkt.multiply(v, rhs);
    kkt.factor(1);
    kkt.precondition(rhs, v);
    kkt.multiply(v, image);
    expect([...image.all]).toEqual(closeTo(rhs.all, 3));
  });
});

test.each(['l2', 'l1', 'linf'])('in %s, neither r nor a bound enters the factorisation', (norm) => {
  const system = inequalities([[1, 2], [3, 1], [-1, -1], [1, 0], [0, 1]], [1, 1, 1, 0, 0], { hard: [3, 4] }); // prettier-ignore
  const { analysis } = planKkt(reducedModel(new Prover(system), norm).program, 'double');
  expect(analysis.size).toBe(2 + 3 + Number(norm === 'linf'));
});

test('a program that is no correction: the point of a disc that is furthest along (3, 4)', () => {
  const solver = new InteriorPoint({
    G: toSparse(denseMatrix(3, 2, Float64Array.of(0, 0, 1, 0, 0, 1))),
    h: Float64Array.of(-1, 0, 0),
    cost: Float64Array.of(-3, -4),
    curvature: new Float64Array(5),
    units: Float64Array.of(1, 1),
    ...{ zero: 0, nonneg: 0, socStart: Int32Array.of(0, 3), firstLocal: 2, localRows: 0 },
  });
  for (let k = 0; k < 20 && solver.iterate.objectives().complementarity > 1e-9; k++) solver.step();
  const { x, z } = solver.iterate.solution();
  expect([...x]).toEqual(closeTo([0.6, 0.8, 0, 0, 0], 7));
  expect([...z]).toEqual(closeTo([5, -3, -4], 7));
});
