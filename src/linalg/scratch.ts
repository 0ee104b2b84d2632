import type { SparseMatrix } from '../core/matrix';
import { createWorkspace, type Kernels, type Workspace } from './wasm';

/** Touching fresh pages would take a third of an analysis, so a workspace of up to this many integers is kept. */
const KEPT_LENGTH = 2 ** 25;
/** Room for the alignment of a few arrays. */
const PADDING = 64;

/** A workspace that serves one use after another. */
export class KeptMemory {
  private kept: Workspace<never, 'space'> | undefined;

  /** Each larger workspace has fresh pages again, so `leastLength` should do for most models. */
  constructor(private readonly leastLength: number) {}

  /** At least so many integers, which hold whatever was there before. */
  reserve(what: string, length: number): Workspace<never, 'space'> {
    if (this.kept && this.kept.ints.space.length >= length) return this.kept;
    const space = Math.max(length, length > this.leastLength ? KEPT_LENGTH : this.leastLength);
    const workspace = createWorkspace(what, {}, { space }, { isKept: true });
    if (length <= KEPT_LENGTH) this.kept = workspace;
    return workspace;
  }
}

const memory = new KeptMemory(3.5 * 2 ** 20);

/** Short-lived arrays that the kernels can reach. They are not zeroed, and are valid until the next `Scratch`. */
export class Scratch {
  readonly kernels: Kernels;
  private readonly space: Int32Array;
  private used = 0;

  /** `length` counts integers, and a float as two. */
  constructor(what: string, length: number) {
    const needed = length + PADDING;
    const workspace = memory.reserve(what, needed);
    this.kernels = workspace.kernels;
    this.space = workspace.ints.space.subarray(0, needed);
  }

  ints(length: number): Int32Array {
    const from = this.used;
    this.used += length + (length % 2);
    if (this.used > this.space.length)
      throw new RangeError(`No room for ${length} more in ${this.space.length} integers`);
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

  putFloats(values: Float64Array): number {
    const copy = this.floats(values.length);
    copy.set(values);
    return copy.byteOffset;
  }

  putMatrix({ rowStart, column, values }: SparseMatrix): [rowStart: number, column: number, values: number] {
    return [this.put(rowStart), this.put(column), this.putFloats(values)];
  }

  /** Leaves what remains to the kernels, for their own arrays. */
  lendRest(): void {
    const rest = this.space.subarray(this.used);
    this.kernels.sparseUseStack(rest.byteOffset, rest.length);
  }
}
