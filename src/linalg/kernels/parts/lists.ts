// The arrays that a pass takes (src/linalg/passes.ts). Each is a copy, with its length stored just before it; an array
// that the caller leaves out is empty. The alias in a pass's signature says what goes back to the caller.
import { Ints } from '../sparse/ints';
import { Floats } from './floats';

@unmanaged
export class Reals extends Floats {
  get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }
}

@unmanaged
export class Indices extends Ints {
  get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }
}

@unmanaged
export class Flags {
  get length(): i32 {
    return load<i32>(changetype<usize>(this) - 4);
  }

  @inline
  @operator('[]')
  read(index: i32): i32 {
    return load<u8>(changetype<usize>(this) + <usize>index);
  }

  @inline
  @operator('[]=')
  write(index: i32, value: i32): void {
    store<u8>(changetype<usize>(this) + <usize>index, value);
  }
}

/** These start as zeros, and are copied out. */
export type NewReals = Reals;
export type NewIndices = Indices;
export type NewFlags = Flags;
/** It is copied both in and out. */
export type ChangedReals = Reals;
/** These may be left out. */
export type OptionalReals = Reals;
export type OptionalFlags = Flags;

export function isHard(hard: OptionalFlags, row: i32): bool {
  return hard.length > 0 && hard[row] === 1;
}

export function weightOf(weights: OptionalReals, row: i32): f64 {
  return weights.length > 0 ? weights[row] : 1;
}
