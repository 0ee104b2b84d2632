import { createWorkspace, type Kernels, type Workspace } from './wasm';

/** Touching fresh pages would take a third of an analysis, so a workspace of up to this many integers is kept. */
const KEPT_LENGTH = 2 ** 25;
/** Room for the alignment of a few arrays. */
const PADDING = 64;

let kept: Workspace<never, 'space'> | undefined;

/** Short-lived arrays that the kernels can reach. They are not zeroed, and are valid until the next `Scratch`. */
export class Scratch {
  readonly kernels: Kernels;
  private readonly space: Int32Array;
  private used = 0;

  constructor(what: string, length: number) {
    const needed = length + PADDING;
    let workspace = kept;
    if (!workspace || workspace.ints.space.length < needed) {
      workspace = createWorkspace(what, {}, { space: Math.max(needed, Math.min(2 * needed, KEPT_LENGTH)) }, 'kept');
      if (needed <= KEPT_LENGTH) kept = workspace;
    }
    this.kernels = workspace.kernels;
    this.space = workspace.ints.space.subarray(0, needed);
  }

  ints(length: number): Int32Array {
    const from = this.used;
    this.used += length + (length % 2);
    return this.space.subarray(from, from + length);
  }

  floats(length: number): Float64Array {
    return new Float64Array(this.space.buffer, this.ints(2 * length).byteOffset, length);
  }

  /** Copies an array in, and returns its address. */
  put(values: Int32Array): number {
    const copy = this.ints(values.length);
    copy.set(values);
    return copy.byteOffset;
  }

  /** Leaves what remains to the kernels, for their own arrays. */
  lendRest(): void {
    const rest = this.space.subarray(this.used);
    this.kernels.sparseUseStack(rest.byteOffset, rest.length);
  }
}
