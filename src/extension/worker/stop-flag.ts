const STOP_CAUSES = ['user', 'impatience'] as const;
/** `impatience`: nobody asked for the work, and it has had its time. */
export type StopCause = (typeof STOP_CAUSES)[number];

/** Tells a busy worker to wind down. It lies in shared memory, since a worker reads no message while it solves. */
export class StopFlag {
  private readonly cell: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) {
    this.cell = new Int32Array(memory);
  }

  get cause(): StopCause | undefined {
    const value = Atomics.load(this.cell, 0);
    return value === 0 ? undefined : STOP_CAUSES[value - 1];
  }

  raise(cause: StopCause): void {
    Atomics.store(this.cell, 0, STOP_CAUSES.indexOf(cause) + 1);
  }
}
