import { blocksOf } from '../../core/cones';
import type { Deadline } from '../../core/deadline';
import { MEMORY_LIMIT_BYTES } from '../../core/errors';
import type { Matrix } from '../../core/matrix';
import type { System } from '../../core/system';
import type { Candidate } from '../../proof/candidate';
import type { Job } from '../job';
import { closedForm } from './closed-form';
import type { ConeFactor } from './fit';
import { gramFactor } from './gram-factor';
import type { NormalEquations } from './normal-equations';
import { qrFactor } from './qr-factor';
import { equationsFor } from './storage';

/** A sparse matrix is written out for the orthogonal factorisation only if that is small and takes about a second. */
const DENSIFY = { entries: 4e6, operations: 4e9 };

/** The factors of one A, from the fastest to the most careful. Each is made when it is first needed. */
class Ladder {
  private readonly equations: NormalEquations | undefined;
  /** The rung reached. The Gram factors share their storage, so there is no way back to an earlier one. */
  private rung = 0;
  private factor: ConeFactor | undefined;

  constructor(
    private readonly A: Matrix,
    private readonly rotated: boolean,
    system: System,
  ) {
    // With more columns than the tail has rows, the Gram matrix is singular.
    if (A.rows > A.cols || !affordsQr(A)) this.equations = equationsFor(A, blocksOf(system.cones));
  }

  *climb(deadline: Deadline): Generator<{ factor: ConeFactor; isLast: boolean }> {
    const { A, equations, rotated } = this;
    const precisions = equations?.precisions ?? [];
    const last = precisions.length - (affordsQr(A) ? 0 : 1);
    while (!deadline.hasPassed) {
      const precision = precisions.at(this.rung);
      this.factor ??=
        equations && precision ? gramFactor(A, equations, rotated, precision) : qrFactor(A, rotated, deadline);
      if (this.factor) yield { factor: this.factor, isLast: this.rung === last };
      if (this.rung === last) return;
      this.rung++;
      this.factor = undefined;
    }
  }
}

export function affordsQr({ kind, rows, cols }: Matrix): boolean {
  const entries = rows * cols;
  if (kind === 'dense') return 8 * entries < MEMORY_LIMIT_BYTES / 4;
  return entries <= DENSIFY.entries && entries * Math.min(rows, cols) <= DENSIFY.operations;
}

/** The closed form, from each factor in turn. When only b has changed, it costs a few products with A. */
export function* solveOneCone({ system, memory, deadline, tally }: Job, rotated: boolean): Generator<Candidate> {
  const { A } = system;
  tally.iterations++;
  const ladder = memory.recall(A, `one cone, rotated: ${rotated}`, () => new Ladder(A, rotated, system));
  for (const { factor, isLast } of ladder.climb(deadline)) {
    const candidate = closedForm(system, rotated, factor, isLast);
    if (candidate) yield candidate;
  }
}
