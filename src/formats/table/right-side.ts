import type { RightSide } from '../right-side';
import { counted, sortEdits, type Source, type Span } from '../text/source';
import { CellNumbers } from './cell-numbers';
import { Cells } from './cells';
import { cellEditor } from './edits';
import { type Layout, layoutOf } from './layout';
import { readRows } from './read';
import { bSpan, type Table } from './rows';
import { takeSample } from './sample';

/** b as one column, with or without a header and an index, or as one row. */
export function tableRightSide(source: Source, decimalComma: boolean): RightSide {
  const sample = takeSample(source, decimalComma);
  const layout = layoutOf(source, sample, true);
  const { roles, top } = layout;
  if (roles.includes('cone') || roles.includes('weight'))
    throw source.error('cones and weights belong in the file of A, not of b', top);
  if (layout.cols > 0) {
    if (sample.rows.at(-1)!.start === layout.dataStart) return readOneRow(source, layout, decimalComma);
    const other =
      layout.separator === ',' && layout.cols === 1
        ? 'if these are decimal commas, write points'
        : 'if it is a system of its own, give it another name';
    throw source.error(
      `this file is read as b, so it must have one column of numbers, not ${counted(layout.cols + 1, 'column')}; ${other}`,
      top,
    );
  }
  const side = columnB(readRows(source, layout, undefined, decimalComma));
  return { ...side, notes: [...layout.notes, ...side.notes] };
}

function readOneRow(source: Source, { separator, dataStart, roles }: Layout, decimalComma: boolean): RightSide {
  const cells = new Cells(source, separator);
  const numbers = new CellNumbers(cells, decimalComma || separator === ';');
  const values: number[] = [];
  const spans: Span[] = [];
  cells.moveTo(dataStart);
  for (const role of roles) {
    if (role !== 'coefficient' && role !== 'b') cells.next();
    else if (!cells.done) {
      values.push(numbers.read());
      spans.push(cells.span);
    }
  }
  numbers.finish();
  return sideOf(source, numbers, values, spans);
}

function sideOf(source: Source, numbers: CellNumbers, values: number[], spans: Span[]): RightSide {
  return {
    source,
    values: new Float64Array(values),
    notes: numbers.notes(),
    sizeAt: spans.at(-1) ?? source.line(1),
    valuePlace: (index) => source.place(spans[index]),
    edits: (changed) => {
      const edit = cellEditor(source, numbers, spans);
      return sortEdits(changed.map(({ row, value }) => edit(row, value)));
    },
  };
}

export function columnB(table: Table): RightSide {
  const spans = table.rows.map((_, index) => bSpan(table, index));
  return sideOf(
    table.source,
    table.numbers,
    table.rows.map(({ b }) => b),
    spans,
  );
}
