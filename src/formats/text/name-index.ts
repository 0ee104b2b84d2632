import type { SpanList } from './span-list';

/**
 * Finds names by their characters where they stand in the text. A `Map` would need a string for each mention, which
 * takes most of the time of reading a large file.
 */
export class NameIndex {
  /** Open addressing: a hash, then the name's index plus 1. */
  private slots = new Int32Array(2 * 64);
  private count = 0;
  private lastInOrder = 0;
  private missedSlot = 0;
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
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] > 0; slot = (slot + 2) & mask)
      if (slots[slot] === hash && this.spells(slots[slot + 1] - 1, within, start, end)) return slots[slot + 1] - 1;
    this.missedSlot = slot;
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
    this.slots[this.missedSlot] = this.missedHash;
    this.slots[this.missedSlot + 1] = index + 1;
    if (4 * ++this.count > this.slots.length) this.grow();
  }

  spells(index: number, within: string, start: number, end: number): boolean {
    const { text } = this;
    const from = this.spans.start(index);
    if (this.spans.end(index) - from !== end - start) return false;
    for (let k = end - start - 1; k >= 0; k--)
      if (text.charCodeAt(from + k) !== within.charCodeAt(start + k)) return false;
    return true;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] > 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

/** FNV-1a, with the high bits folded into the low ones that choose the slot. */
function hashOf(text: string, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}
