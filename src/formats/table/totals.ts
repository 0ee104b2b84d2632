import type { Note } from '../model';
import type { Source } from '../text/source';
import { type Column, columnNote, filledCells, valuesOf } from './columns';
import { HEADINGS } from './vocabulary';

/**
 * Sets aside the columns after the last variable in which a sheet works out each row's left side or slack from a trial
 * solution. `open` are the columns that are variables otherwise.
 */
export function dropTotals(source: Source, open: readonly Column[], isSum: (column: number) => boolean): Note[] {
  const notes: Note[] = [];
  const isHeaded = open.some(({ heading }) => heading);
  const areAllTotals = open.every(({ words }) => HEADINGS.computed.test(words));
  for (let k = open.length - 1; k > 0 && !open[k].role; k--) {
    const column = open[k];
    const isFormula = isSum(column.at) || column.cells.some((cell) => /^=SUM/i.test(cell?.text ?? ''));
    const isNamed = (!areAllTotals && HEADINGS.computed.test(column.words)) || (isHeaded && !column.heading);
    if (!isFormula && !isNamed && !showsAsTotal(column, open.slice(0, k))) {
      const isInDoubt = HEADINGS.likelyComputed.test(column.words) && !HEADINGS.likelyComputed.test(open[k - 1].words);
      return isInDoubt ? [...notes, columnNote(source, column, 'is taken as a variable', 'ignore')] : notes;
    }
    if (!isFormula && entersLikeSlack(column))
      return [...notes, columnNote(source, column, 'holds only 0, 1 and -1, and is taken as a variable', 'ignore')];
    column.role = 'skipped';
    if (filledCells(column).length > 0)
      notes.push(columnNote(source, column, 'is taken as worked out from the variables, and is ignored', 'variable'));
  }
  return notes;
}

/** A slack variable does, and so does a variable that stands for a sum. */
function entersLikeSlack(column: Column): boolean {
  const values = valuesOf(column);
  return values.includes(0) && values.some(Boolean) && values.every((value) => [0, 1, -1].includes(value));
}

/**
 * Where the heading leaves it open, the numbers decide: a total is a combination of the other columns, up to its
 * rounding. Under a heading that suggests nothing it must also be the one column with rounded decimals.
 */
function showsAsTotal(column: Column, others: readonly Column[]): boolean {
  const spareRows = column.cells.length - others.length;
  const isSuggested = HEADINGS.likelyComputed.test(column.words);
  if (spareRows < (isSuggested ? 1 : 2)) return false;
  const decimals = decimalsOf(column);
  const values = valuesOf(column);
  const rounding = 0.5 * 10 ** -decimals * Math.sqrt(values.length);
  const misfit = Math.hypot(...residual(values, others.map(valuesOf)));
  const size = Math.hypot(...values);
  if (isSuggested) return size === 0 || (misfit <= rounding && rounding < 0.2 * size);
  const isRounded = misfit > 1e-12 * size && others.every((other) => decimalsOf(other) < decimals);
  return isRounded && misfit <= rounding && rounding < 0.01 * size;
}

function decimalsOf(column: Column): number {
  return Math.max(0, ...filledCells(column).map(({ text }) => /[.,](\d+)\D*$/.exec(text)?.[1].length ?? 0));
}

/** What is left of `target` beside the span of the `columns`, by Gram-Schmidt. They are a few dozen numbers each. */
function residual(target: readonly number[], columns: readonly number[][]): readonly number[] {
  const basis: number[][] = [];
  const reduced = (vector: readonly number[]): readonly number[] =>
    basis.reduce((rest, unit) => {
      const along = rest.reduce((sum, value, i) => sum + value * unit[i], 0);
      return rest.map((value, i) => value - along * unit[i]);
    }, vector);
  for (const column of columns) {
    const rest = reduced(column);
    const length = Math.hypot(...rest);
    if (length > 1e-12 * Math.hypot(...column)) basis.push(rest.map((value) => value / length));
  }
  return reduced(target);
}
