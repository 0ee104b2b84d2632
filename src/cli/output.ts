import { fstatSync, writeSync } from 'node:fs';
import type { WriteStream } from 'node:tty';

/** Standard output or error. Only a terminal gets one of Node's streams, whose loading is a tenth of a short run. */
export class Output {
  /** Set once a write has failed. Later ones are dropped. */
  failure: NodeJS.ErrnoException | undefined;

  constructor(private readonly descriptor: 1 | 2) {}

  get terminal(): WriteStream | undefined {
    if (!fstatSync(this.descriptor).isCharacterDevice()) return undefined;
    const stream = this.descriptor === 1 ? process.stdout : process.stderr;
    return stream.isTTY ? stream : undefined;
  }

  write(content: string | Uint8Array): void {
    const { terminal } = this;
    if (terminal) return void terminal.write(content);
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    for (let written = 0; written < bytes.length && !this.failure;) {
      try {
        written += writeSync(this.descriptor, bytes, written);
      } catch (thrown) {
        const error = thrown as NodeJS.ErrnoException;
        // A pipe that does not block is full, and its reader needs a moment.
        if (error.code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
        else this.failure = error;
      }
    }
  }
}

export const stdout = new Output(1);
export const stderr = new Output(2);
