/** The cones of CBF beyond the linear and second-order ones. Each kind is a word that can stand before "cone". */
import { counted, type Source, type Span } from '../text/source';
import type { Note } from '../model';

const SEMIDEFINITE_SECTIONS = ['PSDVAR', 'PSDCON', 'OBJFCOORD', 'FCOORD', 'HCOORD', 'DCOORD'];

const CONES: readonly [RegExp, string][] = [
  [/^EXP\*?$/, 'exponential'],
  [/POW/, 'power'],
  [/^SVECPSD$/, 'semidefinite'],
  [/^GMEAN/, 'geometric mean'],
  [/^(ONE|INF)NORM$/, 'norm'],
];

export function kindOfSection(keyword: string): string | undefined {
  if (SEMIDEFINITE_SECTIONS.includes(keyword)) return 'semidefinite';
  return keyword === 'POWCONES' || keyword === 'POW*CONES' ? 'power' : undefined;
}

export function kindOfCone(key: string): string | undefined {
  return CONES.find(([pattern]) => pattern.test(key))?.[1];
}

/** Refuses such cones, or counts them as they are left out. */
export class UnsupportedCones {
  private readonly skipped = new Map<string, { count: number; at: Span }>();

  constructor(
    private readonly source: Source,
    private readonly skips: boolean,
  ) {}

  /** `subject` completes "... an exponential cone". `count` is 0 for a section that only holds such cones' data. */
  meet(kind: string, subject: string, at: Span, count: number): void {
    if (!this.skips) {
      const cone = `${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind} cone`;
      const advice = 'only linear and second-order cones are supported, and --skip-unsupported analyses the rest';
      throw this.source.error(`${subject} ${cone}; ${advice}`, at);
    }
    const earlier = this.skipped.get(kind);
    if (count > 0) this.skipped.set(kind, { count: count + (earlier?.count ?? 0), at: earlier?.at ?? at });
  }

  /** For the system's `relaxed`. */
  get relaxed(): string[] {
    return [...this.skipped.keys()].map((kind) => `${kind} cones`);
  }

  get notes(): Note[] {
    return [...this.skipped].map(([kind, { count, at }]) => {
      const cones = counted(count, `${kind} cone is`, `${kind} cones are`);
      return this.source.note(`${cones} left out, so "feasible" speaks of the rest of the model only`, at);
    });
  }
}
