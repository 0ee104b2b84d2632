import { quote } from './source';

/** Gives out names that a format allows, each once. */
export class UniqueNames {
  /** For each name that is given out, the last number that was tried with it. */
  private readonly taken = new Map<string, number>();
  private readonly reserved: ReadonlySet<string>;
  private example: string | undefined;
  private changed = 0;

  /** A name among `wanted` is never made out of another, so one that is legal stays as it is. */
  constructor(
    private readonly legalise: (name: string) => string,
    wanted: Iterable<string> = [],
  ) {
    this.reserved = new Set(wanted);
  }

  /** For a name that the user gave. */
  take(wanted: string): string {
    const name = this.invent(wanted, true);
    if (name === wanted) return name;
    this.changed++;
    this.example ??= `${quote(wanted)} becomes ${quote(name)}`;
    return name;
  }

  /** For something that the format needs and the user has not named. */
  invent(wanted: string, isUsers = false): string {
    const stem = this.legalise(wanted);
    const isFree = (name: string): boolean =>
      !this.taken.has(name) && (!this.reserved.has(name) || (isUsers && name === wanted));
    let name = stem;
    let number = this.taken.get(stem) ?? 1;
    while (!isFree(name)) name = `${stem}_${++number}`;
    if (this.taken.has(stem)) this.taken.set(stem, number);
    this.taken.set(name, 1);
    return name;
  }

  /** `plural` says what is named, such as "rows". */
  note(plural: string): string | undefined {
    if (!this.example) return undefined;
    const more = this.changed > 1 ? `, and ${this.changed - 1} more change` : '';
    return `names of ${plural} that repeat, or that solvers would not read, are changed: ${this.example}${more}`;
  }
}
