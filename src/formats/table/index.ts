import { basename } from 'node:path';
import { type Cone, isLinear } from '../../core/cones';
import { denseMatrix, type Matrix } from '../../core/matrix';
import type { Model, Note, ReadRequest, TextFile } from '../model';
import { namedAsA } from '../files/pairs';
import { readRightSide } from '../b-file';
import { quote, Source } from '../text/source';
import { resolveCones } from '../stated-cones';
import { chooseStorage } from '../storage';
import { readTable } from './read';
import { columnB } from './right-side';
import { labelSpan, type Table } from './rows';

interface Reading {
  readonly table: Table;
  /** For each row of the system, its row in the file. */
  readonly order: readonly number[];
  readonly sign: Int8Array;
  readonly A: Matrix;
}

const readings = new WeakMap<Model, Reading>();

export function read({ file, bFile, options, previous }: ReadRequest<TextFile>): Model {
  const source = new Source(file);
  const earlier = previous && readings.get(previous);
  const table = readTable(source, !bFile, earlier?.table);
  const { layout, rows } = table;
  if (layout.cols === 0) throw source.error(noVariables(file.path), layout.top);
  const decimalComma = table.numbers.mark ? table.numbers.mark === ',' : layout.separator === ';';
  const side = bFile ? readRightSide(bFile, rows.length, decimalComma) : columnB(table);

  const { order, cones } = groupCones(table);
  const sign = new Int8Array(order.map((index) => rows[index].cone?.sign ?? 1));
  const unchanged =
    earlier?.table.coefficients === table.coefficients &&
    order.every((index, i) => index === earlier.order[i] && sign[i] === earlier.sign[i]);
  const A = unchanged ? earlier.A : matrixOf(table, order, sign);
  const stated = new Float64Array(order.map((index) => side.values[index]));
  const weights = new Float64Array(order.map((index) => rows[index].weight));
  const model: Model = {
    system: {
      A,
      b: stated.map((value, i) => sign[i] * value + 0),
      cones: resolveCones(cones, options, rows.length, source.place(layout.top)),
      weights: weights.some((weight) => weight !== 1 && weight < Infinity)
        ? weights.map((weight) => (weight < Infinity ? weight : 1))
        : undefined,
      hard: weights.includes(Infinity) ? Uint8Array.from(weights, (weight) => Number(weight === Infinity)) : undefined,
      rowNames: layout.roles.includes('name') ? order.map((index) => rows[index].name) : undefined,
      variableNames: layout.variableNames,
      origins: { stated, sign, line: new Int32Array(order.map((index) => side.valuePlace(index)?.line ?? 0)) },
    },
    notes: [...table.notes, ...side.notes, ...(bFile ? table.numbers.notes() : missingPartner(table))],
    rowPlace: (row) => source.place(labelSpan(table, order[row])),
    valuePlace: (row) => side.valuePlace(order[row]),
    rewrite: (values) => {
      const edits = side.edits(values.map(({ row, value }) => ({ row: order[row], value })));
      return { files: [{ path: side.source.path, edits }], notes: [] };
    },
  };
  readings.set(model, { table, order, sign, A });
  return model;
}

function noVariables(path: string): string {
  const advice = /(^|[._])b\./.test(basename(path))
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

/** Brings the rows of each labelled cone together, at the place of its first row. */
function groupCones(table: Table): { order: number[]; cones?: Cone[] } {
  const { rows, layout, source } = table;
  if (!layout.roles.includes('cone')) return { order: [...rows.keys()] };
  const groups: number[][] = [];
  const labelled = new Map<string, number[]>();
  rows.forEach(({ cone }, index) => {
    const { type, label } = cone!;
    const last = groups.at(-1);
    const group = isLinear(type) ? (last && rows[last[0]].cone!.type === type ? last : undefined) : labelled.get(label);
    if (group && rows[group[0]].cone!.type !== type)
      throw source.error(`the label ${quote(label)} is used for both a soc and an rsoc cone`, labelSpan(table, index));
    if (group) group.push(index);
    else groups.push([index]);
    if (!group && !isLinear(type)) labelled.set(label, groups.at(-1)!);
  });
  const cones = groups.map((group) => {
    const { type, label } = rows[group[0]].cone!;
    if (type === 'rsoc' && group.length < 2)
      throw source.error(
        `the rsoc cone ${quote(label)} has one row, and needs at least two`,
        labelSpan(table, group[0]),
      );
    return label ? { type, size: group.length, name: label } : { type, size: group.length };
  });
  return { order: groups.flat(), cones };
}

function matrixOf({ coefficients, layout: { cols } }: Table, order: readonly number[], sign: Int8Array): Matrix {
  if (order.every((index, i) => index === i && sign[i] === 1))
    return chooseStorage(denseMatrix(order.length, cols, coefficients));
  const A = denseMatrix(order.length, cols);
  order.forEach((index, i) => {
    for (let j = 0; j < cols; j++) A.values[i * cols + j] = sign[i] * coefficients[index * cols + j] + 0;
  });
  return chooseStorage(A);
}
