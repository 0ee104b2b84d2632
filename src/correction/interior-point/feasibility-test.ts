import { type Block, rowsOf, violation } from '../../core/cones';
import { selectRows } from '../../core/matrix';
import type { Point } from '../../proof/checks';
import { Prover } from '../../proof/prover';
import { type Feasible, judgeFeasible } from '../../proof/verdict';

/**
 * Tests each iterate for feasibility without a pass over all of A: the block that was violated most last time
 * usually still is, and then it settles the matter alone.
 */
export class FeasibilityTest {
  private suspect: Prover | undefined;

  constructor(private readonly prover: Prover) {}

  /** `variables` begins with the system's x. */
  judge(variables: Float64Array): Feasible | undefined {
    const { prover, suspect } = this;
    if (suspect) {
      const [block] = suspect.blocks;
      const point = suspect.pointAt(variables);
      if (violation(block, point.slack) > suspect.allowance(block, point)) return undefined;
    }
    const point = prover.pointAt(variables.slice(0, prover.system.A.cols));
    const verdict = judgeFeasible(prover, point);
    if (!verdict) this.suspect = this.alone(this.worstBlock(point));
    return verdict;
  }

  private worstBlock(point: Point): Block {
    const { prover } = this;
    let [worst] = prover.blocks;
    let record = 0;
    for (const block of prover.blocks) {
      const excess = violation(block, point.slack) / prover.allowance(block, point);
      if (excess > record) [worst, record] = [block, excess];
    }
    return worst;
  }

  private alone(block: Block): Prover | undefined {
    const { system, tolerance } = this.prover;
    if (2 * (block.to - block.from) > system.b.length) return undefined;
    // Only the numbers are taken, since this happens at every step.
    const numbers = { A: selectRows(system.A, rowsOf(block)), b: system.b.subarray(block.from, block.to) };
    return new Prover({ ...numbers, cones: [{ type: block.type, size: block.to - block.from }] }, tolerance);
  }
}
