import type { SosMember } from '../algebraic/conditions';
import { CONVERSE } from '../algebraic/solver-habits';
import { parseNumber } from '../text/numbers';
import { quote, type Span } from '../text/source';
import type { Context, LineReader } from './context';

interface OpenSet {
  readonly type: 1 | 2;
  readonly name: string | undefined;
  readonly at: Span;
  readonly members: SosMember[];
}

/**
 * A set begins with `S1 name` or `S1 SOS name priority`. A member is `column weight`, `column:weight` or the column alone,
 * and may follow the name of its set.
 */
export class SosSets {
  private readonly sets: OpenSet[] = [];
  private readonly byName = new Map<string, OpenSet>();

  constructor(private readonly context: Context) {}

  open(type: 1 | 2, nameWord: number): void {
    const { cards } = this.context;
    const name = nameWord < cards.count ? cards.word(nameWord) : undefined;
    const set = { type, name, at: cards.whole, members: [] };
    this.sets.push(set);
    if (name) this.byName.set(name, set);
  }

  addMember(variable: number, weight: number | undefined, at: Span, set = this.sets.at(-1)): void {
    if (!set) throw this.context.error('an SOS set begins with a line that has S1 or S2');
    set.members.push({ variable, weight: weight ?? set.members.length, at });
  }

  readLine(): void {
    const { context } = this;
    const { cards } = context;
    if (this.isHeading())
      return this.open(cards.word(0)[1] === '1' ? 1 : 2, cards.count > 2 && cards.spells(1, 'SOS') ? 2 : 1);
    const namesSet = cards.count > 2 || (cards.count === 2 && !context.isNumber(1));
    const set = namesSet ? this.byName.get(cards.word(0)) : undefined;
    if (namesSet && !set && this.byName.size > 0)
      throw context.error(`the SOS set ${quote(cards.word(0))} is not declared`, 0);
    for (let word = Number(namesSet); word < cards.count; word += 2) this.readMember(word, set);
  }

  finish(): void {
    for (const { type, members, at, name } of this.sets)
      this.context.program.conditions.addSos(type, members, at, name);
  }

  /** A column or a set may be called S1 too. */
  private isHeading(): boolean {
    const { context } = this;
    const { cards } = context;
    if (!/^S[12]$/i.test(cards.word(0))) return false;
    if (cards.count > 2) return !this.byName.has(cards.word(0)) || context.findVariable(1) < 0;
    if (this.sets.length === 0 || context.findVariable(0) < 0) return true;
    return cards.count === 1 ? cards.fieldOf(0) === 0 : !context.isNumber(1);
  }

  private readMember(word: number, set: OpenSet | undefined): void {
    const { context } = this;
    const { cards } = context;
    let weight = word + 1 < cards.count ? context.number(word + 1) : undefined;
    const text = cards.word(word);
    const colon = weight === undefined && context.findVariable(word) < 0 ? text.lastIndexOf(':') : -1;
    if (colon > 0 && !Number.isNaN(parseNumber(text, colon + 1))) {
      weight = parseNumber(text, colon + 1);
      cards.ends[word] = cards.starts[word] + colon;
    }
    this.addMember(context.variable(word), weight, cards.span(word), set);
  }
}

/** CPLEX has OI for "only if", whose row is `dropped`, and FF for "if and only if". */
export function indicatorsReader(context: Context, dropped: Set<number>): LineReader {
  const { cards, program } = context;
  return () => {
    const kind = cards.word(0).toUpperCase();
    const value = cards.count === 4 ? context.number(3) : NaN;
    if (!['IF', 'OI', 'FF'].includes(kind) || (value !== 0 && value !== 1))
      throw context.error('a line of INDICATORS has IF, a row, a column and 0 or 1');
    const row = context.row(1);
    if (program.conditions.indicators.has(row))
      throw context.error(`the row ${quote(cards.word(1))} has two indicators`, 1);
    if (kind !== 'IF') program.leaveOut(CONVERSE.kind, CONVERSE.message, cards.whole);
    if (kind === 'OI') dropped.add(row);
    else program.conditions.indicators.set(row, { variable: context.variable(2), value, at: cards.whole });
  };
}
