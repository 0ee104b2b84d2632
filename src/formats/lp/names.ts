import type { Program } from '../algebraic/program';
import { NameIndex } from '../text/name-index';
import { quote, type Span } from '../text/source';
import type { Scanner } from './scanner';

const NUMBER = /^[\d.]+(?:e\d+)?/i;

/** The variables by name, and the names that another way of splitting would have read otherwise. */
export class VariableNames {
  readonly index: NameIndex;
  /** Where blanks alone split: the variables whose names hold an operator or begin with a digit. */
  readonly joined: number[] = [];
  /** Where operators split: the variables that have only been seen as the end of a word, as x4 in `2x4`. */
  private readonly attached = new Map<number, Span>();

  constructor(
    private readonly program: Program,
    private readonly scanner: Scanner,
  ) {
    this.index = new NameIndex(scanner.text, program.variables.at);
  }

  /** Whether the token is a variable that has been seen. */
  isKnown(): boolean {
    const { text, start, end } = this.scanner;
    return this.index.find(text, start, end) >= 0;
  }

  /** The variable that the token names, which is declared if it is new. */
  current(isInOrder = false): number {
    const { scanner, attached, index } = this;
    if (!scanner.is('name')) throw scanner.expected('a variable');
    const { start, end } = scanner;
    const known = isInOrder ? index.findInOrder(scanner.text, start, end) : index.find(scanner.text, start, end);
    if (known >= 0) {
      if (attached.size > 0 && !this.isAttached()) attached.delete(known);
      return known;
    }
    const variable = this.declare(start, end);
    if (scanner.isJoined) this.joined.push(variable);
    if (this.isAttached()) attached.set(variable, scanner.span);
    return variable;
  }

  take(isInOrder = false): number {
    const variable = this.current(isInOrder);
    this.scanner.advance();
    return variable;
  }

  /** For a name that is no token of its own. */
  at({ start, end }: Span): number {
    const known = this.index.find(this.scanner.text, start, end);
    return known >= 0 ? known : this.declare(start, end);
  }

  /** For each name that operators would find in this one, whether it is a variable too. */
  partsKnown(variable: number): boolean[] {
    const parts = this.program.variables.name(variable).split(/[-+*^<>=:\\]/);
    return parts
      .flatMap((part) => part.replace(NUMBER, '') || [])
      .map((part) => ![-1, variable].includes(this.index.find(part)));
  }

  noteAttached(): void {
    const { text } = this.scanner;
    for (const { start, end } of this.attached.values()) {
      const from = start - /\S*$/.exec(text.slice(Math.max(0, start - 40), start))![0].length;
      const message = `${quote(text.slice(from, end))} is read as a term in ${quote(text.slice(start, end))}, but Gurobi reads it as one name; blanks around the variable make it the same for all`;
      this.program.note('attached name', message, { start: from, end });
    }
  }

  private declare(start: number, end: number): number {
    const variable = this.program.variables.add(start, end);
    this.index.addMissed(variable);
    return variable;
  }

  /** After a digit, or after a hyphen that follows a name. */
  private isAttached(): boolean {
    const { text, start, previousEnd } = this.scanner;
    return start === previousEnd && /\d$|[\w)\]]-$/.test(text.slice(Math.max(0, start - 2), start));
  }
}
