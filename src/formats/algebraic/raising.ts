import { type Block, rowsOf } from '../../core/cones';
import type { Sense } from '../../core/edit';
import { selectRows } from '../../core/matrix';
import { isHard, type System } from '../../core/system';

export interface Term {
  readonly variable: number;
  readonly value: number;
}

/** `value * first * second` */
export interface Product {
  readonly first: number;
  readonly second: number;
  readonly value: number;
}

/** Beyond this many multiplications a cone is smaller with a variable for each of its rows. */
const MAX_PRODUCTS = 4e6;

/** The terms of `|tail|^2 - head^2`, or with two heads of `|tail|^2 - 2 head head`. */
export function spelledCone(members: readonly Term[], heads: number): Product[] {
  const product = (a: Term, b: Term, factor: number): Product => ({
    first: a.variable,
    second: b.variable,
    value: tidy(factor * a.value * b.value),
  });
  return [
    ...members.slice(heads).map((term) => product(term, term, 1)),
    product(members[0], members[heads - 1], -heads),
  ];
}

/** The way back from lowering: a rotated cone whose second row is a constant, and of which only the first may move. */
export function convexRowOf(
  system: System,
  block: Block,
): { terms: Term[]; products: Product[]; sense: Sense; rhs: number } | undefined {
  const rows = rowsOf(block);
  if (block.type !== 'rsoc' || !rows.slice(1).every((row) => isHard(system, row))) return undefined;
  const { rowStart, column, values, cols } = selectRows(system.A, rows);
  const sizeOf = (k: number): number => rowStart[k + 1] - rowStart[k];
  const divisor = -2 * system.b[rows[1]];
  const work = rows.reduce((sum, _, k) => sum + (k < 2 ? 0 : sizeOf(k) ** 2), 0);
  if (sizeOf(1) > 0 || !(divisor > 0) || work === 0 || work > MAX_PRODUCTS) return undefined;

  const [linear, quadratic] = [new Sums(), new Sums()];
  let rhs = -system.b[rows[0]];
  for (let p = 0; p < rowStart[1]; p++) linear.add(column[p], -values[p]);
  for (let k = 2; k < rows.length; k++) {
    const shift = -system.b[rows[k]];
    rhs -= shift ** 2 / divisor;
    for (let p = rowStart[k]; p < rowStart[k + 1]; p++) {
      if (shift !== 0) linear.add(column[p], (2 * shift * values[p]) / divisor);
      for (let q = p; q < rowStart[k + 1]; q++)
        quadratic.add(column[p] * cols + column[q], ((p === q ? 1 : 2) * values[p] * values[q]) / divisor);
    }
  }
  return {
    terms: linear.entries().map(([variable, value]) => ({ variable, value })),
    products: quadratic
      .entries()
      .map(([key, value]) => ({ first: Math.floor(key / cols), second: key % cols, value: tidy(value) })),
    sense: '<=',
    rhs,
  };
}

/** Undoes the rounding of a square root that is squared again. */
function tidy(value: number): number {
  const short = Number(value.toPrecision(13));
  return Math.abs(short - value) <= 8 * Number.EPSILON * Math.abs(value) ? short : value;
}

class Sums {
  private readonly sums = new Map<number, { sum: number; size: number }>();

  add(key: number, value: number): void {
    const { sum = 0, size = 0 } = this.sums.get(key) ?? {};
    this.sums.set(key, { sum: sum + value, size: size + Math.abs(value) });
  }

  /** By key, without those that cancel to rounding, as the fill of a factor does. */
  entries(): [key: number, sum: number][] {
    return [...this.sums]
      .filter(([, { sum, size }]) => Math.abs(sum) > 8 * Number.EPSILON * size)
      .map(([key, { sum }]): [number, number] => [key, sum])
      .sort(([a], [b]) => a - b);
  }
}
