interface Shift {
  /** The lines from `first` up to but not including `end` were edited, and those from `end` on have moved `by`. */
  readonly first: number;
  readonly end: number;
  readonly by: number;
}

/** An edit as an editor reports it, with lines and columns from 1. */
export interface Replacement {
  readonly start: { readonly line: number; readonly column: number };
  readonly end: { readonly line: number; readonly column: number };
  readonly text: string;
  /** Nothing followed the replaced text on its line. */
  readonly endsLine: boolean;
}

/** Follows the lines of a text that is not read again, such as the script that built a model, through its edits. */
export class LineShifts {
  private readonly shifts: Shift[] = [];

  record({ start, end, text, endsLine }: Replacement): void {
    const by = text.split('\n').length - 1 - (end.line - start.line);
    const isWholeLines = start.column === 1 && end.column === 1 && (text === '' || text.endsWith('\n'));
    const opensLineBelow = start.line === end.line && start.column === end.column && endsLine && /^\r?\n/.test(text);
    const first = !isWholeLines && opensLineBelow ? start.line + 1 : start.line;
    this.shifts.push({ first, end: isWholeLines ? end.line : end.line + 1, by });
  }

  /** Where the statement on these lines starts now. Undefined once it has been edited. */
  follow(line: number, lastLine = line): number | undefined {
    for (const { first, end, by } of this.shifts) {
      if (line >= end) [line, lastLine] = [line + by, lastLine + by];
      else if (lastLine >= first) return undefined;
    }
    return line;
  }
}
