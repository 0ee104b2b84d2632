import { TooLargeError } from '../../core/errors';
import { countNonzeros } from '../../core/matrix';
import type { System } from '../../core/system';
import { type KktPlan, planKkt } from '../../solver/kkt';
import type { Program } from '../../solver/program';
import type { Job } from '../job';

/** The ordering for a program, taken from the file's last solve if only numbers have changed since. */
export function planFor({ system, memory }: Job, program: Program): KktPlan {
  const { G, zero, socStart, firstLocal, localRows } = program;
  const shape = [G.rowStart, G.column, socStart, Int32Array.of(G.cols, zero, firstLocal, localRows)];
  const last = memory.recall<{ shape?: Int32Array[]; plan?: KktPlan }>(system.A, 'interior point', () => ({}));
  if (!last.plan || !last.shape?.every((part, k) => isSame(part, shape[k]))) {
    last.plan = planOrRefuse(system, program);
    last.shape = shape;
  }
  return last.plan;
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

function isSame(u: Int32Array, v: Int32Array): boolean {
  if (u.length !== v.length) return false;
  for (let i = 0; i < u.length; i++) if (u[i] !== v[i]) return false;
  return true;
}
