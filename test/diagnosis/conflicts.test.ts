import fc from 'fast-check';
import { expect, test } from 'vitest';
import { correctSystem } from '../../src/correction';
import { conflictSystem } from '../../src/diagnosis/conflict-system';
import { explainSystem } from '../../src/diagnosis/conflicts';
import { expectCertificate, expectProven } from '../support/expect-proof';
import { inequalities, planted, systemOf } from '../support/planted';

test('independent conflicts are listed apart, without bystanders', () => {
  const rowNames = ['plantA', 'plantB', 'spare', 'demand', 'cold', 'warm'];
  const rows = [[-1, 0, 0], [0, -1, 0], [1, 0, 1], [1, 1, 0], [0, 0, -1], [0, 0, 1]]; // prettier-ignore
  const explanation = explainSystem(inequalities(rows, [-60, -40, -500, 140, -18, 21], { rowNames }));
  const names = explanation.conflicts.map(({ members }) => members.map(({ name }) => name).join()).sort();
  expect(names).toEqual(['cold,warm', 'plantA,plantB,demand']);
  expect(explanation).toMatchObject({ status: 'infeasible', irreducible: true, complete: true, solves: 3 });
});

test('a feasible system has no conflict', () => {
  expect(explainSystem(planted(3, 'feasible'))).toMatchObject({ status: 'feasible', members: [], conflicts: [] });
});

test('with no time, nothing is claimed', () => {
  const explanation = explainSystem(planted(3, 'infeasible'), { timeLimit: 1e-9 });
  expect(explanation).toMatchObject({ irreducible: false, complete: false, reason: 'the time limit was reached' });
});

test('each conflict has a certificate, and is feasible without any one member', () => {
  const check = (seed, spread) => {
    const system = planted(seed, 'infeasible', spread);
    const { conflicts } = explainSystem(system);
    expect(conflicts.length).toBeGreaterThan(0);
    for (const { irreducible, members } of conflicts) {
      expect(irreducible).toBe(true);
      expectCertificate(
        conflictSystem(system, members),
        members.flatMap(({ y }) => y),
      );
      for (const dropped of members.length > 1 ? members : []) {
        const rest = conflictSystem(
          system,
          members.filter((member) => member !== dropped),
        );
        const result = correctSystem(rest);
        expectProven(rest, result);
        expect(result.status).toBe('feasible');
      }
    }
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 1e6 }), fc.constantFrom(0, 3), check), { seed: 5, numRuns: 25 });
});

test('a chain of ever fainter members is not cut short', () => {
  // x1 >= 1 and each next x is 100 times the last, up to a cap of 1 on x6. Without the cap all is well.
  const size = 6;
  const row = (entries) => Array.from({ length: size }, (_, j) => entries[j] ?? 0);
  const chain = Array.from({ length: size - 1 }, (_, j) => row({ [j]: -100, [j + 1]: 1 }));
  const system = inequalities([row({ 0: 1 }), ...chain, row({ [size - 1]: -1 })], [1, ...chain.map(() => 0), -1]);
  const { members } = explainSystem(system);
  expect(members.flatMap(({ rows }) => rows)).toEqual([0, 1, 2, 3, 4, 5, 6]);
});

test('a cone that only just fails at infinity is a conflict on the closed form, with no distance claimed', () => {
  const { conflicts } = explainSystem(systemOf([[1], [1], [0]], [0, 0, -1]));
  expect(conflicts).toMatchObject([{ evidence: 'closed form', irreducible: true, members: [{ y: [0, 0, 0] }] }]);
});
