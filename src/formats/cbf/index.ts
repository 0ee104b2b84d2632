import type { ConeType } from '../../core/cones';
import { discreteOf } from '../../core/discrete';
import type { Edit } from '../../core/edit';
import type { Objective } from '../../core/system';
import { SystemBuilder } from '../builder';
import type { Model, ReadRequest, Rewrite, TextFile } from '../model';
import { Source } from '../text/source';
import { requireUse } from '../unused';
import { type CbfFile, type ConeKey, type Domain, isLinearKey, parseCbf, totalOf } from './parse';
import { CbfEditor, coefficientSpan, type Origin } from './rewrite';

const CONE_TYPES: Record<Exclude<ConeKey, 'F'>, ConeType> = {
  'L+': 'nonneg',
  'L-': 'nonneg',
  'L=': 'zero',
  Q: 'soc',
  QR: 'rsoc',
};

/** The rows are those of CON, less the free ones, then the VAR cones as hard rows. Names carry the file's indices. */
export function read({ file, options }: ReadRequest<TextFile>): Model {
  const source = new Source(file);
  const cbf = parseCbf(source, options.skipUnsupported ?? false);
  const cols = totalOf(cbf.variables);
  for (const [keyword, what, count] of [
    ['VAR', 'variables', cols],
    ['CON', 'constraints', totalOf(cbf.constraints)],
  ] as const) {
    const at = cbf.sections.get(keyword);
    requireUse(what, count, cbf.entries.length, source.text.length, at && source.place(at));
  }
  const builder = new SystemBuilder(source);
  builder.notes.push(...cbf.notes);
  const indexOfRow: number[] = [];
  addConstraints(builder, cbf, indexOfRow);
  const constraintRows = indexOfRow.length;
  addVariableCones(builder, cbf, indexOfRow);

  const originOf = (row: number): Origin => {
    const [section, index] = [row < constraintRows ? 'CON' : 'VAR', indexOfRow[row]] as const;
    return { section, index, domain: domainAt(section === 'CON' ? cbf.constraints : cbf.variables, index) };
  };
  const rewriteOf = (edits: readonly Edit[]): Rewrite => {
    const editor = new CbfEditor(source, cbf);
    for (const edit of edits) editor.apply(originOf(edit.row), edit);
    return editor.rewrite();
  };
  return {
    ...builder.build(cols, {
      variableNames: Array.from({ length: cols }, (_, col) => `x${col}`),
      objective: objectiveOf(cbf, cols),
      discrete: discreteOf({ integer: [...cbf.integers.keys()].sort((a, b) => a - b) }),
      ...(cbf.relaxed.length > 0 && { relaxed: cbf.relaxed }),
    }),
    coefficientPlace(row, col) {
      const at = row < constraintRows ? coefficientSpan(source, cbf, indexOfRow[row], col) : undefined;
      return at && source.place(at);
    },
    sensePlace(row) {
      const { start, key } = originOf(row).domain;
      return source.place({ start, end: start + key.length });
    },
    conditionPlace(kind, variable) {
      const at = kind === 'integer' ? cbf.integers.get(variable) : undefined;
      return at && source.place(at);
    },
    rewrite: (values) => rewriteOf(values.map((value) => ({ kind: 'rhs', ...value }))),
    edit: (edit) => rewriteOf([edit]),
  };
}

function domainAt(domains: readonly Domain[], index: number): Domain {
  let [low, high] = [0, domains.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (domains[middle].from <= index) low = middle;
    else high = middle;
  }
  return domains[low];
}

function addCone(builder: SystemBuilder, { key, from, size }: Domain, prefix: string): void {
  if (key !== 'F')
    builder.addCone(CONE_TYPES[key], size, isLinearKey(key) ? undefined : `${prefix}${from}..${from + size - 1}`);
}

/** The parts of the domain that count. A constraint with semidefinite variables is left out whole. */
function keptParts(domain: Domain, leftOut: ReadonlySet<number>): Domain[] {
  if (domain.key === 'F') return [];
  if (leftOut.size === 0) return [domain];
  const kept = Array.from({ length: domain.size }, (_, k) => domain.from + k).filter((index) => !leftOut.has(index));
  if (kept.length === domain.size) return [domain];
  return isLinearKey(domain.key) ? kept.map((from) => ({ ...domain, from, size: 1 })) : [];
}

function addConstraints(builder: SystemBuilder, cbf: CbfFile, indexOfRow: number[]): void {
  const { constraints, entries, b } = cbf;
  const rowOfIndex = new Int32Array(totalOf(constraints));
  // `A x + b <= 0` is turned round, and a free row's entries are dropped.
  const factor = new Int8Array(rowOfIndex.length);
  for (const domain of constraints.flatMap((whole) => keptParts(whole, cbf.semidefiniteRows))) {
    addCone(builder, domain, 'con');
    const [sign, termSign] = domain.key === 'L-' ? ([1, -1] as const) : ([-1, 1] as const);
    for (let index = domain.from; index < domain.from + domain.size; index++) {
      const valueAt = b?.ends[index] ? { start: b.starts[index], end: b.ends[index] } : undefined;
      const stated = b?.values[index];
      rowOfIndex[index] = builder.addRow({ name: `con${index}`, stated, sign, termSign, at: domain, valueAt });
      factor[index] = termSign;
      indexOfRow.push(index);
    }
  }
  const [row, col, value] = [entries.row.view(), entries.col.view(), entries.value.view()];
  for (let k = 0; k < row.length; k++)
    if (factor[row[k]] !== 0) builder.addEntry(rowOfIndex[row[k]], col[k], factor[row[k]] * value[k]);
}

function addVariableCones(builder: SystemBuilder, { variables }: CbfFile, indexOfRow: number[]): void {
  for (const domain of variables) {
    if (domain.key === 'F') continue;
    addCone(builder, domain, 'var');
    const sign = domain.key === 'L-' ? -1 : 1;
    const bound = isLinearKey(domain.key);
    for (let col = domain.from; col < domain.from + domain.size; col++) {
      const row = builder.addRow({
        name: `var${col}`,
        sign,
        termSign: bound ? sign : 0,
        hard: true,
        bound,
        at: domain,
      });
      builder.addEntry(row, col, sign);
      indexOfRow.push(col);
    }
  }
}

function objectiveOf(cbf: CbfFile, cols: number): Objective | undefined {
  const { sense = 'min', objective, constant } = cbf;
  if (cbf.hasSemidefiniteObjective || (!objective && constant === 0)) return undefined;
  return { sense, c: objective?.values ?? new Float64Array(cols), constant };
}
