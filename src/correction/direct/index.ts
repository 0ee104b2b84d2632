import { isLinear } from '../../core/cones';
import { MEMORY_LIMIT_BYTES } from '../../core/errors';
import { countNonzeros } from '../../core/matrix';
import { type System, weightOf } from '../../core/system';
import { DenseGram } from '../../linalg/dense';
import type { Job } from '../job';
import type { CorrectionMethod } from '../method';
import { isPaperSetting } from '../paper/theorem';
import { solveByNewton } from './newton';
import { affordsQr, solveOneCone } from './one-cone';
import { suitsDenseAlgebra } from './storage';

/** From this share of nonzeros on, the dense kernels beat sparse algebra. */
const DENSE_SHARE = 0.1;
/** After this many steps of Newton's method, the interior-point solver is the better bet. */
const NEWTON_STEPS = 30;

/** The closed form for one cone, and Newton's method for several. */
export const direct: CorrectionMethod = {
  name: 'direct',
  obstacle: ({ norm, system }) => (norm === 'l2' ? directObstacle(system) : 'the direct method is for the l2 norm'),
  *propose(job, hasStandIn) {
    const { A, cones } = job.system;
    job.tally.size = { variables: A.cols, constraints: A.rows };
    const [first, ...others] = cones.filter(({ size }) => size > 0);
    const isOneCone = others.length === 0 && !isLinear(first.type);
    if (isOneCone) yield* solveOneCone(job, first.type === 'rsoc');
    // Without the orthogonal factor, the closed form cannot deal with a loss of rank.
    if (!isOneCone || !affordsQr(A)) yield* solveByNewton(job, hasStandIn ? NEWTON_STEPS : Infinity);
  },
};

export function suitsDirect(job: Job): boolean {
  const { A } = job.system;
  return !direct.obstacle?.(job) && (isPaperSetting(job) || countNonzeros(A) >= DENSE_SHARE * A.rows * A.cols);
}

/** Why the direct method does not apply to this system in the l2 norm, if it does not. */
export function directObstacle(system: System): string | undefined {
  const { A, hard } = system;
  if (hard?.includes(1)) return 'the system has hard rows';
  if (system.weights && hasUnevenCone(system)) return 'the weights differ within a cone';
  if (suitsDenseAlgebra(A) && DenseGram.bytesFor(A.rows, A.cols) > MEMORY_LIMIT_BYTES) {
    return `the factor of a dense ${A.rows} x ${A.cols} matrix does not fit in memory`;
  }
  return undefined;
}

function hasUnevenCone(system: System): boolean {
  let from = 0;
  for (const { type, size } of system.cones) {
    for (let i = from + 1; i < from + size && !isLinear(type); i++) {
      if (weightOf(system, i) !== weightOf(system, from)) return true;
    }
    from += size;
  }
  return false;
}
