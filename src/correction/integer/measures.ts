// The size of a correction, in each norm, as something that a linear program can minimise.
import { powerOfTwo } from '../../linalg/equilibration';
import type { Norm } from '../../core/options';
import { type ElasticProgram, type Move, sizeOf } from './elastic';
import { type Affine, affine, plus, requireAtLeast, times } from './implications';
import type { Term } from './linear-program';
import type { Tangents } from './tangents';

/** The least that `terms` can sum to is at most `(distance / unit) ** power`. */
export interface Measure {
  readonly terms: readonly Term[];
  readonly unit: number;
  readonly power: 1 | 2;
}

/** The first tangents of each square, as shares of the distance that is expected. */
const FIRST_TANGENTS = [1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32];
/** Squares are measured in this share of that distance, so that HiGHS's tolerance on each stays small beside the sum. */
const SQUARES_UNIT = 1 / 16;

/** `typical` is the weight of a usual move, and `expected` the distance to be beaten, which may be infinite. */
export function addMeasure(
  program: ElasticProgram,
  norm: Norm,
  { typical, expected, tangents }: { typical: number; expected: number; tangents: Tangents },
): Measure {
  const unit = powerOfTwo(Math.min(expected, typical));
  const sizes = (): Affine[] => program.moves.map((move) => sizeOf(move, move.weight / unit));
  switch (norm) {
    case 'l1':
      return { terms: sizes().flatMap(({ terms }) => terms), unit, power: 1 };
    case 'linf': {
      const largest = affine(0, [program.addVariable(), 1]);
      for (const size of sizes()) requireAtLeast(program, plus(largest, times(-1, size)));
      return { terms: largest.terms, unit, power: 1 };
    }
    case 'l2': {
      const distance = expected < Infinity ? expected : typical;
      const terms = program.moves.map((move): Term => [addSquare(program, move, distance, tangents), 1]);
      return { terms, unit: SQUARES_UNIT * distance, power: 2 };
    }
  }
}

/** A move that is a whole number gets chords in place of tangents, which are exact at both their ends. */
function addSquare(program: ElasticProgram, move: Move, distance: number, tangents: Tangents): number {
  const square = program.addVariable();
  const price = (move.weight / (SQUARES_UNIT * distance)) ** 2;
  const reach = distance / move.weight;
  const places = [
    ...FIRST_TANGENTS.map((share) => share * reach),
    // Moves far beyond the distance are ruled out by the first of those.
    ...(tangents.moves.get(move.row) ?? []).map((size) => size * move.scale).filter((size) => size < 2 * reach),
  ];
  for (const from of new Set(move.isWhole ? [0, ...places.map((size) => Math.floor(size + 1e-6))] : places)) {
    const to = move.isWhole ? from + 1 : from;
    requireAtLeast(program, plus(affine(price * from * to, [square, 1]), sizeOf(move, -price * (from + to))));
  }
  return square;
}
