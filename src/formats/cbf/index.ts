import type { ConeType } from '../../core/cones';
import type { Objective } from '../../core/system';
import { SystemBuilder } from '../builder';
import type { Model, ReadRequest, TextFile } from '../model';
import { Source } from '../text/source';
import { type CbfFile, type ConeKey, type Domain, parseCbf, totalOf } from './parse';
import { rewriteCbf } from './rewrite';

const CONE_TYPES: Record<Exclude<ConeKey, 'F'>, ConeType> = {
  'L+': 'nonneg',
  'L-': 'nonneg',
  'L=': 'zero',
  Q: 'soc',
  QR: 'rsoc',
};

/** The rows are those of CON, less the free ones, then the VAR cones as hard rows. Names carry the file's indices. */
export function read({ file }: ReadRequest<TextFile>): Model {
  const source = new Source(file);
  const cbf = parseCbf(source);
  const builder = new SystemBuilder(source);
  builder.notes.push(...cbf.notes);
  const indexOfRow = addConstraints(builder, cbf);
  addVariableCones(builder, cbf);
  const cols = totalOf(cbf.variables);
  const variableNames = Array.from({ length: cols }, (_, col) => `x${col}`);
  return {
    ...builder.build(cols, { variableNames, objective: objectiveOf(cbf, cols) }),
    rewrite: (values) => rewriteCbf(source, cbf, values, indexOfRow),
  };
}

function addCone(builder: SystemBuilder, { key, from, size }: Domain, prefix: string): void {
  if (key !== 'F')
    builder.addCone(CONE_TYPES[key], size, key[0] === 'Q' ? `${prefix}${from}..${from + size - 1}` : undefined);
}

/** Returns the file's index for each row. */
function addConstraints(builder: SystemBuilder, { constraints, entries, b }: CbfFile): number[] {
  const indexOfRow: number[] = [];
  const rowOfIndex = new Int32Array(totalOf(constraints));
  // `A x + b <= 0` is turned round, and a free row's entries are dropped.
  const factor = new Int8Array(rowOfIndex.length);
  for (const domain of constraints) {
    if (domain.key === 'F') continue;
    addCone(builder, domain, 'con');
    const sign = domain.key === 'L-' ? 1 : -1;
    for (let index = domain.from; index < domain.from + domain.size; index++) {
      const valueAt = b?.ends[index] ? { start: b.starts[index], end: b.ends[index] } : undefined;
      rowOfIndex[index] = builder.addRow({ name: `con${index}`, stated: b?.values[index], sign, at: domain, valueAt });
      factor[index] = -sign;
      indexOfRow.push(index);
    }
  }
  const [row, col, value] = [entries.row.view(), entries.col.view(), entries.value.view()];
  for (let k = 0; k < row.length; k++)
    if (factor[row[k]] !== 0) builder.addEntry(rowOfIndex[row[k]], col[k], factor[row[k]] * value[k]);
  return indexOfRow;
}

function addVariableCones(builder: SystemBuilder, { variables }: CbfFile): void {
  for (const domain of variables) {
    if (domain.key === 'F') continue;
    addCone(builder, domain, 'var');
    const sign = domain.key === 'L-' ? -1 : 1;
    const bound = domain.key[0] === 'L';
    for (let col = domain.from; col < domain.from + domain.size; col++)
      builder.addEntry(builder.addRow({ name: `var${col}`, sign, hard: true, bound, at: domain }), col, sign);
  }
}

function objectiveOf({ sense = 'min', objective, constant }: CbfFile, cols: number): Objective | undefined {
  return objective || constant !== 0 ? { sense, c: objective?.values ?? new Float64Array(cols), constant } : undefined;
}
