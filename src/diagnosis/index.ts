// The engine as the command line, the library and the editor call it.
import { relaxDiscrete } from '../core/relaxation';
import type { CorrectOptions, ExplainOptions, Explanation, Result } from '../core/result';
import type { System } from '../core/system';
import { correctSystem, type SolveMemory } from '../correction';
import { explainSystem, narrowHardConflict } from './conflicts';

/** The least correction of a system that has been shaped already. */
export async function correctModel(
  system: System,
  options: CorrectOptions = {},
  memory?: SolveMemory,
): Promise<Result> {
  const relaxation = relaxDiscrete(system);
  const result = correctSystem(relaxation, options, memory);
  return result.status === 'uncorrectable' ? narrowHardConflict(relaxation, options, result) : result;
}

export async function explainModel(system: System, options: ExplainOptions = {}): Promise<Explanation> {
  return explainSystem(relaxDiscrete(system), options);
}
