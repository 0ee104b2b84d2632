// Outer approximation in the separable form. A cone says that the sum of v_i^2 / Q is at most P, and each of those
// terms is held up by tangents of its own: `s_i >= 2 g v_i - g^2 Q`, for a list of slopes g.
import { type Block, type ConeType, geometryOf, headAndTail, rotate } from '../../core/cones';
import { maxAbs, norm2 } from '../../core/vector';

export interface SeparableForm {
  /** P is the block's first row times this. Q is its last head. */
  readonly factor: number;
  /** Turns a point into the outward normal that goes with it, as a point of the dual cone. */
  toNormal(v: Float64Array): void;
  /** The slopes of the plane `y'v >= 0` are minus y's tail over this. */
  divisor(y: Float64Array): number;
}

function reflect(v: Float64Array): void {
  v[0] = norm2(v, 1);
  for (let i = 1; i < v.length; i++) v[i] = -v[i];
}

export const SEPARABLE_FORMS: Record<ConeType, SeparableForm | undefined> = {
  zero: undefined,
  nonneg: undefined,
  soc: { factor: 1, toNormal: reflect, divisor: (y) => norm2(y, 1) },
  rsoc: {
    factor: 2,
    toNormal(v) {
      rotate(v, 0);
      reflect(v);
      rotate(v, 0);
    },
    divisor: (y) => y[0],
  },
};

/** A tangent's error is quadratic, so one this near another adds nothing. */
const SAME = 1e-4;
/** Beyond these a slope's square is lost in HiGHS's tolerance, or swamps it. */
const SLOPES = { least: 1e-5, most: 1e5 };
/** Multipliers below this share of the largest are the solver's blur. */
const BLUR = 1e-7;

/** The places where tangents have been laid, by row. They hold for every master problem of one system. */
export class Tangents {
  count = 0;
  /** Of the cones' tails. */
  readonly slopes = new Map<number, number[]>();
  /** The sizes of move at which the square of a row's move has a tangent, for l2. */
  readonly moves = new Map<number, number[]>();
  private readonly cones: readonly Block[];

  constructor(blocks: readonly Block[]) {
    this.cones = blocks.filter(({ type }) => SEPARABLE_FORMS[type]);
  }

  get hasCones(): boolean {
    return this.cones.length > 0;
  }

  /** With the multipliers of a problem whose choices were fixed, the master can do no better on those choices. */
  addFromMultipliers(y: Float64Array): void {
    const least = BLUR * maxAbs(y);
    for (const block of this.cones)
      if (maxAbs(y, block.from, block.to) > least) this.addPlane(block, y.subarray(block.from, block.to));
  }

  /** At each cone that has less than `room`, as a share of its tail, under this slack. */
  addAtSlack(slack: Float64Array, room: number): void {
    for (const block of this.cones) {
      const { head, tail } = headAndTail(block, slack);
      if (head - tail >= room * tail) continue;
      const normal = slack.slice(block.from, block.to);
      SEPARABLE_FORMS[block.type]!.toNormal(normal);
      this.addPlane(block, normal);
    }
  }

  addAtMoves(r: Float64Array): void {
    const least = SAME * maxAbs(r);
    r.forEach((move, row) => Math.abs(move) > least && this.add(this.moves, row, Math.abs(move)));
  }

  private addPlane({ type, from }: Block, y: Float64Array): void {
    const divisor = SEPARABLE_FORMS[type]!.divisor(y);
    for (let k = geometryOf(type).heads; k < y.length; k++) {
      const size = Math.min(Math.abs(y[k] / divisor), SLOPES.most);
      if (size > SLOPES.least) this.add(this.slopes, from + k, -Math.sign(y[k]) * size);
    }
  }

  private add(lists: Map<number, number[]>, row: number, place: number): void {
    const list = lists.get(row) ?? [];
    if (list.some((other) => Math.abs(other - place) <= SAME * Math.abs(place))) return;
    lists.set(row, [...list, place]);
    this.count++;
  }
}
