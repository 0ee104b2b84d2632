import { blocksOf, type ConeType, isLinear } from '../../core/cones';
import { InputError } from '../../core/errors';
import { forEachInRow } from '../../core/matrix';
import { isHard, type System, variableName, weightOf } from '../../core/system';
import type { Note } from '../model';
import { formatNumber } from '../text/numbers';
import { TextOutput } from '../text/text-output';
import { guardName } from './names';

const CONE_WORDS: Readonly<Record<ConeType, string>> = { zero: '=', nonneg: '>=', soc: 'soc', rsoc: 'rsoc' };

interface Column {
  readonly heading: string;
  cell(row: number): string;
}

/** A system that is only `[A | b]` gets no header, so that any program loads it as a matrix. */
export function writeTable(system: System, path: string): { text: string; notes: Note[] } {
  const { A, b, variableNames, objective, bounds, discrete } = system;
  if (A.cols === 0)
    throw new InputError('a table cannot hold a system without variables; convert to .soc.json', { file: path });
  if (discrete && discrete.sos.length + discrete.indicators.length + discrete.semicontinuous.length > 0)
    throw new InputError(
      'a table cannot hold SOS, indicator or semi-continuous conditions; convert to .soc.json, or pass --relax-integers',
      { file: path },
    );
  const out = new TextOutput(path);
  out.requireRoom(2 * A.rows * A.cols);
  const separator = /\.csv(\.gz)?$/i.test(path) ? ',' : '\t';
  const columns = textColumns(system);
  if (columns.length > 0 || variableNames || discrete) {
    const variables = Array.from({ length: A.cols }, (_, col) => quoted(guardName(variableName(system, col), true)));
    out.line([...columns.map(({ heading }) => heading), ...variables, 'b'].join(separator));
  }
  for (let row = 0; row < A.rows; row++) {
    const coefficients = new Array<string>(A.cols).fill('0');
    forEachInRow(A, row, (col, value) => (coefficients[col] = formatNumber(value)));
    out.line([...columns.map(({ cell }) => cell(row)), ...coefficients, formatNumber(b[row])].join(separator));
  }
  if (discrete) {
    const kinds = new Array<string>(A.cols).fill('continuous');
    for (const col of discrete.integer) kinds[col] = 'integer';
    out.line([...columns.map(({ heading }) => (heading === 'name' ? 'type' : '')), ...kinds, ''].join(separator));
  }

  const notes: Note[] = [];
  if (objective) notes.push({ message: 'the table is written with no objective' });
  if (bounds) notes.push({ message: 'a table does not mark bounds, so --relax-bounds will not apply to it' });
  if (system.cones.some(({ type, name }) => name && isLinear(type)))
    notes.push({ message: 'a table has no names for groups of linear rows, so they are left out' });
  return { text: out.text(), notes };
}

function textColumns(system: System): Column[] {
  const { rowNames, cones, weights, hard } = system;
  const columns: Column[] = [];
  if (rowNames) columns.push({ heading: 'name', cell: (row) => quoted(guardName(rowNames.at(row)!)) });
  if (cones.length > 1 || cones[0].type !== 'soc' || cones[0].name) {
    const cells = coneCells(system);
    columns.push({ heading: 'cone', cell: (row) => cells[row] });
  }
  if (weights || hard)
    columns.push({
      heading: 'weight',
      cell: (row) => (isHard(system, row) ? 'hard' : formatNumber(weightOf(system, row))),
    });
  return columns;
}

/** Cones that share a name get a number, since one label would make them one cone. */
function coneCells({ cones, b }: System): string[] {
  const cells = new Array<string>(b.length);
  const taken = new Set<string>();
  for (const { type, from, to, cone } of blocksOf(cones)) {
    let label = cones[cone].name?.trim() || `cone${cone + 1}`;
    while (!isLinear(type) && taken.has(label)) label += `_${cone + 1}`;
    if (!isLinear(type)) taken.add(label);
    cells.fill(isLinear(type) ? CONE_WORDS[type] : quoted(`${CONE_WORDS[type]}:${label}`), from, to);
  }
  return cells;
}

/** Anything that could pass for a separator or a comment goes in quotes. */
function quoted(text: string): string {
  return /[\s",;|#%]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
