// Dixon's method: the solution is found digit by digit in base PRIME, and then recognised as fractions. Unlike
// elimination in fractions, no number in between is longer than the answer.
import type { Deadline } from '../../core/deadline';
import { magnitude } from '../../core/decimal';
import { type ModularLu, PRIME, residue, type WholeRow } from './modular-lu';

const BASE = BigInt(PRIME);
/** Entries are cut into pieces of so many bits, whose products with a digit add up exactly in doubles. */
const PIECE_BITS = 20n;

/** `numerators / denominator`, with a positive denominator. */
export interface Fractions {
  readonly numerators: bigint[];
  readonly denominator: bigint;
}

/** Solves the square system of `lu`'s pivots exactly. Its rows, columns and `rhs` are given in the pivots' order. */
export function solveExactly(
  lu: ModularLu,
  rows: readonly WholeRow[],
  rhs: readonly bigint[],
  deadline: Deadline,
): Fractions | undefined {
  const pieces = rows.map(({ values }) => piecesOf(values));
  const columns = rows.map((row) => Int32Array.from(row.columns));
  const residual = [...rhs];
  const expansion = rhs.map(() => 0n);
  const digits = new Float64Array(rhs.length);
  let modulus = 1n;
  // Most answers are short, so they are looked for again and again.
  for (let count = 1, nextLook = 4; !deadline.hasPassed; count++) {
    residual.forEach((value, i) => (digits[i] = residue(value)));
    lu.solve(digits);
    for (let i = 0; i < rhs.length; i++) {
      let product = 0n;
      for (const piece of pieces[i]) {
        let sum = 0;
        for (let k = 0; k < piece.length; k++) sum += piece[k] * digits[columns[i][k]];
        product = (product << PIECE_BITS) + BigInt(sum);
      }
      residual[i] = (residual[i] - product) / BASE;
      expansion[i] += modulus * BigInt(digits[i]);
    }
    modulus *= BASE;
    if (count < nextLook) continue;
    nextLook = Math.ceil(1.6 * count);
    const found = fractionsOf(expansion, modulus);
    if (found && rows.every((row, i) => productOf(row, found.numerators) === found.denominator * rhs[i])) return found;
  }
  return undefined;
}

export function productOf({ columns, values }: WholeRow, vector: readonly bigint[]): bigint {
  return values.reduce((sum, value, k) => sum + value * vector[columns[k]], 0n);
}

/** The most significant first. */
function piecesOf(values: readonly bigint[]): Float64Array[] {
  const pieces: Float64Array[] = [];
  const unit = 1n << PIECE_BITS;
  for (let rest = values; rest.some((value) => value !== 0n); rest = rest.map((value) => value / unit)) {
    pieces.unshift(Float64Array.from(rest, (value) => Number(value % unit)));
  }
  return pieces;
}

/** Rational reconstruction by Euclid's algorithm. The denominator found so far usually serves the next entry too. */
function fractionsOf(expansion: readonly bigint[], modulus: bigint): Fractions | undefined {
  const most = 1n << BigInt(2 * modulus.toString(16).length - 4);
  const signed = (value: bigint): bigint => (2n * value > modulus ? value - modulus : value);
  let denominator = 1n;
  for (const entry of expansion) {
    let [before, rest] = [modulus, (entry * denominator) % modulus];
    if (magnitude(signed(rest)) <= most) continue;
    let [earlier, factor] = [0n, 1n];
    while (rest > most) {
      const quotient = before / rest;
      [before, rest, earlier, factor] = [rest, before - quotient * rest, factor, earlier - quotient * factor];
    }
    denominator *= magnitude(factor);
    if (denominator > most) return undefined;
  }
  return { numerators: expansion.map((entry) => signed((entry * denominator) % modulus)), denominator };
}
