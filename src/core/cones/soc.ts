import { norm2 } from '../vector';
import type { ConeGeometry } from './geometry';

/** The second-order cone: `v1 >= norm(v2, ...)`. */
export const soc: ConeGeometry = {
  isLinear: false,
  isSelfDual: true,
  heads: 1,
  headAndTail: (v, from, to) => ({ head: v[from], tail: norm2(v, from + 1, to) }),
  violation: (v, from, to) => Math.max(0, norm2(v, from + 1, to) - v[from]),
  projectionResidual(v, out, from, to) {
    const head = v[from];
    const tail = norm2(v, from + 1, to);
    const half = (tail - head) / 2;
    const share = head >= tail ? 0 : -head >= tail ? 1 : half / tail;
    for (let i = from; i < to; i++) out[i] = share && share * v[i];
    if (Math.abs(head) < tail) out[from] = -half;
  },
  addRoom: (v, from, amount) => void (v[from] += amount),
};
