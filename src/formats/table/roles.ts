import type { Note } from '../model';
import { quote, type Source } from '../text/source';
import { parseConeCell } from './cone-cell';
import { commonest, isCounting, type Parts } from './header';
import type { SampleCell, SampleRow } from './sample';

/** A `skipped` column holds row numbers or remarks; a `blank` one must stay empty. */
export type Role = 'coefficient' | 'b' | 'name' | 'weight' | 'cone' | 'skipped' | 'blank';

/** One column of the sample; a cell is undefined where a row is too short. */
type Column = readonly (SampleCell | undefined)[];

const INDEX_HEADING = /^(index|id|row|no\.?|#)$/;
const REMARK_HEADING = /^(note|comment|remark|description|unit)s?$/;

const isEmpty = (cell: SampleCell | undefined): boolean => !cell?.text;
/** Not a number with a unit or a typo, such as "5 kg". */
const isWord = (cell: SampleCell | undefined): boolean =>
  !!cell && !cell.numeric && /\p{L}/u.test(cell.text) && !/^[-+−$€£]?[\d.]/.test(cell.text);

/** What each column holds, by its heading or else by its content. With `holdsB` false, b is in another file. */
export function rolesOf(source: Source, parts: Parts, holdsB: boolean): { roles: Role[]; notes: Note[] } {
  const { header, data } = parts;
  const roles: Role[] = [];
  const notes: Note[] = [];
  const width = header?.length ?? widthOf(data);
  const headedName = header?.some((cell) => cell?.text.toLowerCase() === 'name');
  for (let at = 0, leading = true; at < width; at++) {
    const column = data.map((row) => row.cells[at]);
    const word = header?.[at]?.text.toLowerCase() ?? '';
    let role: Role = header ? roleUnder(word, column, leading) : roleByContent(column, leading);
    if (role === 'name' && word !== 'name' && headedName) role = 'skipped';
    const top = header?.[at] ?? column[0] ?? data[0];
    if ((role === 'name' || role === 'weight' || role === 'cone') && roles.includes(role))
      throw source.error(`the table has two columns for the ${role}`, top);
    if (role === 'skipped' && !isCounting(column))
      notes.push(
        source.note(
          `${word ? `the column ${quote(source.slice(top))}` : 'this column'} is not taken as a variable, and is ignored`,
          top,
        ),
      );
    if (role === 'blank' && !header) notes.push(source.note('this column is empty, and is ignored', top));
    leading &&= role === 'blank' || role === 'skipped';
    roles.push(role);
  }
  const beyond = data[0].cells[width];
  if (!header && beyond && data.every(({ cells }) => cells.length > width && isEmpty(cells[width])))
    notes.push(source.note('the rows end in a separator; the empty column after it is ignored', beyond));
  return { roles, notes: [...notes, ...placeB(source, roles, parts, holdsB)] };
}

/** Separators at the end of every row make no column. */
function widthOf(data: readonly SampleRow[]): number {
  let width = commonest(data.map(({ cells }) => cells.length));
  while (width > 1 && data.every(({ cells }) => isEmpty(cells[width - 1]))) width--;
  return width;
}

function roleUnder(heading: string, column: Column, leading: boolean): Role {
  if (heading === 'name' || heading === 'weight' || heading === 'cone') return heading;
  if (heading === 'b' || heading === 'rhs') return 'b';
  if (heading === '' && column.every(isEmpty)) return 'blank';
  if (leading && (heading === '' || heading.startsWith('unnamed: ')))
    return column.every((cell) => cell?.numeric) ? 'skipped' : 'name';
  if (leading && INDEX_HEADING.test(heading) && column.length > 1 && isCounting(column)) return 'skipped';
  const role = roleByContent(column, leading);
  if (role === 'name' || role === 'cone') return role;
  const remarks = REMARK_HEADING.test(heading)
    ? !column.some((cell) => cell?.numeric)
    : column.length > 1 && column.every(isWord);
  return remarks ? 'skipped' : 'coefficient';
}

function roleByContent(column: Column, leading: boolean): Role {
  if (column.every((cell) => cell && parseConeCell(cell.text))) return 'cone';
  // One row cannot tell a column of names from a typo.
  if (!leading || column.length < 2) return 'coefficient';
  return column.every(isEmpty) ? 'blank' : column.every(isWord) ? 'name' : 'coefficient';
}

/** Leaves exactly one column as b, or none where b is in another file. */
function placeB(source: Source, roles: Role[], { header = [], data }: Parts, holdsB: boolean): Note[] {
  const headings = header.filter((_, at) => roles[at] === 'b') as SampleCell[];
  // "rhs" goes before "b", which is a likely name for a variable.
  const [heading, other] = headings.toSorted((one, two) => two.text.length - one.text.length);
  if (heading && !holdsB) {
    const readings = "rename the column if it is a variable, or leave b's file out";
    throw source.error(
      `the column ${quote(heading.text)} means b, but b is in a file of its own; ${readings}`,
      heading,
    );
  }
  if (other) {
    if (other.text.length === heading.text.length || headings.length > 2)
      throw source.error(`two columns can be b, ${quote(heading.text)} and ${quote(other.text)}; rename one`, other);
    roles[header.indexOf(other)] = 'coefficient';
    return [
      source.note(
        `the column ${quote(heading.text)} is the right-hand side, and ${quote(other.text)} a variable`,
        other,
      ),
    ];
  }
  if (heading || !holdsB) return [];
  const last = roles.lastIndexOf('coefficient');
  if (last < 0) throw source.error('the table has no column of numbers', data[0]);
  roles[last] = 'b';
  const taken = header[last];
  if (!taken || !roles.includes('coefficient')) return [];
  return [source.note(`no column is named b or rhs, so the last one, ${quote(taken.text)}, is taken as b`, taken)];
}
