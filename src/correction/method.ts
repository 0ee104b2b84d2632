import type { Result } from '../core/result';
import type { Candidate } from '../proof/candidate';
import type { Verdict } from '../proof/verdict';
import type { Job } from './job';

/** A way of solving. It only proposes: what it yields counts once the proof's gate has passed it. */
export interface CorrectionMethod {
  readonly name: Result['method'];
  /** Why it does not apply, if it does not. */
  obstacle?(job: Job): string | undefined;
  /**
   * Ever more careful answers, until one is proven. A method that asks the gate itself, to know when to stop, yields
   * the gate's verdict. `hasStandIn` says that another method follows, so that this one may give up early.
   */
  propose(job: Job, hasStandIn: boolean): Iterable<Candidate | Verdict | undefined>;
}
