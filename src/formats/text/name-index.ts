import { NumberList } from '../../core/number-list';
import type { SpanList } from './span-list';

/** The bits of a slot that hold an index plus 1, which is enough for `MAX_DIMENSION`. The others are those of the hash. */
const INDEX_BITS = 2 ** 24 - 1;
/** From one slot to the next that is tried. It leaps over a run of names that differ only in their last digit. */
const STRIDE = 11;

/**
 * Finds names by their characters where they stand in the text. A `Map` would need a string for each mention, which
 * takes most of the time of reading a large file.
 */
export class NameIndex {
  /** Open addressing. A look-up costs a miss of the cache, so the table is kept small. */
  private slots = new Int32Array(64);
  /** The hash and the index of each name, from which a larger table is filled. */
  private readonly entries = new NumberList<Int32Array>(Int32Array);
  private lastInOrder = 0;
  private missedHash = 0;

  /** `spans` says where each name stands in `text`. */
  constructor(
    private readonly text: string,
    private readonly spans: SpanList,
  ) {}

  /** The index of the name that this stretch of any string spells, or -1. */
  find(within: string, start = 0, end = within.length): number {
    const { slots } = this;
    const hash = hashOf(within, start, end);
    const mask = slots.length - 1;
    for (let slot = hash & mask; slots[slot] !== 0; slot = (slot + STRIDE) & mask) {
      const index = (slots[slot] & INDEX_BITS) - 1;
      if (((slots[slot] ^ hash) & ~INDEX_BITS) === 0 && this.spells(index, within, start, end)) return index;
    }
    this.missedHash = hash;
    return -1;
  }

  /** As `find`, where names mostly come in the order of their indices, as bounds do. It spares a miss of the cache. */
  findInOrder(within: string, start: number, end: number): number {
    for (let index = this.lastInOrder; index <= this.lastInOrder + 1 && this.spans.has(index); index++)
      if (this.spells(index, within, start, end)) return (this.lastInOrder = index);
    const found = this.find(within, start, end);
    this.lastInOrder = Math.max(0, found);
    return found;
  }

  /** Gives an index to the name that `find` has just missed. */
  addMissed(index: number): void {
    const { entries } = this;
    entries.push(this.missedHash);
    entries.push(index);
    // Beyond three quarters full, the runs of taken slots grow long.
    if (entries.length / 2 <= 0.75 * this.slots.length) return this.place(this.missedHash, index);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let k = 0; k < entries.length; k += 2) this.place(entries.items[k], entries.items[k + 1]);
  }

  spells(index: number, within: string, start: number, end: number): boolean {
    const { text } = this;
    const from = this.spans.start(index);
    if (this.spans.end(index) - from !== end - start) return false;
    for (let k = end - start - 1; k >= 0; k--)
      if (text.charCodeAt(from + k) !== within.charCodeAt(start + k)) return false;
    return true;
  }

  private place(hash: number, index: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    while (slots[slot] !== 0) slot = (slot + STRIDE) & mask;
    slots[slot] = (hash & ~INDEX_BITS) | (index + 1);
  }
}

/**
 * FNV-1a, with the high bits folded into the low ones that choose the slot. A digit at or next to the end is only added,
 * so that `x(41)` and `x(42)` lie side by side, and one miss of the cache serves ten names.
 */
function hashOf(text: string, start: number, end: number): number {
  if (end - start < 2) return end > start ? text.charCodeAt(start) : 0;
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end - 2; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  const before = text.charCodeAt(end - 2);
  const last = text.charCodeAt(end - 1);
  const endsInDigit = (last - 48) >>> 0 <= 9;
  hash = Math.imul(hash ^ (endsInDigit ? before : last), 0x01000193);
  return ((hash ^ (hash >>> 15)) + (endsInDigit ? last : before)) | 0;
}
