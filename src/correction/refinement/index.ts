import { pick } from '../../core/vector';
import { interruptible } from '../../linalg/interruption';
import { countNonzero, spread } from '../../linalg/vector';
import { withRecycledMemory } from '../../linalg/wasm';
import { Prover } from '../../proof/prover';
import { LEAK_MARGIN, MOST_BOUND_LOST } from '../../proof/tolerances';
import { hasClearBound } from '../../proof/unattained';
import {
  candidateOf,
  type Infeasible,
  isConclusive,
  judge,
  judgeConflict,
  rulesOutEveryPoint,
  type Uncorrectable,
  type Verdict,
} from '../../proof/verdict';
import type { Job } from '../job';
import { hardPart } from '../side-problems';
import { hasSmallSupport, refinedCertificates, withNettedBounds } from './certificate';

/** Once the status is certain, so many more rounds may go into making the distance so too. */
const SPARE_ROUNDS = 1;

/** The verdict with a certificate whose residual cannot matter, or nothing if it has none. */
export function confirm(job: Job, verdict: Verdict | undefined): Verdict | undefined {
  if (!verdict || verdict.status === 'feasible') return verdict;
  return withRecycledMemory(() => interruptible(job.deadline, () => confirmVerdict(job, verdict)));
}

function confirmVerdict(job: Job, verdict: Infeasible | Uncorrectable): Verdict | undefined {
  if (verdict.status === 'uncorrectable') return confirmConflict(job, verdict);
  const { prover, norm } = job;
  const candidate = candidateOf(verdict);
  if (!verdict.attained) {
    if (verdict.evidence !== 'path') return verdict;
    for (const { y } of refinedCertificates(prover, verdict.y, job.trace.central, job.deadline)) {
      const found = judge(prover, norm, { ...candidate, y });
      if (found?.evidence === 'certificate') return found;
    }
    // A path towards a distance of 0 looks the same where the model holds far out.
    if (hasClearBound(prover, verdict.y)) return verdict;
    job.trace.doubt = 'path';
    job.bounds.upper = Math.min(job.bounds.upper, verdict.distance);
    return undefined;
  }
  return confirmed(job, verdict, (y) => judge(prover, norm, { ...candidate, y }));
}

/** What the rows that may move imply must play no part, so the hard rows are taken as a system of their own. */
function confirmConflict(job: Job, verdict: Uncorrectable): Uncorrectable | undefined {
  const { system, rows } = hardPart(job);
  const hard = new Prover({ ...system, hard: new Uint8Array(rows.length).fill(1) }, job.prover.tolerance);
  const provenBy = (y: Float64Array): Uncorrectable | undefined => judgeConflict(hard, y, verdict.x);
  const first = provenBy(pick(verdict.y, rows));
  const found = first && confirmed({ prover: hard, deadline: job.deadline, trace: {} }, first, provenBy);
  return found && judgeConflict(job.prover, spread(candidateOf(found).y!, rows, verdict.y.length), verdict.x);
}

function confirmed(
  { prover, deadline, trace }: Pick<Job, 'prover' | 'deadline' | 'trace'>,
  verdict: Infeasible | Uncorrectable,
  provenBy: (y: Float64Array) => Verdict | undefined,
): Verdict | undefined {
  const y = withNettedBounds(prover, verdict.y);
  const plain = (countNonzero(y) < countNonzero(verdict.y) && provenBy(y)) || verdict;
  if (isConclusive(prover, plain, !hasSmallSupport(prover, y))) return plain;
  let isCertain = false;
  // Where nothing may move there is no distance to get wrong.
  let keepsBound = verdict.status === 'uncorrectable';
  let spareRounds = SPARE_ROUNDS;
  for (const refined of refinedCertificates(prover, y, trace.central, deadline)) {
    const found = provenBy(refined.y);
    if (found && isConclusive(prover, found)) return found;
    if (isConclusive(prover, plain)) return plain;
    isCertain ||= rulesOutEveryPoint(prover, y) || rulesOutEveryPoint(prover, refined.y);
    const isProof = prover.boundOf(refined.y).bound > LEAK_MARGIN * prover.leakWithinRanges(refined.y);
    keepsBound ||= Math.abs(1 - refined.kept) <= (isProof ? MOST_BOUND_LOST.ofProof : MOST_BOUND_LOST.otherwise);
    if (isCertain && keepsBound && spareRounds-- === 0) break;
  }
  if (isConclusive(prover, plain) || (keepsBound && (isCertain || rulesOutEveryPoint(prover, y)))) return plain;
  trace.doubt = 'residual';
  return undefined;
}
