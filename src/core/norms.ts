import type { Norm } from './options';
import { isHard, type System, weightOf } from './system';
import { eachTimes, maxAbs, norm2, sumAbs } from './vector';

const SIZE: Record<Norm, (v: Float64Array) => number> = { l1: sumAbs, l2: norm2, linf: maxAbs };
const DUAL: Record<Norm, Norm> = { l1: 'linf', l2: 'l2', linf: 'l1' };

/** Without weights it is `r` itself. */
export function weighted({ weights }: System, r: Float64Array): Float64Array {
  return weights ? eachTimes(r, weights) : r;
}

export function weightedNorm(system: System, norm: Norm, r: Float64Array): number {
  return SIZE[norm](weighted(system, r));
}

/** The dual norm of `y / weights` over the rows that may move. */
export function dualNorm(system: System, norm: Norm, y: Float64Array): number {
  if (!system.hard && !system.weights) return SIZE[DUAL[norm]](y);
  const soft = new Float64Array(y.length);
  for (let i = 0; i < y.length; i++) if (!isHard(system, i)) soft[i] = y[i] / weightOf(system, i);
  return SIZE[DUAL[norm]](soft);
}
