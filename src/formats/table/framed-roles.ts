import type { Note } from '../model';
import type { Source } from '../text/source';
import {
  bIsVariable,
  type Column,
  columnNote,
  filledCells,
  headedB,
  ignoredNote,
  isLabel,
  isWord,
  labelsEquations,
  lastAsB,
  numbersRows,
  valuesOf,
} from './columns';
import { splitInequality } from './cone-cell';
import type { Frame } from './frame';
import { commonest, filledWidth, isCounting } from './header';
import { dropTotals } from './totals';
import { HEADINGS } from './vocabulary';

/** A header that reaches the limits says how wide the table is; a cell beyond it may be half of "1,000". */
export function framedWidth({ header, data, anchor }: Frame): number {
  const width = commonest(data.map(({ cells }) => cells.length));
  if (!header) return Math.max(width, anchor + 1);
  const hasMore = data.some((row) => filledWidth(row) > anchor + 1);
  return Math.max(header.length, anchor + (hasMore ? 2 : 1));
}

/**
 * Gives each column its role. The limit stands beside the senses, the variables between the names and those two, and
 * what is outside that frame is no variable unless its heading says so.
 */
export class FramedRoles {
  readonly notes: Note[] = [];
  private readonly anchor: Column;
  /** Under our own heading "cone", the columns may come in any order. */
  private readonly isNative: boolean;

  /** `isSum` says whether a workbook's column holds formulas that add up its row. */
  constructor(
    private readonly source: Source,
    private readonly frame: Frame,
    private readonly columns: readonly Column[],
    private readonly isSum: (column: number) => boolean,
  ) {
    this.anchor = columns[frame.anchor];
    this.isNative = this.anchor.words === 'cone';
  }

  assign(holdsB: boolean): Note[] {
    this.markAnchor();
    this.findLabels();
    const statesLimits = this.columns.some(({ role }) => role === 'b' || role === 'inequality' || role === 'lower');
    if (!statesLimits) this.findLimit(holdsB);
    this.findWeights();
    this.dropOutsiders();
    const variables = this.columns.filter(({ role }) => !role || role === 'coefficient');
    // `convert` writes the variables after the cones, and they may have any names.
    if (!(this.isNative && variables[0]?.at > this.anchor.at))
      this.notes.push(...dropTotals(this.source, variables, this.isSum));
    this.checkMirrored(variables);
    for (const column of this.open()) column.role = 'coefficient';
    return this.notes;
  }

  private open(): Column[] {
    return this.columns.filter(({ role }) => !role);
  }

  /** The open columns that may hold a variable or the limit. */
  private numeric(): Column[] {
    return this.open().filter(({ heading }) => !/^weight$/i.test(heading));
  }

  private ignore(column: Column): void {
    column.role = 'skipped';
    if (filledCells(column).length > 0) this.notes.push(ignoredNote(this.source, column));
  }

  private markAnchor(): void {
    const { anchor, columns } = this;
    if (this.frame.isRange) {
      for (const column of [anchor, columns[anchor.at + 1]])
        column.role = HEADINGS.lower.test(column.words) ? 'lower' : 'upper';
    } else {
      const cells = filledCells(anchor);
      anchor.role = 2 * cells.filter(({ text }) => splitInequality(text)).length > cells.length ? 'inequality' : 'cone';
    }
  }

  /** Names, row numbers, remarks and empty columns. */
  private findLabels(): void {
    const { columns, frame } = this;
    const texts: Column[] = [];
    let isLeading = true;
    for (const column of columns) {
      const { heading, words, cells } = column;
      const filled = filledCells(column);
      const isFirst = isLeading && texts.length === 0;
      if (column.role) isLeading &&= column.role !== 'coefficient';
      else if (/^(b|rhs|weight)$/i.test(heading)) isLeading = false;
      else if (filled.length === 0 && !heading) {
        if (isLeading || frame.header || column.at > frame.anchor) column.role = 'blank';
      } else if (isCounting(cells) && isFirst && (HEADINGS.index.test(words) || (frame.header && !heading)))
        column.role = 'skipped';
      else if (this.holdsText(column, isLeading, isFirst)) {
        column.role = 'skipped';
        texts.push(column);
      } else if (
        (numbersRows(column, isLeading) && this.isSpare(column)) ||
        (isFirst && !heading && this.isHeadedAfter(column))
      )
        this.ignore(column);
      else isLeading = false;
    }
    const firstNumeric = this.open().find(({ heading }) => !/^(b|rhs|weight)$/i.test(heading))?.at ?? Infinity;
    const name = columns.some(({ role }) => role === 'name')
      ? undefined
      : (texts.find(({ words }) => words === 'name') ??
        texts.find(({ words }) => HEADINGS.name.test(words)) ??
        texts.find((column) => column.at < firstNumeric && filledCells(column).length === column.cells.length) ??
        texts.find(({ at }) => at < firstNumeric || at < frame.anchor));
    for (const column of texts) {
      if (column !== name) this.ignore(column);
      else {
        column.role = 'name';
        const areNumbers = column.cells.every((cell) => cell?.numeric) && !isCounting(column.cells);
        if (areNumbers && column.words !== 'name')
          this.notes.push(columnNote(this.source, column, 'is taken as the names of the rows', 'variable'));
      }
    }
  }

  /** Whether a variable and a limit are left without this column. */
  private isSpare(column: Column): boolean {
    const others = this.columns.filter((other) => other !== column && other.cells.some((cell) => cell?.numeric));
    return others.length > (this.anchor.role === 'inequality' ? 0 : 1);
  }

  private isHeadedAfter({ at }: Column): boolean {
    return this.columns.slice(at + 1, this.frame.anchor).some(({ heading }) => heading);
  }

  private holdsText(column: Column, isLeading: boolean, isFirst: boolean): boolean {
    const { heading, words, cells } = column;
    const filled = filledCells(column);
    if (/^name$/i.test(heading) || (isLeading && labelsEquations(column))) return true;
    if (HEADINGS.remark.test(words) && !filled.some(({ numeric }) => numeric)) return true;
    if (!isLeading) return 2 * filled.filter(isWord).length > cells.length;
    if (isFirst && HEADINGS.name.test(words))
      return filled.some(isLabel) || (areSerial(column) && this.isSpare(column));
    const labels = filled.filter(isLabel).length;
    return isFirst && !heading && this.frame.header ? labels > 0 : 2 * labels > filled.length;
  }

  private findLimit(holdsB: boolean): void {
    const { source, anchor, notes } = this;
    const numeric = this.numeric();
    // Of two columns b, the one after the senses is the limit.
    const isB = ({ heading }: Column): boolean => /^b$/i.test(heading);
    const endsInB = numeric.some((column) => isB(column) && column.at > anchor.at);
    const eligible = numeric.filter((column) => !(endsInB && isB(column) && column.at < anchor.at));
    const [headed, other] = headedB(source, eligible, holdsB);
    if (!holdsB) return;
    const left = numeric.filter(({ at }) => at < anchor.at);
    const right = numeric.filter(({ at }) => at > anchor.at);
    const after = right.find(({ words }) => !HEADINGS.annotation.test(words) && !/slack|surplus/.test(words));
    const beside = left.length > 0 ? [after, left.at(-1)] : [];
    const named = (pattern: RegExp): Column | undefined =>
      [...beside, ...numeric].find((column) => column && pattern.test(column.words));
    // In "A,B,C,sense,limit" the letters are variables.
    const isLetter =
      headed?.heading.length === 1 &&
      left.includes(headed) &&
      after !== undefined &&
      (HEADINGS.limit.test(after.words) ||
        (headed.heading === 'B' && !this.isNative) ||
        (left.some(({ heading }) => /^a$|^c$/i.test(heading)) && !(this.isNative && right.length > 1)));
    const limit =
      (isLetter ? after : headed) ??
      named(HEADINGS.limit) ??
      beside[0] ??
      named(HEADINGS.likelyLimit) ??
      beside[1] ??
      right.at(-1);
    if (!limit) throw source.error('the table has no column of limits beside its senses', anchor.top);
    limit.role = 'b';
    if (other) notes.push(bIsVariable(source, limit, other));
    else if (isLetter && !HEADINGS.limit.test(limit.words)) notes.push(bIsVariable(source, limit, headed));
    else if (limit !== headed && limit !== beside[0] && limit.heading && !HEADINGS.limit.test(limit.words))
      notes.push(
        limit === numeric.at(-1)
          ? lastAsB(source, limit)
          : columnNote(source, limit, 'is taken as the right-hand side', 'variable'),
      );
  }

  private findWeights(): void {
    const column = this.open().find(({ heading }) => /^weight$/i.test(heading));
    if (!column) return;
    const isInFrame = column.at < this.anchor.at && column.at < (this.limit()?.at ?? Infinity);
    const isInDoubt = isInFrame && !column.cells.some((cell) => /^hard$/i.test(cell?.text ?? ''));
    const hasOthers = this.columns.some(({ role }) => role === 'weight');
    const isVariable = hasOthers || (isInDoubt && !this.isNative);
    column.role = isVariable ? 'coefficient' : 'weight';
    if (!isInDoubt || hasOthers) return;
    this.notes.push(
      isVariable
        ? columnNote(this.source, column, 'stands among the variables, and is taken as one', 'weight')
        : columnNote(this.source, column, 'is taken as the weights of the rows', 'variable'),
    );
  }

  /** In "100, >=, 2, 4" the writer may mean the sense from left to right. */
  private checkMirrored(variables: readonly Column[]): void {
    const { anchor, source } = this;
    if (this.isNative || this.limit()?.at !== anchor.at - 1 || !(variables[0]?.at > anchor.at)) return;
    const message =
      'each row is read as "variables, sense, limit"; if it is meant from left to right, turn the senses round';
    this.notes.push(source.note(message, anchor.top), ...dropTotals(source, variables.toReversed(), this.isSum));
  }

  private limit(): Column | undefined {
    return this.columns.findLast(({ role }) => role === 'b' || role === 'lower' || role === 'upper');
  }

  /** Numbers before the names, and after the limit. */
  private dropOutsiders(): void {
    const open = this.open();
    const end = Math.max(this.anchor.at, this.limit()?.at ?? 0);
    const start = this.columns.findIndex(({ role, at }) => role === 'name' && at < end);
    const inside = this.columns.filter(({ role, at }) => (!role || role === 'coefficient') && at > start && at < end);
    if (inside.length === 0) return;
    const stemOf = ({ heading }: Column): string | undefined => /^(\D+)\d+\D?$/.exec(heading)?.[1];
    const stems = new Set(inside.map(stemOf));
    for (const column of open.filter(({ at }) => at < start || at > end)) {
      const { words } = column;
      const isAbout =
        !words || [HEADINGS.computed, HEADINGS.annotation, HEADINGS.remark].some((kind) => kind.test(words));
      const stem = stemOf(column);
      if (!(stem && stems.has(stem)) && (isAbout || !this.isNative)) this.ignore(column);
      else column.role = 'coefficient';
    }
  }
}

/** Whether the cells are positive numbers that rise, or whole ones that differ, as those of numbered constraints are. */
function areSerial(column: Column): boolean {
  const values = valuesOf(column);
  if (values.length === 1) return column.words.startsWith('constraint');
  const areWhole = values.every((value) => Number.isInteger(value)) && new Set(values).size === values.length;
  return values.every((value, k) => value > 0 && (areWhole || k === 0 || value > values[k - 1]));
}
