import type { Matrix } from '../core/matrix';
import type { KktPlan } from '../solver/kkt';

/** Keeps what depends on A alone, such as a factor, from one solve of a file to the next. */
export class SolveMemory {
  /** The interior-point solver's latest plan, with the pattern that it is for. It outlasts a change to A's numbers. */
  ordering: { readonly shape: readonly Int32Array[]; readonly plan: KktPlan } | undefined;
  private matrix: Matrix | undefined;
  private readonly kept = new Map<string, unknown>();

  /** `key` must name everything besides `A` that the value depends on. */
  recall<Value>(A: Matrix, key: string, compute: () => Value): Value {
    if (A !== this.matrix) this.kept.clear();
    this.matrix = A;
    if (!this.kept.has(key)) this.kept.set(key, compute());
    return this.kept.get(key) as Value;
  }
}
