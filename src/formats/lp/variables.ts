import { type Limit, NO_LOWER, NO_UPPER } from '../algebraic/limited';
import { quote, type Span } from '../text/source';
import type { LpDocument } from './document';
import { type Comparison, takeClosingLimit, takeLeadingLimit, takeTrailingLimit } from './expression';
import { type Keyword, spelledKeyword } from './keywords';

const ONLY_COMMENTS = /(?:\s|\\[^\r\n]*(?![^\r\n])){0,1000}$/y;

/** Reads the sections that speak of variables: their bounds, and the lists of their kinds. */
export class VariableReader {
  private readonly semicontinuous = new Map<number, { at: Span; threshold?: Limit }>();
  /** Listed under "Integers", which Xpress alone takes for binaries where they have no upper bound. */
  private readonly integers = new Map<number, Span>();

  constructor(private readonly document: LpDocument) {}

  readBound(): void {
    const { scanner, names } = this.document;
    const { start, previousEnd } = scanner;
    const leading = takeLeadingLimit(scanner);
    const variable = names.take(true);
    if (!leading && scanner.is('name') && scanner.word.toLowerCase() === 'free')
      return this.readFree(variable, start, previousEnd);
    const closing = takeClosingLimit(scanner, leading, '<=, >=, = or "free"');
    const statedAt = { start, end: scanner.previousEnd };
    if (leading) this.impose(variable, leading, statedAt);
    if (closing) this.impose(variable, closing, statedAt);
    if (this.document.origin === 'OR-Tools' && !leading && closing!.direction < 0) this.freeBelow(variable, statedAt);
  }

  readList(keyword: Keyword): void {
    const { scanner, program, names, binaries, origin } = this.document;
    const { section } = keyword;
    const isSemi = section === 'semicontinuous' || section === 'semiIntegers';
    while (!scanner.is('end') && !this.endsList()) {
      const { span: at, opensLine } = scanner;
      const known = program.variables.count;
      const variable = names.take(true);
      if (variable >= known && !origin) {
        const doubt = opensLine && scanner.opensLine ? ', not as the name of a section' : '';
        const message = `${quote(program.source.slice(at))} is in no row or bound before this; it is taken as a new variable${doubt}`;
        program.note('new in a list', message, at);
      }
      if (section !== 'semicontinuous') program.conditions.addInteger(variable, at);
      if (section === 'integers') this.integers.set(variable, at);
      if (section === 'binaries') binaries.at.set(binaries.variables.push(variable) - 1, at);
      if (isSemi) this.semicontinuous.set(variable, { at, threshold: this.takeThreshold(at) });
    }
  }

  /** Once all is read, since the sections may come in any order. */
  finish(): void {
    const { program, binaries, statedBounds } = this.document;
    const { variables } = program;
    const { lower, upper } = variables;
    for (const [variable, { at, threshold }] of this.semicontinuous) {
      if (threshold) lower.set(variable, threshold);
      program.conditions.makeSemicontinuous(variable, at);
    }
    this.judgeIntegers();
    binaries.variables.forEach((j) => {
      if (lower.statedAt.has(j) || upper.statedAt.has(j) || lower.value(j) !== 0)
        statedBounds.set(j, { lower: lower.get(j), upper: upper.get(j) });
    });
    binaries.variables.forEach((j, k) => {
      const statedAt = binaries.at.get(k);
      variables.tighten(j, { value: 0, statedAt }, { value: 1, statedAt });
    });
  }

  private impose(variable: number, { value, valueAt, direction }: Comparison, statedAt: Span): void {
    const { lower, upper } = this.document.program.variables;
    const limit = { value, valueAt, statedAt };
    if (direction >= 0) lower.set(variable, limit);
    if (direction <= 0) upper.set(variable, limit);
  }

  /** OR-Tools states every finite lower bound, 0 too. */
  private freeBelow(variable: number, at: Span): void {
    const { program } = this.document;
    if (program.variables.lower.statedAt.has(variable)) return;
    program.variables.lower.set(variable, NO_LOWER);
    const message = `${quote(program.variables.name(variable))} has no lower bound, as OR-Tools means this line; a solver that reads this file gives it 0, so write -inf to be sure`;
    program.note('upper bound alone', message, at);
  }

  /** CBC writes `x <= 4` and then `x Free` for a variable that has an upper bound alone. */
  private readFree(variable: number, start: number, previousEnd: number): void {
    const { scanner, program, origin } = this.document;
    const { lower, upper } = program.variables;
    const at = { start, end: scanner.end };
    const isAsCbcWrites = scanner.word === 'Free' && upper.statedAt.get(variable)?.end === previousEnd;
    const keepsUpper = origin === 'CBC' || isAsCbcWrites;
    scanner.advance();
    if (upper.value(variable) < Infinity && origin !== 'CBC') {
      const outcome = keepsUpper ? 'stays, as CBC means it; other solvers drop it' : 'is dropped; CBC would keep it';
      program.note(
        'bounded and free',
        `${quote(program.variables.name(variable))} is called free after an upper bound, which ${outcome}`,
        at,
      );
    }
    lower.set(variable, NO_LOWER);
    if (!keepsUpper) upper.set(variable, NO_UPPER);
  }

  /** Xpress gives the lower end of a semi-continuous range in the list: `x > 2`. */
  private takeThreshold(nameAt: Span): Limit | undefined {
    const { scanner } = this.document;
    if (!scanner.is('comparison')) return undefined;
    if (scanner.value !== 1) throw scanner.expected('>= and the least value that is not 0');
    const { value, valueAt } = takeTrailingLimit(scanner);
    return { value, valueAt, statedAt: { start: nameAt.start, end: valueAt.end } };
  }

  private judgeIntegers(): void {
    const { program, binaries, origin } = this.document;
    const { lower, upper } = program.variables;
    for (const [variable, at] of this.integers) {
      if (upper.statedAt.has(variable) || lower.value(variable) !== 0) continue;
      if (origin === 'Xpress') binaries.at.set(binaries.variables.push(variable) - 1, at);
      else if (!origin) {
        const message = `the integer ${quote(program.source.slice(at))} has no upper bound here, but under "Integers" Xpress gives it 1; "Generals" means the same to all`;
        program.note('integers', message, at);
      }
    }
  }

  /** In a list of names nothing marks a variable that is spelled like a keyword, but that it is known, and its place. */
  private endsList(): boolean {
    const { scanner, names, indent, origin } = this.document;
    const keyword = spelledKeyword(scanner);
    if (!keyword) return false;
    if (keyword.end !== scanner.end || !names.isKnown()) return true;
    const isLast = keyword.section === 'end' && scanner.match(ONLY_COMMENTS, keyword.end) !== null;
    // PuLP indents its bounds, but not its lists.
    return isLast || (!scanner.isIndented && indent !== '' && origin !== 'PuLP');
  }
}
