import { type Limit, NO_LOWER, NO_UPPER, type Variable, ZERO } from '../algebraic/program';
import { parseNumber } from '../text/numbers';
import { quote } from '../text/source';
import type { Context } from './context';
import { addDecimals, anchorOf, type MpsRow, type RowType } from './document';

/** Takes the current line of a section. */
export type LineReader = () => void;

/** Gurobi may put a laziness level after the type, and four numbers after the name of an objective. */
export function rowsReader(context: Context, areConstraints: boolean): LineReader {
  const { cards, program, document, rowsByName } = context;
  return () => {
    const type = /^([NGLE])[123]?$/.exec(cards.word(0).toUpperCase())?.[1] as RowType | undefined;
    if (!type) throw context.error(`${quote(cards.word(0))} is not a row type; the types are N, G, L and E`, 0);
    if (cards.count !== 2 && !(type === 'N' && cards.count === 6))
      throw context.error('a line of ROWS has a type and a name');
    const name = cards.word(1);
    if (rowsByName.has(name)) throw context.error(`the row ${quote(name)} is declared twice`, 1);
    const row = program.newRow(name, cards.span(1));
    const declared: MpsRow = { row, type, rhs: undefined, range: undefined, lastColumn: -1 };
    rowsByName.set(name, declared);
    document.rows[row.index] = declared;
    if (type !== 'N' && areConstraints) program.constraints.push(row);
  };
}

export function columnsReader(context: Context): LineReader {
  const { cards, program, document } = context;
  let column: Variable | undefined;
  let isInteger = false;

  const readMarker = (): void => {
    const kind = cards.word(cards.count - 1).replace(/['"]/g, '');
    if (/^INT(ORG|END)$/i.test(kind)) isInteger = /ORG/i.test(kind);
    else if (/^SOS(ORG|END)$/i.test(kind)) program.noteRelaxed('each SOS condition', cards.whole);
    else throw context.error(`${quote(kind)} is not a marker; the markers are INTORG and INTEND`, cards.count - 1);
    if (isInteger) program.noteRelaxed('integrality', cards.whole);
  };

  const startColumn = (name: string): Variable => {
    const known = program.variables.length;
    const variable = program.variable(name, cards.starts[0], cards.ends[0]);
    if (variable.index < known) {
      const message = `the column ${quote(name)} goes on after other columns; its entries are joined, and repeats summed`;
      program.note('split column', message, cards.span(0));
    } else if (isInteger) document.unboundedIntegers.add(variable);
    return variable;
  };

  return () => {
    const { count } = cards;
    if (count > 1 && isMarker(context)) return readMarker();
    const continues = column !== undefined && count % 2 === 0 && cards.isFixed && cards.fieldOf(0) === 2;
    if (continues) context.noteBlankName(column!.name);
    else if (count < 3 || count % 2 === 0)
      throw context.error('a line of COLUMNS has a column, then pairs of a row and a number');
    else if (cards.word(0) !== column?.name) column = startColumn(cards.word(0));

    for (let word = count % 2; word < count; word += 2) {
      const declared = context.row(word);
      if (declared.lastColumn === column!.index) {
        const message = `${quote(column!.name)} has two entries in the row ${quote(declared.row.name)}; they are summed, though some solvers keep only one`;
        program.note('repeated entry', message, cards.span(word));
      }
      declared.lastColumn = column!.index;
      program.addTerm(declared.row, column!, context.number(word + 1));
    }
  };
}

function isMarker({ cards, rowsByName }: Context): boolean {
  const word = cards.count - 2;
  const length = cards.ends[word] - cards.starts[word];
  if (length !== 6 && length !== 8) return false;
  return /^(['"]?)MARKER\1$/i.test(cards.word(word)) && !rowsByName.has(cards.word(word));
}

export function rowValuesReader(context: Context, section: 'RHS' | 'RANGES'): LineReader {
  const { cards, program } = context;
  const field = section === 'RHS' ? 'rhs' : 'range';
  return () => {
    if (cards.count < 2 || (cards.count === 2 && context.rowsByName.has(cards.word(1)) && !isNumber(context, 1)))
      throw context.error(`a line of ${section} has a set name, then pairs of a row and a number`);
    const first = cards.count % 2;
    const counts = context.isInFirstSet(section, first === 1 ? 0 : undefined);
    for (let word = first; word < cards.count; word += 2) {
      const declared = context.row(word);
      const limit = context.limit(word + 1);
      if (!counts) continue;
      if (declared[field]) {
        const message = `${quote(declared.row.name)} is given twice in ${section}; the last value counts, though some solvers keep the first`;
        program.note(`repeated ${section}`, message, cards.span(word));
      }
      declared[field] = limit;
    }
  };
}

export function isNumber({ cards }: Context, word: number): boolean {
  return !Number.isNaN(parseNumber(cards.word(word)));
}

/** Turns a constraint's type, RHS and range into its limits. A range of 0 makes an equality. */
export function setLimits(declared: MpsRow): void {
  const { row, type, rhs = ZERO, range } = declared;
  if (range ? range.value === 0 : type === 'E') {
    row.lower = row.upper = rhs;
    return;
  }
  const farEnd = (sign: number, none: Limit): Limit => {
    if (!range || !Number.isFinite(range.value + rhs.value)) return none;
    return { value: addDecimals(rhs.value, sign * Math.abs(range.value)), valueAt: range.valueAt };
  };
  [row.lower, row.upper] = anchorOf(declared) === 'lower' ? [rhs, farEnd(1, NO_UPPER)] : [farEnd(-1, NO_LOWER), rhs];
}
