import type { Note } from '../model';
import type { Source } from '../text/source';
import {
  bIsVariable,
  type Column,
  columnNote,
  headedB,
  ignoredNote,
  isLabel,
  isWord,
  labelsEquations,
  lastAsB,
  numbersRows,
  type Role,
} from './columns';
import { commonest, isCounting, type Parts } from './header';
import type { SampleCell } from './sample';
import { HEADINGS } from './vocabulary';

const isEmpty = (cell: SampleCell | undefined): boolean => !cell?.text;

/** Separators at the end of every row make no column. */
export function plainWidth({ header, data }: Parts): number {
  if (header) return header.length;
  let width = commonest(data.map(({ cells }) => cells.length));
  while (width > 1 && data.every(({ cells }) => isEmpty(cells[width - 1]))) width--;
  return width;
}

/** Gives each column of a table without senses its role, by its heading or else by its content. */
export function assignPlainRoles(source: Source, { header, data }: Parts, columns: Column[], holdsB: boolean): Note[] {
  const notes: Note[] = [];
  const open = columns.filter(({ role }) => !role);
  const isNamed = columns.some(({ heading, role }) => role === 'name' || (!role && /^name$/i.test(heading)));
  let isLeading = true;
  for (const column of columns) {
    if (!column.role) {
      column.role = header ? roleUnder(column, isLeading) : roleByContent(column, isLeading);
      if (column.role === 'name' && isNamed && !/^name$/i.test(column.heading)) column.role = 'skipped';
      if (column.role === 'skipped' && !isCounting(column.cells)) notes.push(ignoredNote(source, column));
      if (column.role === 'blank' && !header)
        notes.push(source.note('this column is empty, and is ignored', column.top));
    }
    isLeading &&= column.role === 'blank' || column.role === 'skipped';
  }
  const width = columns.length;
  const beyond = data[0].cells[width];
  if (!header && beyond && data.every(({ cells }) => cells.length > width && isEmpty(cells[width])))
    notes.push(source.note('the rows end in a separator; the empty column after it is ignored', beyond));
  const numeric = open.filter(({ role }) => role === 'coefficient');
  if (!columns.some(({ role }) => role === 'b')) notes.push(...placeB(source, columns, numeric, holdsB));
  const weights = open.find(({ role, cells }) => role === 'weight' && cells.every((cell) => cell?.numeric));
  if (weights && weights.at < columns.findIndex(({ role }) => role === 'b'))
    notes.push(columnNote(source, weights, 'is taken as the weights of the rows', 'variable'));
  const last = numeric.findLast(({ role }) => role === 'coefficient');
  if (last && HEADINGS.computed.test(last.words))
    notes.push(columnNote(source, last, 'is taken as a variable', 'ignore'));
  return notes;
}

function roleUnder(column: Column, isLeading: boolean): Role {
  const { cells, words } = column;
  const heading = column.heading.toLowerCase();
  if (heading === 'name' || heading === 'weight') return heading;
  if (heading === 'b' || heading === 'rhs') return 'coefficient';
  if (heading === '' && cells.every(isEmpty)) return 'blank';
  if (isLeading && (heading === '' || heading.startsWith('unnamed: ')))
    return cells.every((cell) => cell?.numeric) ? 'skipped' : 'name';
  if (isLeading && cells.length > 1 && numbersRows(column, true)) return 'skipped';
  if (isLeading && HEADINGS.name.test(words) && (cells.some(isLabel) || (cells.length > 1 && isCounting(cells))))
    return 'name';
  if (roleByContent(column, isLeading) === 'name') return 'name';
  const isRemarks = HEADINGS.remark.test(words)
    ? !cells.some((cell) => cell?.numeric)
    : cells.length > 1 && cells.every(isWord);
  return isRemarks ? 'skipped' : 'coefficient';
}

function roleByContent(column: Column, isLeading: boolean): Role {
  const { cells } = column;
  // One row cannot tell a column of names from a typo.
  if (!isLeading || cells.length < 2) return 'coefficient';
  return cells.every(isEmpty) ? 'blank' : cells.every(isLabel) || labelsEquations(column) ? 'name' : 'coefficient';
}

/** Leaves exactly one column as b, or none where b is in another file. */
function placeB(source: Source, columns: readonly Column[], numeric: readonly Column[], holdsB: boolean): Note[] {
  const [headed, other] = headedB(source, numeric, holdsB);
  if (!holdsB) return [];
  const limits = numeric.filter(({ words }) => HEADINGS.limit.test(words));
  const last = numeric.at(-1);
  // In "A,B,C,limit" the letters are variables.
  const limit = headed && !(/^b$/i.test(headed.heading) && limits[0] === last) ? headed : (limits[0] ?? last);
  if (!limit) throw source.error('the table has no column of numbers', columns[0].top);
  limit.role = 'b';
  const variable = other ?? (headed !== limit ? headed : undefined);
  if (variable) return [bIsVariable(source, limit, variable)];
  if (!limit.heading || limits.includes(limit) || !columns.some(({ role }) => role === 'coefficient')) return [];
  if (!headed) return [lastAsB(source, limit)];
  const isLettered = limit !== last && /^a$/i.test(columns[limit.at - 1]?.heading ?? '');
  return isLettered ? [columnNote(source, limit, 'is taken as the right-hand side', 'variable')] : [];
}
