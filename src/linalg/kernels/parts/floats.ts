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

/** From the stack that the caller lends. */
export function zeroFloats(length: i32): Floats {
  const address = changetype<usize>(allocate(2 * length));
  memory.fill(address, 0, (<usize>length) << 3);
  return changetype<Floats>(address);
}
