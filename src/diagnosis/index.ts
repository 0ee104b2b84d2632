// The engine as the command line, the library and the editor call it.
import type { SolveOptions } from '../core/options';
import { relaxDiscrete } from '../core/relaxation';
import type { CorrectOptions, ExplainOptions, Explanation, Result, Timing } from '../core/result';
import type { System } from '../core/system';
import { compareMethods, correctSystem, type SolveMemory } from '../correction';
import { correctDiscrete } from '../correction/integer';
import { explainSystem, narrowHardConflict } from './conflicts';
import { explainDiscrete, narrowDiscreteConflict } from './discrete';
import { correctFewest } from './fewest';

export { defaultNorm } from '../correction/integer';

/** The least correction of a system that has been shaped already. */
export async function correctModel(
  system: System,
  options: CorrectOptions = {},
  memory?: SolveMemory,
): Promise<Result> {
  if (options.fewest) return correctFewest(system, options, correctModel);
  const [correct, narrow] = system.discrete
    ? [correctDiscrete, narrowDiscreteConflict]
    : [correctSystem, narrowHardConflict];
  const result = await correct(system, options, memory);
  return result.status === 'uncorrectable' ? narrow(system, options, result) : result;
}

export async function explainModel(system: System, options: ExplainOptions = {}): Promise<Explanation> {
  return system.discrete ? explainDiscrete(system, options) : explainSystem(system, options);
}

export interface Comparison extends Pick<Result, 'relaxed' | 'warnings'> {
  timings: Timing[];
}

/** The methods that are compared know no discrete conditions, so they are timed on the relaxation. */
export function compareModel(
  system: System,
  options: SolveOptions = {},
  onTiming?: (timing: Timing) => void,
): Comparison {
  const relaxation = relaxDiscrete(system);
  const { relaxed = [], warnings = [] } = relaxation;
  return { timings: compareMethods(relaxation, options, onTiming), relaxed: [...relaxed], warnings: [...warnings] };
}
