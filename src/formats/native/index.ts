import { parseJson } from '../json';
import type { Model, Note, ReadRequest, TextFile } from '../model';
import { formatNumber } from '../text/numbers';
import { sortEdits, Source } from '../text/source';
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
  return {
    system: { ...system, origins: { stated: system.b, sign: new Int8Array(line.length).fill(1), line } },
    notes,
    rowPlace: (row) => declared[row]?.place,
    valuePlace: (row) => values[row]?.place,
    rewrite: (changed) => {
      const edits = changed.map(({ row, value }) => ({
        start: values[row].start,
        end: values[row].end,
        text: formatNumber(value),
      }));
      return { files: [{ path: file.path, edits: sortEdits(edits) }], notes: [] };
    },
  };
}
