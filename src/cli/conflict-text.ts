import { conflictSentence } from '../analysis/panel/argument';
import { conflictRemarks, explanationSummary } from '../analysis/panel/words';
import type { Conflict, Explanation, Member } from '../core/result';
import { withMemberLines } from '../formats';
import type { Input } from './files';
import { colourOf, memberLines, readingLines, section, solvesLine } from './result-text';
import { print, printHeadline } from './terminal';

const MOST_MEMBERS = 50;

/** Prints each conflict as it is found, since the search for more may take far longer than the first did. */
export class ConflictPrinter {
  private printed = 0;

  constructor(
    private readonly input: Input,
    private readonly all: boolean,
  ) {}

  /** The others are held back: they end up last in the list, and a conflict must keep its number. */
  printIrreducible({ conflicts }: Explanation): void {
    this.printNew(conflicts.filter(({ irreducible }) => irreducible));
  }

  finish(explanation: Explanation): void {
    this.printNew(explanation.conflicts);
    if (this.printed > 0) print(['', explanationSummary(explanation)]);
    else this.begin(explanationSummary(explanation), colourOf(explanation));
    print([solvesLine(explanation)]);
  }

  private begin(...headline: Parameters<typeof printHeadline>): void {
    printHeadline(...headline);
    print(readingLines(this.input.model));
  }

  private printNew(conflicts: readonly Conflict[]): void {
    for (const conflict of conflicts.slice(this.printed)) {
      if (this.printed++ === 0) this.begin('Infeasible: some constraints cannot hold together', 'red');
      print(['', ...this.linesOf(conflict)]);
    }
  }

  private linesOf(conflict: Conflict): string[] {
    const { input, all } = this;
    const { system, model } = input;
    const members = withMemberLines(model, conflict.members);
    // Where the list is cut, bounds and whole numbers go first, and then the constraints that matter least.
    const isConstraint = ({ rows }: Member): number => Number(rows.length > 0 && !system.bounds?.[rows[0]]);
    if (!all && members.length > MOST_MEMBERS)
      members.sort((a, b) => isConstraint(b) - isConstraint(a) || b.share - a.share);
    const title = `Conflict ${this.printed}: ${conflictSentence(system, conflict)}`;
    return [
      ...section(title, members, all ? Infinity : MOST_MEMBERS, (shown) => memberLines(input, shown)),
      conflict.irreducible
        ? 'Irreducible: without any one of them, the others can hold.'
        : 'Not proven irreducible: some of them may not be needed.',
      ...conflictRemarks(system, conflict),
    ];
  }
}
