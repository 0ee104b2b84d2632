import { TooLargeError } from '../../core/errors';
import { countNonzeros } from '../../core/matrix';
import type { System } from '../../core/system';
import { isSame } from '../../linalg/same';
import { type KktPlan, planKkt } from '../../solver/kkt';
import type { Program } from '../../solver/program';
import type { Job } from '../job';

/** The ordering for a program, taken from the last solve if that had the same pattern. */
export function planFor({ system, memory }: Job, program: Program): KktPlan {
  const { G, zero, socStart, firstLocal, localRows } = program;
  const shape = [G.rowStart, G.column, socStart, Int32Array.of(G.cols, zero, firstLocal, localRows)];
  if (!memory.ordering?.shape.every((part, k) => isSame(part, shape[k])))
    memory.ordering = { shape, plan: planOrRefuse(system, program) };
  return memory.ordering.plan;
}

/** The factor's own dimensions mean little to the user, so a refusal gives the model's. */
function planOrRefuse({ A }: System, program: Program): KktPlan {
  try {
    return planKkt(program, 'double');
  } catch (error) {
    if (!(error instanceof TooLargeError)) throw error;
    throw new TooLargeError(
      `Factoring a model of ${A.rows} rows, ${A.cols} variables and ${countNonzeros(A)} nonzeros`,
      error.bytes,
    );
  }
}
