import type { Written, WrittenTerm } from '../algebraic/edits';
import { formatNumber } from '../text/numbers';
import { replacement } from '../text/source';
import type { LpDocument } from './document';
import { SumReader, takeHalving } from './expression';
import { Scanner } from './scanner';

/** Reads one row's sum again, for the terms in one variable. */
export class TermFinder extends SumReader {
  readonly terms: WrittenTerm[] = [];
  private readonly name: string;

  constructor({ program, scanner, sumStarts }: LpDocument, row: number, variable: number) {
    super(new Scanner(program.source, scanner.splitting, sumStarts.items[row]));
    this.name = program.variables.name(variable);
    this.readSum();
  }

  /** A new term at the end of the sum. */
  added(value: number): Written {
    const at = this.scanner.previousEnd;
    return { edits: [{ start: at, end: at, text: ` ${signed(value, true)} ${this.name}` }] };
  }

  protected linearTerm(value: number): void {
    const { termStart, numberStart, numberEnd, scanner } = this;
    if (scanner.word !== this.name) return;
    const hasNumber = numberEnd > numberStart;
    const change = (wanted: number): Written => {
      const gap = hasNumber ? '' : ' ';
      const keepsSign = wanted !== 0 && Math.sign(wanted) === Math.sign(value);
      const start = keepsSign ? numberStart : termStart;
      const text = signed(keepsSign ? Math.abs(wanted) : wanted, start < numberStart);
      return { edits: [replacement({ start, end: numberEnd }, text + gap)] };
    };
    const isOnOneLine = !/[\r\n]/.test(scanner.text.slice(termStart, numberStart));
    const start = value < 0 && isOnOneLine ? termStart : numberStart;
    this.terms.push({ at: { start, end: hasNumber ? numberEnd : scanner.end }, value, change });
  }

  protected constant(): void {}

  protected brackets(): void {
    while (!this.scanner.take(']')) this.scanner.advance();
    takeHalving(this.scanner);
  }

  protected endsSum(): boolean {
    return false;
  }
}

function signed(value: number, isOperator: boolean): string {
  return isOperator ? `${value < 0 ? '-' : '+'} ${formatNumber(Math.abs(value))}` : formatNumber(value);
}
