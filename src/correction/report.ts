import { type Block, isLinear, rowsOf, supportOf } from '../core/cones';
import { DEFAULT_TOLERANCE } from '../core/options';
import type { Change, ConeResidual, Member, Result } from '../core/result';
import { blockName, lineOf, rowName, statedValue, type System } from '../core/system';
import { norm2, toList } from '../core/vector';
import { difference, largestMagnitude, nonzeroIndices } from '../linalg/vector';
import { SUM_ROUNDING } from '../proof/tolerances';
import { isAtEdge, type Verdict } from '../proof/verdict';
import type { Job } from './job';
import { isPaperSetting, theoremCase } from './paper/theorem';

const ONLY_THE_PATH =
  "only the solver's path suggests that the model is infeasible: its points run off to infinity as the change shrinks";

export const AT_THE_EDGE = 'the verdict lies at the edge of the tolerance, so a solver may see it the other way';

/** Turns a checked verdict, or the lack of one, into the public result. */
export function resultOf(job: Job, verdict: Verdict | undefined): Result {
  const { system, tally, bounds } = job;
  const rows = system.b.length;
  const isEdge = verdict !== undefined && isAtEdge(job.prover, verdict);
  const blank: Result = {
    status: verdict?.status ?? 'undecided',
    norm: job.norm,
    distance: null,
    x: [],
    r: [],
    y: [],
    attained: true,
    evidence: verdict?.evidence ?? null,
    optimal: verdict !== undefined,
    ...(isEdge && { edge: true }),
    relaxed: [...(system.relaxed ?? [])],
    changes: [],
    cones: [],
    proof: verdict?.proof ?? [],
    method: tally.method,
    iterations: tally.iterations,
    size: tally.size ?? { variables: system.A.cols, constraints: rows },
    seconds: { read: 0, solve: 0 },
    warnings: [
      ...(system.warnings ?? []),
      ...(verdict?.evidence === 'path' ? [ONLY_THE_PATH] : []),
      ...(isEdge ? [AT_THE_EDGE] : []),
    ],
  };
  if (!verdict) {
    const reason = reasonOf(job);
    return {
      ...blank,
      bounds: { lower: job.trace.doubt ? 0 : bounds.lower, upper: bounds.upper < Infinity ? bounds.upper : null },
      reason,
    };
  }
  if (verdict.status === 'uncorrectable')
    return {
      ...blank,
      y: toList(verdict.y),
      conflict: supportOf(job.prover.blocks, verdict.y).map((block) => memberOf(system, block)),
      irreducible: false,
    };

  const zeros = new Float64Array(rows);
  const { r, y, distance, attained } =
    verdict.status === 'infeasible' ? verdict : { r: zeros, y: zeros, distance: 0, attained: true };
  const { x, slack } = verdict.point;
  return {
    ...blank,
    distance,
    x: toList(x),
    r: toList(r),
    y: toList(y),
    attained,
    changes: changesOf(system, r),
    cones: coneResiduals(job, slack, r),
    ...(verdict.status === 'infeasible' && isPaperSetting(job) && { theorem: theoremCase(job, slack) }),
  };
}

export function reasonOf({ deadline, trace }: Job): string {
  if (deadline.hasPassed) return deadline.reason;
  switch (trace.doubt) {
    case undefined:
      return 'rounding stopped the solver short of a proof at this tolerance';
    case 'residual':
      return 'the constraints conflict at ordinary values, but may hold where some variables are huge; bounding or rescaling those would settle it';
    case 'path':
      return "only the solver's path suggests that the model is infeasible: it comes ever closer to holding as some variables grow without bound";
  }
}

export function memberOf(system: System, block: Block): Member {
  return { name: blockName(system, block), line: lineOf(system, block.from), rows: rowsOf(block) };
}

export function changesOf(system: System, r: Float64Array): Change[] {
  return byFallingSize(nonzeroIndices(r), r).map((row) => ({
    row,
    name: rowName(system, row),
    line: lineOf(system, row),
    from: statedValue(system, row) + 0,
    to: movedValue(system, row, r[row]),
  }));
}

/** Single precision makes moves that differ only by rounding tie, so that their order is the rows'. */
function byFallingSize(rows: Int32Array, r: Float64Array): number[] {
  // Each key has its row in the low half and its size's bits, inverted, in the high. That sorts without a comparator.
  const keys = new BigUint64Array(rows.length);
  const [halves, sizes] = [new Uint32Array(keys.buffer), new Float32Array(keys.buffer)];
  const unit = 1 / largestMagnitude(r);
  for (let k = 0; k < rows.length; k++) {
    halves[2 * k] = rows[k];
    sizes[2 * k + 1] = Math.abs(r[rows[k]] * unit);
    halves[2 * k + 1] = ~halves[2 * k + 1];
  }
  keys.sort();
  return Array.from(rows, (_, k) => halves[2 * k]);
}

/** A move that cancels its number but for the last digits takes it to 0. */
function movedValue(system: System, row: number, move: number): number {
  const value = statedValue(system, row, move);
  return Math.abs(value) <= Math.min(SUM_ROUNDING * Math.abs(move), DEFAULT_TOLERANCE) ? 0 : value;
}

export function coneResiduals({ system, prover }: Job, slack: Float64Array, r: Float64Array): ConeResidual[] {
  const before = prover.table.projectionResidual(slack);
  const after = largestMagnitude(r) === 0 ? before : prover.table.projectionResidual(difference(slack, r));
  let end = 0;
  return system.cones.map(({ type, size, name }, index) => {
    const row = end;
    end += size;
    const isOneConstraint = size === 1 || !isLinear(type);
    const label = name || (isOneConstraint && system.rowNames?.[row]) || `cone${index + 1}`;
    return { type, name: label, row, size, before: norm2(before, row, end), after: norm2(after, row, end) };
  });
}
