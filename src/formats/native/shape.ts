import type { Cone, ConeType } from '../../core/cones';
import type { InputError, Place } from '../../core/errors';
import { denseMatrix, fromTriplets, type Matrix } from '../../core/matrix';
import type { Objective, System } from '../../core/system';
import { MAX_ENTRIES, requireDimension, requireEntries } from '../limits';
import type { ReadOptions } from '../model';
import { NumberList } from '../../core/number-list';
import { counted, quote } from '../text/source';
import { coneFault, resolveCones, totalSize } from '../stated-cones';
import { chooseStorage } from '../storage';

export const NATIVE_VERSION = 1;

/** A value in a file or in memory. Each accessor throws an `InputError` that says where, for a value of another kind. */
export interface Value {
  readonly kind: string;
  readonly place: Place | undefined;
  error(message: string): InputError;
  number(): number;
  string(): string;
  boolean(): boolean;
  count(): number;
  numbers(): Float64Array;
  forEach(visit: (item: Value, position: number) => void): void;
  members(): { key: string; value: Value }[];
  get(key: string): Value | undefined;
  need(key: string): Value;
}

export type Warn = (message: string, about: Value) => void;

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
];

/** Checks something shaped like the native file, and makes a system of it. */
export function systemOf(root: Value, options: ReadOptions, warn: Warn): System {
  checkVersion(optional(root, 'version'));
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
  return {
    A,
    b,
    cones: resolveCones(stated, options, rows, (root.get('cones') ?? root.need('b')).place),
    rowNames: field('rowNames', (list) => namesOf(sized(list, 'rowNames', rows, 'row'))),
    variableNames: field('variableNames', (list) => namesOf(sized(list, 'variableNames', cols, 'column'))),
    weights: field('weights', (list) => weightsOf(sized(list, 'weights', rows, 'row'))),
    hard: field('hard', (list) => flagsOf(list, rows)),
    bounds: field('bounds', (list) => flagsOf(list, rows)),
    objective: field('objective', (value) => objectiveOf(value, cols, warn)),
  };
}

/** Null counts as absent, since that is what scripts write for "none". */
function optional(object: Value, key: string): Value | undefined {
  const value = object.get(key);
  return value?.kind === 'null' ? undefined : value;
}

function warnOfOthers(object: Value, known: readonly string[], warn: Warn): void {
  for (const { key, value } of object.members()) {
    if (known.includes(key)) continue;
    const meant = known.find((name) => name.toLowerCase().startsWith(key.toLowerCase().replace('_', '')));
    warn(`the field ${quote(key)} is not known and is ignored${meant ? `; did you mean "${meant}"?` : ''}`, value);
  }
}

function checkVersion(value: Value | undefined): void {
  const version = value?.number();
  if (!value || version === NATIVE_VERSION) return;
  const advice = version! > NATIVE_VERSION ? 'is newer than this conefix; update it' : 'does not exist';
  throw value.error(`version ${version} of the format ${advice}. This conefix reads version ${NATIVE_VERSION}`);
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

function indicesOf(list: Value, count: number, noun: string): Int32Array {
  const indices = new Int32Array(list.count());
  list.forEach((item, k) => {
    const index = item.number();
    if (!Number.isInteger(index) || index < 0 || index >= count)
      throw item.error(`${index} is not a ${noun} index: "A" has ${counted(count, noun)}, and indices start at 0`);
    indices[k] = index;
  });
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
