import type { Span } from './source';

/** Spans by index, without an object for each. An index that was never set has none. */
export class SpanList {
  /** Each start, then its end plus 1, so that a fresh array's zeros mean "none". */
  private offsets: Int32Array;

  constructor(capacity = 8) {
    this.offsets = new Int32Array(2 * capacity);
  }

  set(index: number, span: Span | undefined): void {
    if (span) this.put(index, span.start, span.end);
    else if (this.has(index)) this.offsets[2 * index + 1] = 0;
  }

  put(index: number, start: number, end: number): void {
    if (2 * index >= this.offsets.length) {
      const larger = new Int32Array(4 * index + 16);
      larger.set(this.offsets);
      this.offsets = larger;
    }
    this.offsets[2 * index] = start;
    this.offsets[2 * index + 1] = end + 1;
  }

  has(index: number): boolean {
    return 2 * index < this.offsets.length && this.offsets[2 * index + 1] > 0;
  }

  get(index: number): Span | undefined {
    return this.has(index) ? { start: this.start(index), end: this.end(index) } : undefined;
  }

  start(index: number): number {
    return this.offsets[2 * index];
  }

  end(index: number): number {
    return this.offsets[2 * index + 1] - 1;
  }
}
