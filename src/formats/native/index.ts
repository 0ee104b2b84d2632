import { parseJson } from '../json';
import { newValue } from '../json/edits';
import type { Model, Note, ReadRequest, Rewrite, TextEdit, TextFile } from '../model';
import { sortEdits, Source } from '../text/source';
import { NativeDocument } from './document';
import { systemOf } from './shape';

export function read({ file, options }: ReadRequest<TextFile>): Model {
  const source = new Source(file);
  const root = parseJson(source);
  if (root.kind === 'object' && !root.get('A') && root.get('variables') && root.get('constraints'))
    throw root.error('this looks like MathOptFormat; give the file the ending .mof.json');
  const notes: Note[] = [];
  const system = systemOf(root, options, (message, about) => notes.push({ message, place: about.place }));

  const values = root.need('b').items();
  const named = root.get('rowNames');
  const declared = [named, root.get('A')].find((list) => list?.kind === 'array')?.items() ?? values;
  const line = Int32Array.from(values, ({ start }) => source.lineAt(start));
  const document = new NativeDocument(source, root, system);
  const rewriteOf = ({ edits, notes = [] }: { edits: TextEdit[]; notes?: Note[] }): Rewrite => ({
    files: [{ path: file.path, edits: sortEdits(edits) }],
    notes,
  });
  return {
    system: { ...system, origins: { stated: system.b, sign: new Int8Array(line.length).fill(1), line } },
    notes,
    rowPlace: (row) => declared[row]?.place,
    valuePlace: (row) => values[row]?.place,
    coefficientPlace: (row, col) => document.entries(row).find((entry) => entry.col === col)?.json.place,
    sensePlace: (row) => document.coneOf(row)?.json.need('type').place,
    conditionPlace: (kind, variable) => document.condition(kind, variable)?.place,
    rewrite: (changed) => rewriteOf({ edits: changed.map(({ row, value }) => newValue(values[row], value)) }),
    edit: (edit) => rewriteOf(document.edit(edit)),
  };
}
