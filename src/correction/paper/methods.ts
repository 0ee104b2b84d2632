// The paper's two ways of solving. Both use the interior-point solver with the same settings, so they compare fairly.
import { Prover } from '../../proof/prover';
import { fullModel, headModel, reducedModel, solveByInteriorPoint } from '../interior-point';
import { CentralPath } from '../interior-point/central-path';
import type { CorrectionMethod } from '../method';
import { isPaperSetting, theoremCase } from './theorem';

export const full: CorrectionMethod = {
  name: 'full',
  propose: (job) => [solveByInteriorPoint(job, fullModel, true)],
};

/**
 * For one cone, model (13), which is right unless its optimum lies in the polar cone. Then the second case of
 * Theorem 1 holds, and model (9) is plain least squares, since its constraint does not bind.
 */
export const reduced: CorrectionMethod = {
  name: 'reduced',
  *propose(job) {
    const { system, prover } = job;
    if (isPaperSetting(job)) {
      const path = new CentralPath(job, headModel(prover));
      yield path.follow(({ slack }) => theoremCase(job, slack).case === 2);
      if (path.misled) {
        const equalities = new Prover({ ...system, cones: [{ type: 'zero', size: system.b.length }] });
        yield new CentralPath(job, reducedModel(equalities, 'l2')).follow();
      }
    }
    yield solveByInteriorPoint(job, reducedModel, true);
  },
};
