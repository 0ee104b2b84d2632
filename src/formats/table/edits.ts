import type { TextEdit } from '../model';
import type { CellNumbers } from './cell-numbers';
import type { Source, Span } from '../text/source';

/** Makes the edit for one of `cells`. Where spaces line those up on the right, it keeps them so as far as there is room. */
export function cellEditor(
  source: Source,
  numbers: CellNumbers,
  cells: readonly Span[],
): (index: number, value: number) => TextEdit {
  const { text } = source;
  const column = (offset: number): number => offset - source.lineStart(source.lineAt(offset));
  const rightAligned =
    cells.some(({ start }) => text[start - 1] === ' ' && text[start - 2] === ' ') &&
    cells.every(({ end }) => column(end) === column(cells[0].end));
  return (index, value) => {
    const { start, end } = cells[index];
    const number = numbers.format(value, cells[index]);
    if (!rightAligned || text[start - 1] === '"') return { start, end, text: number };
    let from = start;
    while (end - from < number.length && text[from - 1] === ' ' && text[from - 2] === ' ') from--;
    return { start: from, end, text: number.padStart(end - from) };
  };
}
