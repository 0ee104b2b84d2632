import { InputError } from '../../core/errors';
import { MAX_FILE_BYTES } from '../limits';

/** Collects the pieces of a file that is being written, and stops at the size that could not be read again. */
export class TextOutput {
  private readonly pieces: string[] = [];
  private length = 0;

  constructor(private readonly path: string) {}

  write(text: string): void {
    this.requireRoom(text.length);
    this.length += text.length;
    this.pieces.push(text);
  }

  line(text = ''): void {
    this.write(`${text}\n`);
  }

  requireRoom(characters: number): void {
    if (this.length + characters <= MAX_FILE_BYTES) return;
    const limit = `${MAX_FILE_BYTES / 2 ** 20} MiB`;
    throw new InputError(`in this format the system would take more than the limit of ${limit}`, { file: this.path });
  }

  text(): string {
    return this.pieces.join('');
  }
}
