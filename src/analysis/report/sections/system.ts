import { type ConeType, isLinear } from '../../../core/cones';
import type { DiscreteKind } from '../../../core/discrete';
import { countOf, listOf } from '../../numbers';
import type { SystemView } from '../../panel/views';
import { type Content, tag } from '../markup';
import { grouped, type Section } from './parts';

const KINDS: Record<ConeType, [one: string, many: string]> = {
  zero: ['equality', 'equalities'],
  nonneg: ['inequality', 'inequalities'],
  soc: ['second-order cone', 'second-order cones'],
  rsoc: ['rotated cone', 'rotated cones'],
};

const CONDITIONS: Record<DiscreteKind, string> = {
  integer: 'integer variable',
  sos: 'SOS condition',
  indicator: 'indicator',
  semicontinuous: 'semi-continuous variable',
};

export function systemSection(system: SystemView): Section {
  const { rows, cols, nonzeros, hardRows, bounds, cones, conditions, isPaperCase } = system;
  const fact = (term: string, text: string | false): Content =>
    text && tag('div', {}, tag('dt', {}, term), tag('dd', {}, text));
  const shape = `${grouped(rows)} × ${grouped(cols)}`;
  const kinds = cones.map(
    ({ type, count, rows }) => countOf(count, ...KINDS[type]) + (isLinear(type) ? '' : ` on ${countOf(rows, 'row')}`),
  );
  const constraints = cones.reduce((sum, { count }) => sum + count, 0);
  return {
    id: 'system',
    title: 'Model',
    aside: isPaperCase ? shape : `${countOf(constraints, 'constraint')}, ${countOf(cols, 'variable')}`,
    body: tag(
      'dl.facts',
      {},
      fact('Constraints', listOf(kinds)),
      fact('Variables', grouped(cols) + (bounds > 0 ? `, with ${countOf(bounds, 'bound')}` : '')),
      fact('Discrete', listOf(conditions.map(({ kind, count }) => countOf(count, CONDITIONS[kind])))),
      fact('Matrix', `${shape}, with ${countOf(nonzeros, 'nonzero')}`),
      fact('Frozen', hardRows > 0 && `${grouped(hardRows)} of its ${countOf(rows, 'row')}`),
    ),
  };
}
