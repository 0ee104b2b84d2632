import { type Discrete, type DiscreteKind, discreteOf, type Semicontinuous, type SosSet } from '../../core/discrete';
import { quote, type Source, type Span } from '../text/source';
import { SpanList } from '../text/span-list';
import type { Limited } from './limited';

export interface SosMember {
  readonly variable: number;
  /** Members are ordered by it, and then as the file lists them. */
  readonly weight: number;
  readonly at: Span;
}

interface Placed {
  readonly at: Span;
}

/** The discrete conditions of a program, each with its place. */
export class Conditions {
  /** By the program's row. */
  readonly indicators = new Map<number, Placed & { readonly variable: number; readonly value: number }>();
  private readonly integerAt = new SpanList();
  private readonly sets: (Placed & { readonly set: SosSet })[] = [];
  private readonly ranges: (Placed & { readonly range: Semicontinuous })[] = [];

  constructor(
    private readonly source: Source,
    private readonly variables: Limited,
  ) {}

  isInteger(variable: number): boolean {
    return this.integerAt.has(variable);
  }

  addInteger(variable: number, at: Span): void {
    if (!this.isInteger(variable)) this.integerAt.set(variable, at);
  }

  addSos(type: 1 | 2, members: readonly SosMember[], at: Span, name?: string): void {
    const seen = new Set<number>();
    for (const { variable, at: memberAt } of members) {
      if (seen.has(variable))
        throw this.source.error(`${quote(this.variables.name(variable))} is in this SOS set twice`, memberAt);
      seen.add(variable);
    }
    const variables = members.toSorted((a, b) => a.weight - b.weight).map(({ variable }) => variable);
    if (variables.length > 0) this.sets.push({ at, set: { type, variables, ...(name && { name }) } });
  }

  /** The variable is 0 or in the range. Its bounds are left alone. */
  addSemicontinuous(variable: number, lower: number, upper: number, at: Span): void {
    if (lower === -Infinity && upper >= 0) return;
    this.ranges.push({ at, range: { variable, lower, ...(upper < Infinity && { upper }) } });
  }

  /** Takes the variable's bounds for its range, and widens them to take in 0. */
  makeSemicontinuous(variable: number, at: Span): void {
    const [lower, upper] = [this.variables.lower.get(variable), this.variables.upper.get(variable)];
    this.addSemicontinuous(variable, lower.value, upper.value, at);
    if (lower.value > 0) this.variables.lower.set(variable, { ...lower, value: 0 });
    if (upper.value < 0) this.variables.upper.set(variable, { ...upper, value: 0 });
  }

  /** `indicators` are given, since they count the rows of the system. */
  discrete(indicators: Discrete['indicators']): Discrete | undefined {
    const integer: number[] = [];
    for (let j = 0; j < this.variables.count; j++) if (this.isInteger(j)) integer.push(j);
    return discreteOf({
      integer,
      sos: this.sets.map(({ set }) => set),
      indicators,
      semicontinuous: this.ranges.map(({ range }) => range),
    });
  }

  /** `variable` is the condition's first. */
  spanOf(kind: DiscreteKind, variable: number): Span | undefined {
    switch (kind) {
      case 'integer':
        return this.integerAt.get(variable);
      case 'sos':
        return this.sets.find(({ set }) => set.variables[0] === variable)?.at;
      case 'indicator':
        return [...this.indicators.values()].find((one) => one.variable === variable)?.at;
      case 'semicontinuous':
        return this.ranges.find(({ range }) => range.variable === variable)?.at;
    }
  }
}
