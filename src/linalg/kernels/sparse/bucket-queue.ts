import { allocate, allocateRecord, filled, Ints } from './ints';

/**
 * Items `0 .. size` by whole-number keys. Of equal keys, the last one in comes out first.
 * Each key has a ring of links with a head of its own, at `size + key`, so that no operation has a case for the ends.
 */
@unmanaged
export class BucketQueue {
  private size: i32;
  private next: Ints;
  /** -1 for an item that is not queued. */
  private previous: Ints;
  private lowest: i32;
  count: i32;

  static create(size: i32, largestKey: i32): BucketQueue {
    const queue = allocateRecord<BucketQueue>();
    queue.size = size;
    queue.next = allocate(size + largestKey + 1);
    queue.previous = filled(size + largestKey + 1, -1);
    for (let head = size; head <= size + largestKey; head++) queue.next[head] = head;
    return queue;
  }

  @inline
  insert(item: i32, key: i32): void {
    const next = this.next;
    const previous = this.previous;
    const head = this.size + key;
    const following = next[head];
    next[item] = following;
    previous[item] = head;
    previous[following] = item;
    next[head] = item;
    this.lowest = this.count === 0 ? head : min(this.lowest, head);
    this.count++;
  }

  /** Does nothing if the item is not queued. */
  @inline
  remove(item: i32): void {
    const next = this.next;
    const previous = this.previous;
    const before = previous[item];
    if (before < 0) return;
    const after = next[item];
    previous[after] = before;
    next[before] = after;
    previous[item] = -1;
    this.count--;
  }

  /** The items of a key are `first(key)`, then each one `after` the last, for as long as they are below the size. */
  first(key: i32): i32 {
    return this.next[this.size + key];
  }

  after(item: i32): i32 {
    return this.next[item];
  }

  /** Removes and returns an item of the least key. The queue must not be empty. */
  pop(): i32 {
    const next = this.next;
    let head = this.lowest;
    while (next[head] === head) head++;
    this.lowest = head;
    const item = next[head];
    this.remove(item);
    return item;
  }
}
