import type { TextEdit } from '../model';
import type { Span } from '../text/source';
import type { CellNumbers } from './cell-numbers';

/** So many cells of a column show how it is aligned. */
const MOST_COMPARED = 1000;

/** Writes numbers into a column. Where spaces line its cells up on the right, it keeps them so as far as there is room. */
export function cellEditor(
  numbers: CellNumbers,
  count: number,
  spanOf: (index: number) => Span,
): (index: number, value: number) => TextEdit {
  const { source } = numbers.cells;
  const { text } = source;
  const cells = Array.from({ length: Math.min(count, MOST_COMPARED) }, (_, index) => spanOf(index));
  const column = (offset: number): number => offset - source.lineStart(source.lineAt(offset));
  const rightAligned =
    cells.some(({ start }) => text[start - 1] === ' ' && text[start - 2] === ' ') &&
    cells.every(({ end }) => column(end) === column(cells[0].end));
  return (index, value) => {
    const { start, end } = spanOf(index);
    const number = numbers.format(value, { start, end });
    if (!rightAligned || text[start - 1] === '"') return { start, end, text: number };
    let from = start;
    while (end - from < number.length && text[from - 1] === ' ' && text[from - 2] === ' ') from--;
    return { start: from, end, text: number.padStart(end - from) };
  };
}
