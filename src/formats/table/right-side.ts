import type { RightSide } from '../right-side';
import { counted, sortEdits, type Source, type Span } from '../text/source';
import { CellNumbers } from './cell-numbers';
import { Cells } from './cells';
import { cellEditor } from './edits';
import { type Layout, layoutOf } from './layout';
import { readRows, type Table } from './read';
import { takeSample } from './sample';

/** b as one column, with or without a header and an index, or as one row. */
export function tableRightSide(source: Source, decimalComma: boolean): RightSide {
  const sample = takeSample(source, decimalComma);
  const layout = layoutOf(source, sample, { holdsB: true, options: {} });
  const { roles, top, isFramed } = layout;
  const cols = layout.variables.length;
  if (isFramed || roles.includes('weight'))
    throw source.error('cones and weights belong in the file of A, not of b', top);
  if (cols > 0) {
    if (sample.rows.at(-1)!.start === layout.dataStart) return readOneRow(source, layout, decimalComma);
    const other =
      layout.separator === ',' && cols === 1
        ? 'if these are decimal commas, write points'
        : 'if it is a system of its own, give it another name';
    throw source.error(
      `this file is read as b, so it must have one column of numbers, not ${counted(cols + 1, 'column')}; ${other}`,
      top,
    );
  }
  const side = columnB(readRows(source, layout, undefined, decimalComma));
  return { ...side, notes: [...layout.notes, ...side.notes] };
}

function readOneRow(source: Source, { separator, dataStart, roles }: Layout, decimalComma: boolean): RightSide {
  const cells = new Cells(source, separator);
  cells.moveTo(dataStart);
  return CellNumbers.reading(cells, decimalComma || separator === ';', (numbers) => {
    const values: number[] = [];
    const spans: Span[] = [];
    for (const role of roles) {
      if (role !== 'coefficient' && role !== 'b') cells.next();
      else if (!cells.done) {
        values.push(numbers.read());
        spans.push(cells.span);
      }
    }
    return sideOf(numbers, new Float64Array(values), (index) => spans[index]);
  });
}

function sideOf(numbers: CellNumbers, values: Float64Array, spanOf: (index: number) => Span): RightSide {
  const { source } = numbers.cells;
  return {
    source,
    values,
    notes: numbers.notes(),
    sizeAt: values.length > 0 ? spanOf(values.length - 1) : source.line(1),
    valuePlace: (index) => source.place(spanOf(index)),
    edits: (changed) => {
      const edit = cellEditor(numbers, values.length, spanOf);
      return sortEdits(changed.map(({ row, value }) => edit(row, value)));
    },
  };
}

export function columnB({ numbers, rows }: Table): RightSide {
  return sideOf(numbers, rows.b.view(), (index) => rows.bSpan(index));
}
