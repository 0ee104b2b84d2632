import { setImmediate as nextTurn } from 'node:timers/promises';

/** The studies that start by themselves: one after the other, so that they take one thread, and each at most once. */
export class StudyQueue<Study> {
  private queued: Study[] = [];
  private readonly begun = new Set<Study>();
  private isAtWork = false;

  constructor(private readonly perform: (study: Study) => Promise<void>) {}

  get waiting(): readonly Study[] {
    return this.queued;
  }

  add(studies: readonly Study[]): void {
    const fresh = studies.filter((study) => !this.begun.has(study));
    for (const study of fresh) this.begun.add(study);
    this.queued.push(...fresh);
    if (fresh.length > 0 && !this.isAtWork) void this.workOff();
  }

  /** For a study that is done, started or cancelled another way. */
  strike(study: Study): void {
    this.begun.add(study);
    this.queued = this.queued.filter((other) => other !== study);
  }

  clear(): void {
    this.queued = [];
  }

  private async workOff(): Promise<void> {
    this.isAtWork = true;
    // The views of the result go first.
    await nextTurn();
    for (let study; (study = this.queued.shift());) {
      // Nobody asked, so nobody is told of a failure. The study stays on offer, and then says why it fails.
      await this.perform(study).catch(() => undefined);
    }
    this.isAtWork = false;
  }
}
