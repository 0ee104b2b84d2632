// Arrays of integers, cut from a stack that the caller lends.

/** An address that can be indexed. It has no length and no bounds checks. */
@unmanaged
export class Ints {
  @inline
  @operator('[]')
  read(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline
  @operator('[]=')
  write(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }

  from(index: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  clear(length: i32): Ints {
    memory.fill(changetype<usize>(this), 0, (<usize>length) << 2);
    return this;
  }

  copyFrom(source: Ints, length: i32): Ints {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (<usize>length) << 2);
    return this;
  }
}

let top: usize = 0;
let limit: usize = 0;

export function useStack(address: usize, length: i32): void {
  top = address;
  limit = address + ((<usize>length) << 2);
}

/** `release(mark())` frees all that was allocated in between. */
export function mark(): usize {
  return top;
}

export function release(earlier: usize): void {
  top = earlier;
}

export function available(): i32 {
  return <i32>((limit - top) >> 2);
}

/** Holds whatever was there before. */
export function allocate(length: i32): Ints {
  if (length > available()) unreachable();
  const array = changetype<Ints>(top);
  top += (<usize>length) << 2;
  return array;
}

export function allocateRecord<Record>(): Record {
  return changetype<Record>(zeros((<i32>offsetof<Record>()) >> 2));
}

export function zeros(length: i32): Ints {
  return allocate(length).clear(length);
}

export function filled(length: i32, value: i32): Ints {
  const array = allocate(length + 3);
  const values = i32x4.splat(value);
  for (let i = 0; i < length; i += 4) v128.store(changetype<usize>(array.from(i)), values);
  return array;
}

export function copyOf(source: Ints, length: i32): Ints {
  return allocate(length).copyFrom(source, length);
}

export function identity(length: i32): Ints {
  const array = allocate(length);
  for (let i = 0; i < length; i++) array[i] = i;
  return array;
}

export function inverse(permutation: Ints, length: i32): Ints {
  const array = allocate(length);
  for (let i = 0; i < length; i++) array[permutation[i]] = i;
  return array;
}

/** `target[k] = values[indices[k]]`. The target may be the indices. */
export function pick(target: Ints, values: Ints, indices: Ints, length: i32): Ints {
  for (let k = 0; k < length; k++) target[k] = values[indices[k]];
  return target;
}

/** Turns the lengths of so many lists, stored one place to the right, into their offsets. Returns the total. */
export function accumulate(start: Ints, lists: i32): i32 {
  let total = 0;
  for (let i = 1; i <= lists; i++) {
    total += start[i];
    start[i] = total;
  }
  return total;
}

/** The indices of `key`, sorted stably by its values, which lie in `[0, keys)`. */
export function sortByKey(key: Ints, length: i32, keys: i32): Ints {
  const sorted = allocate(length);
  const before = mark();
  const next = zeros(keys + 1);
  for (let i = 0; i < length; i++) next[key[i] + 1] += 1;
  accumulate(next, keys);
  for (let i = 0; i < length; i++) sorted[advance(next, key[i])] = i;
  release(before);
  return sorted;
}

/** `cursors[index]++` */
export function advance(cursors: Ints, index: i32): i32 {
  const place = cursors[index];
  cursors[index] = place + 1;
  return place;
}
