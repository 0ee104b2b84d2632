import { InputError } from '../../core/errors';
import type { System } from '../../core/system';
import type { ReadOptions } from '../model';
import { systemOf } from './shape';
import type { Value } from './value';

/**
 * Checks an object shaped like the native file, and copies it into a system. Lists may be typed arrays, and `A` or `b`
 * an ml-matrix `Matrix`. Throws `InputError`, with the path of the value at fault.
 */
export function systemFromObject(object: unknown, options: ReadOptions = {}): System {
  const warnings: string[] = [];
  const system = systemOf(new PlainValue(object, undefined, 'system'), options, (message) => warnings.push(message));
  return { ...system, warnings };
}

/** Recognised by its methods, so that ml-matrix need not be loaded, and any copy of it will do. */
interface MatrixLike {
  to1DArray(): number[];
  to2DArray(): number[][];
}

function unwrap(value: unknown, key: string | number): unknown {
  const matrix = value as Partial<MatrixLike> | null | undefined;
  if (typeof matrix?.to2DArray !== 'function' || typeof matrix.to1DArray !== 'function') return value;
  return key === 'A' ? matrix.to2DArray() : matrix.to1DArray();
}

class PlainValue implements Value {
  readonly place = undefined;

  constructor(
    private readonly value: unknown,
    private readonly parent: PlainValue | undefined,
    private readonly key: string | number,
  ) {}

  get kind(): string {
    const { value } = this;
    if (value === null || value === undefined) return 'null';
    return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value) ? 'array' : typeof value;
  }

  private get path(): string {
    const { parent, key } = this;
    return typeof key === 'number' ? `${parent?.path}[${key}]` : parent ? `${parent.path}.${key}` : key;
  }

  error(message: string): InputError {
    return new InputError(`${this.path}: ${message}`);
  }

  number(): number {
    const value = this.as<number>('number');
    if (!Number.isFinite(value)) throw this.error(`${value} is not a finite number`);
    return value;
  }

  string(): string {
    return this.as('string');
  }

  boolean(): boolean {
    return this.as('boolean');
  }

  count(): number {
    return this.as<ArrayLike<unknown>>('array').length;
  }

  numbers(): Float64Array {
    const list = this.as<ArrayLike<number>>('array');
    for (let k = 0; k < list.length; k++) if (!Number.isFinite(list[k])) new PlainValue(list[k], this, k).number();
    return new Float64Array(list);
  }

  forEach(visit: (item: Value, position: number) => void): void {
    const list = this.as<ArrayLike<unknown>>('array');
    for (let k = 0; k < list.length; k++) visit(new PlainValue(list[k], this, k), k);
  }

  members(): { key: string; value: Value }[] {
    return Object.entries(this.as<object>('object')).map(([key, value]) => ({
      key,
      value: new PlainValue(value, this, key),
    }));
  }

  get(key: string): Value | undefined {
    const value = this.as<Record<string, unknown>>('object')[key];
    return value === undefined ? undefined : new PlainValue(unwrap(value, key), this, key);
  }

  need(key: string): Value {
    const value = this.get(key);
    if (!value) throw this.error(`"${key}" is missing`);
    return value;
  }

  private as<Type>(kind: string): Type {
    if (this.kind !== kind) throw this.error(`expected a value of type ${kind}, found ${this.kind}`);
    return this.value as Type;
  }
}
