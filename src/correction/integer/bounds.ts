import type { LinearProgram, Term } from './linear-program';

export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

const MOST_SWEEPS = 12;
/** Each bound is loosened by this share of the terms that gave it, so that rounding cannot make it wrong. */
const SAFETY = 1e-12;
/** A bound that tightens by less than this share is not worth another sweep. */
const LEAST_GAIN = 1e-3;

/** Bounds that every solution of the program keeps to, found by passing them along its rows. */
export function provenBounds(program: LinearProgram): Bounds {
  const { A, rowLower, rowUpper } = program;
  const bounds = { lower: program.lower.slice(), upper: program.upper.slice() };
  for (let sweep = 0, gains = 1; gains > 0 && sweep < MOST_SWEEPS; sweep++) {
    gains = 0;
    for (let step = 0; step < A.rows; step++) {
      // Sweeping both ways follows a chain of rows to its end, whichever way it is written.
      const row = sweep % 2 === 0 ? step : A.rows - 1 - step;
      gains += tighten(program, bounds, row, 1, rowLower[row]) + tighten(program, bounds, row, -1, -rowUpper[row]);
    }
  }
  return bounds;
}

/** Draws the consequences of `sign * row >= least`, and counts the bounds that gained. */
function tighten({ A, integer }: LinearProgram, bounds: Bounds, row: number, sign: number, least: number): number {
  if (least === -Infinity) return 0;
  const { lower, upper } = bounds;
  const [from, to] = [A.rowStart[row], A.rowStart[row + 1]];
  const mostOf = (k: number): number => sign * A.values[k] * (sign * A.values[k] > 0 ? upper : lower)[A.column[k]];
  let [most, size, unbounded] = [0, Math.abs(least), 0];
  for (let k = from; k < to; k++) {
    const term = mostOf(k);
    if (term === Infinity) unbounded++;
    else [most, size] = [most + term, size + Math.abs(term)];
  }
  let gains = 0;
  for (let k = from; k < to && unbounded < 2; k++) {
    const term = mostOf(k);
    if (unbounded === 1 && term < Infinity) continue;
    const [j, coefficient] = [A.column[k], sign * A.values[k]];
    const way = Math.sign(coefficient);
    const side = way > 0 ? lower : upper;
    const limit = (least - (unbounded ? most : most - term) - SAFETY * size) / Math.abs(coefficient);
    const bound = integer?.[j] ? Math.ceil(limit - 1e-6) : limit;
    if (!(bound - way * side[j] > LEAST_GAIN * Math.abs(bound))) continue;
    side[j] = way * bound;
    gains++;
  }
  return gains;
}

export function leastOf(terms: readonly Term[], { lower, upper }: Bounds): number {
  return terms.reduce((sum, [j, coefficient]) => sum + coefficient * (coefficient > 0 ? lower : upper)[j], 0);
}
