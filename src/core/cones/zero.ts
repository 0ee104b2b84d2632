import type { ConeGeometry } from './geometry';

/** An equality: `v = 0`. It never has room. */
export const zero: ConeGeometry = {
  isLinear: true,
  isSelfDual: false,
  heads: 0,
  headAndTail: (v, from) => ({ head: 0, tail: Math.abs(v[from]) }),
  violation: (v, from) => Math.abs(v[from]),
  projectionResidual: (v, out, from) => void (out[from] = v[from]),
  addRoom: () => undefined,
};
