import { isLinear } from '../../core/cones';
import type { System } from '../../core/system';

/** One cone over all rows, as in Salahi's paper. It has no constraints to set against each other, only a b to move. */
export function isPaperCase({ cones, discrete }: System): boolean {
  return cones.length === 1 && !isLinear(cones[0].type) && !discrete;
}
