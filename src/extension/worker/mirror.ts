import { InputError } from '../../core/errors';
import { diskHost } from '../../formats/files/disk';
import type { FileReply, FileRequest } from './protocol';

type Content = string | Uint8Array | undefined;

/** The worker's copies of one model's files. A file that has not changed comes back as the very same value. */
export class Mirror {
  private readonly copies = new Map<string, { stamp: string; content: Content }>();

  constructor(private readonly ask: (request: FileRequest) => Promise<FileReply>) {}

  /** Names the state of the file as it was last read. */
  stampOf(path: string): string | undefined {
    return this.copies.get(path)?.stamp;
  }

  lengthOf(path: string): number {
    return this.copies.get(path)?.content?.length ?? 0;
  }

  async read(path: string): Promise<Content> {
    const copy = this.copies.get(path);
    const reply = await this.ask({ path, stamp: copy?.stamp });
    if (reply.kind === 'same') return copy?.content;
    this.copies.delete(path);
    switch (reply.kind) {
      case 'missing':
        return undefined;
      case 'unreadable':
        throw new InputError(reply.message, { file: path });
      case 'disk':
        return this.keep(path, reply.stamp, await diskHost.read(path));
      case 'content':
        return this.keep(path, reply.stamp, reply.content);
      case 'edits': {
        let text = copy?.content as string;
        for (const edit of reply.edits) text = text.slice(0, edit.start) + edit.text + text.slice(edit.end);
        return text.length === reply.length ? this.keep(path, reply.stamp, text) : this.read(path);
      }
    }
  }

  private keep(path: string, stamp: string, content: Content): Content {
    this.copies.set(path, { stamp, content });
    return content;
  }
}
