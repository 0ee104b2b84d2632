import { basename } from 'node:path';
import { readRightSide } from '../b-file';
import { namedAsA } from '../files/pairs';
import { requireHeapForRows } from '../limits';
import type { Model, Note, ReadOptions, ReadRequest, TextFile } from '../model';
import { readPrinted } from '../printed';
import { isPrinted } from '../printed/parse';
import { Source } from '../text/source';
import { TableModel } from './model';
import { readTable, type Table } from './read';
import { columnB } from './right-side';
import { type Assembly, assemble } from './system';

export async function read({ file, bFile, options, previous }: ReadRequest<TextFile>): Promise<Model> {
  const source = new Source(file);
  if (isPrinted(file.text)) return readPrinted(source, bFile, options);
  const earlier = previous instanceof TableModel ? previous.assembly : undefined;
  const table = readTable(source, { holdsB: !bFile, options }, earlier?.table);
  if (table.rows.cones) await requireHeapForRows(table.rows.length, { file: file.path });
  return modelOfTable(table, options, bFile, earlier);
}

export function modelOfTable(table: Table, options: ReadOptions, bFile?: TextFile, earlier?: Assembly): TableModel {
  const { source, layout, numbers, rows } = table;
  if (layout.variables.length === 0) throw source.error(noVariables(table), layout.top);
  const decimalComma = numbers.mark ? numbers.mark === ',' : layout.separator === ';';
  const side = bFile ? readRightSide(bFile, rows.length, decimalComma) : columnB(table);
  return new TableModel(assemble(table, earlier), side, options, bFile ? numbers.notes() : missingPartner(table));
}

function noVariables({ source, layout }: Table): string {
  if (layout.isFramed) return 'the table has senses and limits, but no column with the coefficients of a variable';
  const advice = /(^|[._])b\./.test(basename(source.path))
    ? 'the file of A was not found beside it'
    : 'separate them with commas, semicolons, tabs or spaces';
  return `the table has only one column of numbers, and a system needs those of A and then b; ${advice}`;
}

function missingPartner({ source, layout }: Table): Note[] {
  if (layout.hasHeader || !namedAsA(source.path)) return [];
  return [
    source.note(
      'the name says that this is A, but no file of b lies beside it, so the last column is taken as b',
      layout.top,
    ),
  ];
}
