import type { Cone, ConeType } from '../../core/cones';
import { denseMatrix, fromTriplets, type Matrix } from '../../core/matrix';
import type { Objective, System } from '../../core/system';
import { MAX_ENTRIES, requireDimension, requireEntries } from '../limits';
import type { ReadOptions } from '../model';
import { NumberList } from '../../core/number-list';
import { counted, quote } from '../text/source';
import { coneFault, resolveCones, totalSize } from '../stated-cones';
import { chooseStorage } from '../storage';
import { CONDITION_FIELDS, conditionsOf } from './conditions';
import { indexOf, optional, type Value, type Warn, warnOfOthers } from './value';

/** Version 2 adds the discrete conditions. */
const VERSIONS = [1, 2];

const FIELDS = [
  '$schema',
  'version',
  'A',
  'b',
  'cones',
  'rowNames',
  'variableNames',
  'weights',
  'hard',
  'bounds',
  'objective',
  ...CONDITION_FIELDS,
];

/** Checks something shaped like the native file, and makes a system of it. */
export function systemOf(root: Value, options: ReadOptions, warn: Warn): System {
  const version = optional(root, 'version');
  if (version) checkVersion(version);
  const A = matrixOf(root.need('A'));
  const { rows, cols } = A;
  if (rows === 0) throw root.need('A').error('"A" has no rows');
  const b = sized(root.need('b'), 'b', rows, 'row').numbers();
  warnOfOthers(root, FIELDS, warn);
  const field = <Result>(key: string, convert: (value: Value) => Result): Result | undefined => {
    const value = optional(root, key);
    return value && convert(value);
  };
  const stated = field('cones', (list) => conesOf(list, rows, warn));
  const cones = resolveCones(stated, options, rows, (root.get('cones') ?? root.need('b')).place);
  const discrete = conditionsOf(root, cones, cols, warn);
  if (discrete && version?.number() === 1)
    warn('the discrete conditions count here, but an older conefix ignores them unless "version" is 2', version);
  return {
    A,
    b,
    cones,
    rowNames: field('rowNames', (list) => namesOf(sized(list, 'rowNames', rows, 'row'))),
    variableNames: field('variableNames', (list) => namesOf(sized(list, 'variableNames', cols, 'column'))),
    weights: field('weights', (list) => weightsOf(sized(list, 'weights', rows, 'row'))),
    hard: field('hard', (list) => flagsOf(list, rows)),
    bounds: field('bounds', (list) => flagsOf(list, rows)),
    objective: field('objective', (value) => objectiveOf(value, cols, warn)),
    discrete,
  };
}

function checkVersion(value: Value): void {
  const version = value.number();
  if (VERSIONS.includes(version)) return;
  const advice = version > VERSIONS.at(-1)! ? 'is newer than this conefix; update it' : 'does not exist';
  throw value.error(
    `version ${version} of the format ${advice}. This conefix reads versions ${VERSIONS.join(' and ')}`,
  );
}

function sized(list: Value, key: string, length: number, noun: string): Value {
  const count = list.count();
  if (count === length) return list;
  throw list.error(`"${key}" has ${counted(count, 'entry', 'entries')}, but "A" has ${counted(length, noun)}`);
}

function matrixOf(A: Value): Matrix {
  if (A.kind === 'object') return sparseOf(A);
  const values = new NumberList<Float64Array>(Float64Array);
  const rows = A.count();
  requireDimension('rows', rows, A.place);
  let cols = 0;
  A.forEach((row, i) => {
    const numbers = row.numbers();
    if (i === 0) cols = numbers.length;
    if (numbers.length !== cols)
      throw row.error(`this row of "A" has ${counted(numbers.length, 'entry', 'entries')}, but the first has ${cols}`);
    if (values.length + cols > MAX_ENTRIES) requireEntries(rows * cols, A.place);
    values.append(numbers);
  });
  requireDimension('columns', cols, A.place);
  return chooseStorage(denseMatrix(rows, cols, values.view()));
}

function sparseOf(A: Value): Matrix {
  const shape = A.need('shape');
  if (shape.count() !== 2) throw shape.error('"shape" must be [rows, columns]');
  const [rows, cols] = shape.numbers();
  const { place } = shape;
  requireDimension('rows', rows, place);
  requireDimension('columns', cols, place);
  const values = A.need('value').numbers();
  const [row, col] = (['row', 'col'] as const).map((key) => {
    const indices = indicesOf(A.need(key), key === 'row' ? rows : cols, key === 'row' ? 'row' : 'column');
    if (indices.length === values.length) return indices;
    throw A.need(key).error(
      `"${key}" has ${counted(indices.length, 'entry', 'entries')}, but "value" has ${values.length}`,
    );
  });
  return fromTriplets(rows, cols, row, col, values);
}

function indicesOf(list: Value, count: number, noun: 'row' | 'column'): Int32Array {
  const indices = new Int32Array(list.count());
  list.forEach((item, k) => (indices[k] = indexOf(item, count, noun)));
  return indices;
}

function flagsOf(list: Value, rows: number): Uint8Array {
  const flags = new Uint8Array(rows);
  for (const row of indicesOf(list, rows, 'row')) flags[row] = 1;
  return flags;
}

function namesOf(list: Value): string[] {
  const names: string[] = [];
  list.forEach((item) => names.push(item.kind === 'null' ? '' : item.string()));
  return names;
}

function weightsOf(list: Value): Float64Array {
  list.forEach((item) => {
    if (item.number() <= 0) throw item.error(`a weight must be positive, not ${item.number()}`);
  });
  return list.numbers();
}

function conesOf(list: Value, rows: number, warn: Warn): Cone[] {
  const cones: Cone[] = [];
  list.forEach((item) => {
    const [type, size] = [item.need('type').string() as ConeType, item.need('size').number()];
    const fault = coneFault(type, size);
    if (fault) throw item.error(fault);
    warnOfOthers(item, ['type', 'size', 'name'], warn);
    const name = optional(item, 'name')?.string();
    if (size > 0) cones.push(name ? { type, size, name } : { type, size });
  });
  if (totalSize(cones) === rows) return cones;
  throw list.error(`the sizes of the cones add up to ${totalSize(cones)}, but "A" has ${counted(rows, 'row')}`);
}

function objectiveOf(value: Value, cols: number, warn: Warn): Objective {
  const sense = optional(value, 'sense')?.string() ?? 'min';
  if (sense !== 'min' && sense !== 'max')
    throw value.need('sense').error(`"sense" must be "min" or "max", not ${quote(sense)}`);
  warnOfOthers(value, ['sense', 'c', 'constant', 'quadratic'], warn);
  const c = sized(value.need('c'), 'c', cols, 'column').numbers();
  const constant = optional(value, 'constant')?.number() ?? 0;
  return optional(value, 'quadratic')?.boolean() ? { sense, c, constant, quadratic: true } : { sense, c, constant };
}
