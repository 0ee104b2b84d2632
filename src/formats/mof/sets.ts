import type { ConeType } from '../../core/cones';
import { type Limit, NO_LOWER, NO_UPPER, widened, ZERO } from '../algebraic/program';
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

/** The sets of which a part is ignored, or all. */
export const RELAXED = new Map([
  ['Integer', 'integrality'],
  ['ZeroOne', 'integrality'],
  ['Semicontinuous', 'the gap in each semi-continuous variable'],
  ['Semiinteger', 'the gap in each semi-continuous variable'],
  ['SOS1', 'each SOS condition'],
  ['SOS2', 'each SOS condition'],
  ['Indicator', 'each indicator constraint'],
  ['IndicatorSet', 'each indicator constraint'],
]);

/** The sets that leave nothing to hold once relaxed. */
export const UNCONSTRAINING = new Set(['Reals', 'Integer', 'SOS1', 'SOS2', 'Indicator', 'IndicatorSet']);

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
function limitOf(json: JsonValue, key: string): Limit {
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

const KINDS: readonly [RegExp, string][] = [
  [/Exponential|RelativeEntropy/, 'an exponential cone'],
  [/PowerCone/, 'a power cone'],
  [/Semidefinite|DetCone|NormSpectral|NormNuclear|^Scaled$/, 'a semidefinite cone'],
  [/Cone/, 'another kind of cone'],
];

/** Completes 'the constraint "name" ...'. */
export function whyRefused(set: JsonValue, isVector: boolean): string {
  const type = typeOf(set).string();
  const kind = KINDS.find(([pattern]) => pattern.test(type))?.[1];
  if (kind && !CONES.has(type))
    return `lies in ${kind}, ${quote(type)}; only linear and second-order cones are supported`;
  return `puts a ${isVector ? 'vector' : 'scalar'} function in the set ${quote(type)}, which is not supported`;
}
