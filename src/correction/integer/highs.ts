// The only file that talks to HiGHS. What it reports is a proposal, to be checked like any other.
import type { HighsCallbackMap, Highs as Runtime, Model, ModelData, ModelStatusCode } from 'highs';
import type { Deadline } from '../../core/deadline';
import type { LinearProgram } from './linear-program';

export interface HighsSettings {
  readonly deadline: Deadline;
  /** By HiGHS's own names, such as `mip_rel_gap`. */
  readonly options?: Readonly<Record<string, boolean | number | string>>;
  /** A point to start a search from. */
  readonly start?: Float64Array;
  /** Called with each better point of a search. Like `onBound`, it must not call HiGHS. */
  readonly onIncumbent?: (x: Float64Array, objective: number) => void;
  /** Called often during a search, with its lower bound. Returning true ends the search. */
  readonly onBound?: (bound: number) => boolean | void;
}

export interface HighsOutcome {
  /** `unbounded` may also be infeasible. `stopped`: by the deadline, a limit among the options, or `onBound`. */
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'stopped' | 'failed';
  /** The best point, if there is one. */
  readonly x?: Float64Array;
  /** No point costs less: Infinity when infeasible, and -Infinity when nothing is known. */
  readonly bound: number;
  /** At the optimum of a program without integers. Positive where a lower limit binds. */
  readonly duals?: { readonly rows: Float64Array; readonly cols: Float64Array };
  readonly iterations: number;
}

const STATUSES: Partial<Record<ModelStatusCode, HighsOutcome['status']>> = {
  7: 'optimal',
  8: 'infeasible',
  9: 'unbounded',
  10: 'unbounded',
  11: 'stopped',
  12: 'stopped',
  13: 'stopped',
  14: 'stopped',
  16: 'stopped',
  17: 'stopped',
};

/** By default HiGHS drops entries below 1e-9, which would change the problem. */
const OPTIONS = { output_flag: false, small_matrix_value: 1e-12 };
/** A bound this near a whole number is that number but for rounding. */
const WHOLE = 1e-8;
/** WebAssembly's memory never shrinks, so a runtime that has grown past this is let go. */
const MOST_KEPT_BYTES = 2 ** 28;

const withoutAnswer = (status: HighsOutcome['status']): HighsOutcome => ({ status, bound: -Infinity, iterations: 0 });

let current: Promise<Highs> | undefined;

/** Loads HiGHS on first use, and again after an abort. */
export function loadHighs(): Promise<Highs> {
  return (current ??= import('highs')
    .then(async ({ default: load }) => new Highs(await load()))
    .catch((error: unknown) => {
      current = undefined;
      throw error;
    }));
}

export async function solveWithHighs(program: LinearProgram, settings: HighsSettings): Promise<HighsOutcome> {
  return (await loadHighs()).solve(program, settings);
}

export class Highs {
  private hasAborted = false;

  constructor(private readonly runtime: Runtime) {}

  /** Once it has aborted, as when it runs out of memory, every solve fails; `loadHighs` then gives a new one. */
  solve(program: LinearProgram, settings: HighsSettings): HighsOutcome {
    if (this.hasAborted) return withoutAnswer('failed');
    if (settings.deadline.hasPassed) return withoutAnswer('stopped');
    const thrown: unknown[] = [];
    let outcome = withoutAnswer('failed');
    try {
      outcome = this.runtime.withModel((model) => this.run(model, program, settings, thrown));
    } catch (error) {
      // HiGHS's own errors refuse the data, such as an entry of 1e15. After anything else its heap is in doubt.
      this.hasAborted = !(error instanceof this.runtime.errors.HighsError);
    }
    if (this.hasAborted || this.runtime.memoryBytes > MOST_KEPT_BYTES) current = undefined;
    if (thrown.length > 0) throw thrown[0];
    return outcome;
  }

  private run(model: Model, program: LinearProgram, settings: HighsSettings, thrown: unknown[]): HighsOutcome {
    const { secondsLeft } = settings.deadline;
    const isSearch = program.integer?.includes(1) ?? false;
    model.options.set({ ...OPTIONS, ...(secondsLeft < Infinity && { time_limit: secondsLeft }), ...settings.options });
    model.passModel(dataOf(program, isSearch));
    if (settings.start) model.setSolution({ colValue: settings.start });
    const status = STATUSES[model.run(this.callbacks(isSearch, settings, thrown)).modelStatus] ?? 'failed';

    const info = (name: string): number => Number(model.info.get(name));
    const iterations = Math.max(0, info('simplex_iteration_count'));
    if (status === 'infeasible') return { status, bound: Infinity, iterations };
    if (status === 'failed') return { status, bound: -Infinity, iterations };
    const hasPoint =
      status === 'optimal' || info('primal_solution_status') === this.runtime.constants.solutionStatus.feasible;
    const solution = hasPoint ? model.getSolution() : undefined;
    const found = { status, x: solution?.colValue, bound: -Infinity, iterations };
    if (isSearch) {
      const bound = info('mip_dual_bound');
      // Only a search that has ended may say that there is no point.
      return status === 'unbounded' || !(bound < Infinity) ? found : { ...found, bound };
    }
    if (status !== 'optimal' || !solution) return found;
    return { ...found, bound: model.getObjectiveValue(), duals: { rows: solution.rowDual, cols: solution.colDual } };
  }

  /** An exception must not unwind through HiGHS, so it ends the solve and is kept in `thrown`. */
  private callbacks(isSearch: boolean, settings: HighsSettings, thrown: unknown[]): HighsCallbackMap {
    const { deadline, onIncumbent, onBound } = settings;
    const { mipInterrupt, mipImprovingSolution, simplexInterrupt, ipmInterrupt } = this.runtime.constants.callbackType;
    const guarded = (call: () => boolean | void): boolean => {
      try {
        return thrown.length > 0 || call() === true;
      } catch (error) {
        thrown.push(error);
        return true;
      }
    };
    const watchDeadline = (event: { interrupt(): void }): undefined => {
      if (guarded(() => deadline.hasPassed)) event.interrupt();
    };
    if (!isSearch) return { [simplexInterrupt]: watchDeadline, [ipmInterrupt]: watchDeadline };
    return {
      [mipInterrupt]: (event): undefined => {
        const bound = event.data.mip_dual_bound ?? -Infinity;
        if (guarded(() => onBound?.(bound) === true || deadline.hasPassed)) event.interrupt();
      },
      [mipImprovingSolution]: ({ data }): undefined => {
        guarded(() => onIncumbent?.(data.mip_solution!, data.objective_function_value!));
      },
    };
  }
}

function dataOf({ A, cost, lower, upper, rowLower, rowUpper, integer }: LinearProgram, isSearch: boolean): ModelData {
  const size = { numRows: A.rows, numCols: A.cols };
  return {
    ...size,
    colCost: cost,
    // Given a fraction as an integer's bound, HiGHS's presolve can cut off solutions.
    colLower: lower.map((bound, j) => (integer?.[j] ? Math.ceil(bound - WHOLE) : bound)),
    colUpper: upper.map((bound, j) => (integer?.[j] ? Math.floor(bound + WHOLE) : bound)),
    rowLower,
    rowUpper,
    matrix: { format: 'csr', ...size, starts: A.rowStart, indices: A.column, values: A.values },
    ...(isSearch && { integrality: integer }),
  };
}
