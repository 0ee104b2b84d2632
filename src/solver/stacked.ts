import type { Space } from '../linalg/space';

/** A vector with an entry for each variable and then for each row. */
export interface Stacked {
  readonly all: Float64Array;
  readonly top: Float64Array;
  readonly bottom: Float64Array;
}

export function stacked(space: Space, { cols, rows }: { cols: number; rows: number }): Stacked {
  const all = space.vector(cols + rows);
  return { all, top: all.subarray(0, cols), bottom: all.subarray(cols) };
}
