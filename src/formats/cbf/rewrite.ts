import type { NewValue, Rewrite, TextEdit } from '../model';
import { formatNumber } from '../text/numbers';
import { counted, insertLines, sortEdits, type Source } from '../text/source';
import { type CbfFile, type Domain, totalOf } from './parse';

/** A VAR cone L+, L- or L= whose bound on one variable moves away from 0. */
interface MovedBound {
  readonly domain: Domain;
  readonly col: number;
  readonly value: number;
}

/** New lines for the sections that can grow. */
interface Additions {
  readonly CON: string[];
  readonly ACOORD: string[];
  readonly BCOORD: string[];
}

/** `indexOfRow` has the file's index for each row of CON; the rows after those are the VAR cones. */
export function rewriteCbf(
  source: Source,
  cbf: CbfFile,
  values: readonly NewValue[],
  indexOfRow: readonly number[],
): Rewrite {
  const edits: TextEdit[] = [];
  const added: Additions = { CON: [], ACOORD: [], BCOORD: [] };
  for (const { row, value } of values.filter(({ row }) => row < indexOfRow.length)) {
    const [index, text] = [indexOfRow[row], formatNumber(value)];
    if (cbf.b?.ends[index]) edits.push({ start: cbf.b.starts[index], end: cbf.b.ends[index], text });
    else added.BCOORD.push(`${index} ${text}`);
  }

  // A VAR cone has no number to change, so a bound that moves becomes a constraint on a free variable.
  const bounds = movedBounds(cbf, values, indexOfRow.length);
  bounds.forEach(({ domain, col, value }, k) => {
    const index = totalOf(cbf.constraints) + k;
    added.CON.push(`${domain.key} 1`);
    added.ACOORD.push(`${index} ${col} 1`);
    added.BCOORD.push(`${index} ${formatNumber(-value)}`);
  });
  const message = `${counted(bounds.length, 'bound')} moved from VAR to CON, since a VAR cone can only bound by 0`;
  const all = sortEdits([...edits, ...freeVariables(source, cbf, bounds), ...additionEdits(source, cbf, added)]);
  return { files: [{ path: source.path, edits: all }], notes: bounds.length > 0 ? [{ message }] : [] };
}

function movedBounds({ variables }: CbfFile, values: readonly NewValue[], firstRow: number): MovedBound[] {
  const valueOf = new Map(values.map(({ row, value }) => [row, value]));
  const bounds: MovedBound[] = [];
  let row = firstRow;
  for (const domain of variables.filter(({ key }) => key !== 'F')) {
    for (let col = domain.from; col < domain.from + domain.size; col++) {
      const value = valueOf.get(row++);
      if (value !== undefined) bounds.push({ domain, col, value });
    }
  }
  return bounds;
}

/** Splits the lines of VAR around the variables that become free. */
function freeVariables(source: Source, cbf: CbfFile, bounds: readonly MovedBound[]): TextEdit[] {
  if (bounds.length === 0) return [];
  const freed = new Set(bounds.map(({ col }) => col));
  let lineCount = cbf.variables.length;
  const edits = [...new Set(bounds.map(({ domain }) => domain))].map(({ key, from, size, start, end }) => {
    const lines: string[] = [];
    for (let col = from, runStart = from; col < from + size; col++) {
      if (col + 1 < from + size && freed.has(col + 1) === freed.has(col)) continue;
      lines.push(`${freed.has(col) ? 'F' : key} ${col + 1 - runStart}`);
      runStart = col + 1;
    }
    lineCount += lines.length - 1;
    return { start, end, text: lines.join(source.newline) };
  });
  return [replaceCounts(source, cbf.sections.get('VAR')!.start, `${totalOf(cbf.variables)} ${lineCount}`), ...edits];
}

/** A section that is missing is added where the specification's order puts it. */
function additionEdits(source: Source, cbf: CbfFile, added: Additions): TextEdit[] {
  const { sections, constraints, entries, b } = cbf;
  const endOfLast = (...keywords: string[]): number => Math.max(...keywords.map((key) => sections.get(key)?.end ?? 0));
  const grow = (keyword: keyof Additions, counts: string, otherwiseAfter: number): TextEdit[] => {
    const [section, lines] = [sections.get(keyword), added[keyword]];
    if (lines.length === 0) return [];
    if (!section) return [insertLines(source, otherwiseAfter, ['', keyword, counts, ...lines])];
    return [replaceCounts(source, section.start, counts), insertLines(source, section.end, lines)];
  };
  const newRows = added.CON.length;
  return [
    ...grow(
      'CON',
      `${totalOf(constraints) + newRows} ${constraints.length + newRows}`,
      endOfLast('VAR', 'INT', 'PSDCON'),
    ),
    ...grow(
      'ACOORD',
      String(entries.length + newRows),
      endOfLast('VAR', 'INT', 'PSDCON', 'CON', 'OBJACOORD', 'OBJBCOORD', 'FCOORD'),
    ),
    ...grow('BCOORD', String((b?.count ?? 0) + added.BCOORD.length), cbf.end),
  ];
}

/** Replaces the numbers of a section's first line, and keeps what follows them. */
function replaceCounts(source: Source, start: number, text: string): TextEdit {
  const line = source.slice({ start, end: source.lineEnd(source.lineAt(start)) });
  return { start, end: start + line.split('#')[0].trimEnd().length, text };
}
