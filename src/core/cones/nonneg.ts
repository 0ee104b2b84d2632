import type { ConeGeometry } from './geometry';

/** An inequality: `v >= 0`. */
export const nonneg: ConeGeometry = {
  isLinear: true,
  isSelfDual: true,
  heads: 1,
  headAndTail: (v, from) => ({ head: v[from], tail: 0 }),
  violation: (v, from) => Math.max(0, -v[from]),
  projectionResidual: (v, out, from) => void (out[from] = Math.min(0, v[from])),
  addRoom: (v, from, amount) => void (v[from] += amount),
};
