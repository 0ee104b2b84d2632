import { allocate } from '../sparse/ints';

/** An address that can be indexed, as `Ints` is. It has no length and no bounds checks. */
@unmanaged
export class Floats {
  @inline
  @operator('[]')
  read(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline
  @operator('[]=')
  write(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  clear(length: i32): Floats {
    memory.fill(changetype<usize>(this), 0, (<usize>length) << 3);
    return this;
  }

  /** The entry at `index` and the next. */
  @inline
  pair(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline
  addToPair(index: i32, amounts: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>index) << 3), f64x2.add(this.pair(index), amounts));
  }
}

/** From the stack that the caller lends. It holds whatever was there before. */
export function allocateFloats(length: i32): Floats {
  return changetype<Floats>((changetype<usize>(allocate(2 * length + 1)) + 7) & ~7);
}

export function zeroFloats(length: i32): Floats {
  return allocateFloats(length).clear(length);
}

export function filledFloats(length: i32, value: f64): Floats {
  const array = allocateFloats(length);
  for (let i = 0; i < length; i++) array[i] = value;
  return array;
}
