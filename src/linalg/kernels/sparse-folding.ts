// Elimination of nodes with very few neighbours, by the plan that src/solver/folding.ts makes.
// Folded node k is `first + k`. Its entries lie from `start[k]` up to `start[k + 1]`, and lead to `neighbour`.
import { increase, read, write } from './parts/simd';
import { readInt } from './sparse/layout';

/** `diagonal` is a copy of the folded nodes' `pivots`. The folded nodes' entries become their multipliers. */
export function foldMatrix(
  first: i32,
  count: i32,
  start: usize,
  neighbour: usize,
  pairEntry: usize,
  diagonal: usize,
  pivots: usize,
  entries: usize,
  folded: usize,
): void {
  for (let k = 0, pair = 0; k < count; k++) {
    const node = first + k;
    const own = read(diagonal, k);
    const updated = read(pivots, node);
    // In a quasi-definite matrix a pivot only grows away from 0, whatever rounding says.
    const inverse = 1 / (own < 0 ? min(own, updated) : max(own, updated));
    write(pivots, node, inverse);
    for (let from = readInt(start, k), to = readInt(start, k + 1), e = from; e < to; e++) {
      const value = read(folded, e);
      write(folded, e, value * inverse);
      increase(pivots, readInt(neighbour, e), -value * value * inverse);
      for (let other = from; other < e; other++)
        increase(entries, readInt(pairEntry, pair++), -value * read(folded, other));
    }
  }
}

export function foldVector(count: i32, owner: usize, neighbour: usize, folded: usize, vector: usize): void {
  for (let e = 0; e < count; e++) {
    increase(vector, readInt(neighbour, e), -read(folded, e) * read(vector, readInt(owner, e)));
  }
}

export function unfoldVector(
  first: i32,
  count: i32,
  start: usize,
  neighbour: usize,
  pivots: usize,
  folded: usize,
  vector: usize,
): void {
  for (let k = count - 1, e = readInt(start, count) - 1; k >= 0; k--) {
    const node = first + k;
    let value = read(vector, node) * read(pivots, node);
    for (const from = readInt(start, k); e >= from; e--) value -= read(folded, e) * read(vector, readInt(neighbour, e));
    write(vector, node, value);
  }
}
