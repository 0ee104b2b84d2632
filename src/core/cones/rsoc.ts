import { norm2 } from '../vector';
import type { ConeGeometry, HeadAndTail } from './geometry';
import { soc } from './soc';

/** Maps an `rsoc` block to a `soc` block, in place. The map is orthogonal and its own inverse. */
export function rotate(v: Float64Array, from: number): void {
  const sum = (v[from] + v[from + 1]) * Math.SQRT1_2;
  v[from + 1] = (v[from] - v[from + 1]) * Math.SQRT1_2;
  v[from] = sum;
}

function headAndTail(v: ArrayLike<number>, from: number, to: number): HeadAndTail {
  const skew = (v[from] - v[from + 1]) * Math.SQRT1_2;
  const rest = norm2(v, from + 2, to);
  // `hypot` is safe from overflow and underflow, but slow.
  const squares = skew * skew + rest * rest;
  const tail = squares > 1e-280 && squares < 1e280 ? Math.sqrt(squares) : Math.hypot(skew, rest);
  return { head: (v[from] + v[from + 1]) * Math.SQRT1_2, tail };
}

/** The rotated second-order cone: `2 v1 v2 >= norm(v3, ...)^2`, with v1 and v2 not negative. */
export const rsoc: ConeGeometry = {
  isLinear: false,
  isSelfDual: true,
  heads: 2,
  headAndTail,
  violation(v, from, to) {
    const { head, tail } = headAndTail(v, from, to);
    return Math.max(0, tail - head);
  },
  projectionResidual(v, out, from, to) {
    const { head, tail } = headAndTail(v, from, to);
    for (let i = from; i < to; i++) out[i] = head >= tail ? 0 : v[i];
    if (Math.abs(head) >= tail) return;
    rotate(out, from);
    soc.projectionResidual(out, out, from, to);
    rotate(out, from);
  },
  addRoom(v, from, amount) {
    v[from] += amount * Math.SQRT1_2;
    v[from + 1] += amount * Math.SQRT1_2;
  },
};
