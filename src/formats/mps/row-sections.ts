import { type Limit, NO_LOWER, NO_UPPER } from '../algebraic/limited';
import { quote } from '../text/source';
import type { Context, LineReader } from './context';
import { addDecimals, type MpsDocument, type RowType } from './document';

const ROW_TYPE = /[NGLE][123]?(?!\S)/iy;

/** Gurobi may put a laziness level after the type, and four numbers after the name of an objective. */
export function rowsReader(context: Context, areConstraints: boolean): LineReader {
  const { cards, program, document, rowNames } = context;
  const { text } = cards.source;
  return () => {
    ROW_TYPE.lastIndex = cards.starts[0];
    if (!ROW_TYPE.test(text))
      throw context.error(`${quote(cards.word(0))} is not a row type; the types are N, G, L and E`, 0);
    const type = text[cards.starts[0]].toUpperCase() as RowType;
    if (cards.count !== 2 && !(type === 'N' && cards.count === 6))
      throw context.error('a line of ROWS has a type and a name, which may hold blanks only in fixed format');
    if (context.findRow(1) >= 0) throw context.error(`the row ${quote(cards.word(1))} is declared twice`, 1);
    const row = program.rows.add(cards.starts[1], cards.ends[1]);
    rowNames.addMissed(row);
    document.rows.declare(row, type, cards.starts[0]);
    if (type !== 'N' && areConstraints) program.constraints.push(row);
  };
}

export function rowValuesReader(context: Context, section: 'RHS' | 'RANGES'): LineReader {
  const { cards, program, document } = context;
  const limits = section === 'RHS' ? document.rows.rhs : document.rows.range;
  return () => {
    if (cards.count < 2 || (cards.count === 2 && context.findRow(1) >= 0 && !context.isNumber(1)))
      throw context.error(`a line of ${section} has a set name, then pairs of a row and a number`);
    const first = cards.count % 2;
    const counts = context.isInFirstSet(section, first === 1 ? 0 : undefined);
    for (let word = first; word < cards.count; word += 2) {
      const row = context.row(word);
      const value = context.limitValue(word + 1);
      if (!counts) continue;
      if (limits.valueAt.has(row)) {
        const message = `${quote(cards.word(word))} is given twice in ${section}; the last value counts, though some solvers keep the first`;
        program.note(`repeated ${section}`, message, cards.span(word));
      }
      limits.set(row, { value, valueAt: cards.span(word + 1) });
    }
  };
}

/** Turns a constraint's type, RHS and range into its limits. A range of 0 makes an equality. */
export function setLimits({ program, rows }: MpsDocument, row: number): void {
  const statedAt = rows.typeAt.get(row);
  const rhs: Limit = { value: rows.rhs.value(row), valueAt: rows.rhs.valueAt.get(row), statedAt };
  const [range, rangeAt] = [rows.range.value(row), rows.range.valueAt.get(row)];
  if (rangeAt ? range === 0 : rows.types[row] === 'E') return program.rows.setLimits(row, rhs, rhs);
  const isLower = rows.anchorOf(row) === 'lower';
  let far = isLower ? NO_UPPER : NO_LOWER;
  if (rangeAt && Number.isFinite(range + rhs.value))
    far = { value: addDecimals(rhs.value, (isLower ? 1 : -1) * Math.abs(range)), valueAt: rangeAt, statedAt };
  program.rows.setLimits(row, isLower ? rhs : far, isLower ? far : rhs);
}
