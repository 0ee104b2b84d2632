import type { ConeType } from '../../core/cones';
import { type Limit, NO_LOWER, NO_UPPER, widened, ZERO } from '../algebraic/limited';
import type { JsonValue } from '../json';
import { counted, quote } from '../text/source';
import { typeOf } from './document';

export const CONES = new Map<string, ConeType>([
  ['Zeros', 'zero'],
  ['Nonnegatives', 'nonneg'],
  ['Nonpositives', 'nonneg'],
  ['SecondOrderCone', 'soc'],
  ['RotatedSecondOrderCone', 'rsoc'],
]);

export type Limits = readonly [lower: Limit, upper: Limit];

/** The limits that a scalar set gives; undefined for any other set. */
export function scalarLimits(set: JsonValue): Limits | undefined {
  const end = (key: string): Limit => limitOf(set.need(key), key);
  switch (typeOf(set).string()) {
    case 'GreaterThan':
      return [end('lower'), NO_UPPER];
    case 'LessThan':
      return [NO_LOWER, end('upper')];
    case 'Interval':
      return [end('lower'), end('upper')];
    case 'EqualTo':
    case 'Parameter': {
      const value = end('value');
      return [value, value];
    }
    case 'ZeroOne':
      return [{ value: 0 }, { value: 1 }];
    case 'Semicontinuous':
    case 'Semiinteger': {
      const [lower, upper] = [end('lower'), end('upper')];
      return [
        { ...lower, value: Math.min(lower.value, 0) },
        { ...upper, value: Math.max(upper.value, 0) },
      ];
    }
    default:
      return undefined;
  }
}

/** JSON has no infinity, so writers put null or a huge number for an end that is not there. */
export function limitOf(json: JsonValue, key: string): Limit {
  const none = key === 'lower' ? NO_LOWER : key === 'upper' ? NO_UPPER : undefined;
  if (none && (json.kind === 'null' || widened(json.number()) === none.value)) return none;
  return { value: json.number(), valueAt: json };
}

/** The limits of each output, where the set is a box or a cone; undefined for any other set. */
export function vectorLimits(set: JsonValue, size: number, apex: (output: number) => Limit): Limits[] | undefined {
  const type = typeOf(set).string();
  const mismatch = (found: number): string =>
    `the set has ${counted(found, 'entry', 'entries')}, but its function has ${size}`;
  if (type === 'HyperRectangle') {
    const [lower, upper] = ['lower', 'upper'].map((key) => {
      const ends = set.need(key).items();
      if (ends.length !== size) throw set.need(key).error(mismatch(ends.length));
      return ends.map((end) => limitOf(end, key));
    });
    return lower.map((end, k) => [end, upper[k]]);
  }
  if (!CONES.has(type)) return undefined;
  const dimension = set.need('dimension');
  if (dimension.number() !== size) throw dimension.error(mismatch(dimension.number()));
  return Array.from({ length: size }, (_, output): Limits => {
    const limit = apex(output);
    return type === 'Zeros' ? [limit, limit] : type === 'Nonpositives' ? [NO_LOWER, limit] : [limit, NO_UPPER];
  });
}

export const atOrigin = (): Limit => ZERO;

const KINDS: readonly [RegExp, one: string, kind: string][] = [
  [/Exponential|RelativeEntropy/, 'an exponential cone', 'exponential cones'],
  [/PowerCone/, 'a power cone', 'power cones'],
  [/Semidefinite|DetCone|NormSpectral|NormNuclear|^Scaled$/, 'a semidefinite cone', 'semidefinite cones'],
  [/Cone/, 'another kind of cone', 'other cones'],
];

/** `why` completes 'the constraint "name" ...'. */
export function whyRefused(set: JsonValue, isVector: boolean): { kind: string; why: string } {
  const type = typeOf(set).string();
  const [, one, kind] = KINDS.find(([pattern]) => pattern.test(type)) ?? [];
  if (kind && !CONES.has(type))
    return { kind, why: `lies in ${one}, ${quote(type)}; only linear and second-order cones are supported` };
  const why = `puts a ${isVector ? 'vector' : 'scalar'} function in the set ${quote(type)}, which is not supported`;
  return { kind: 'constraints in other sets', why };
}
