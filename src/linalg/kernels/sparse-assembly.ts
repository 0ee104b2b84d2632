// Matrices in compressed rows that are put together from others. Each writes its last three arrays.
import { Floats } from './parts/floats';
import { accumulate, advance, copyOf, Ints } from './sparse/ints';

/** Row i of the matrix, and then the terms on row i in their order, become row `place[i]`. `outStart` must be zeros. */
export function placeRows(
  rowStart: Ints,
  column: Ints,
  values: Floats,
  ownRows: i32,
  termRow: Ints,
  termColumn: Ints,
  termValue: Floats,
  terms: i32,
  place: Ints,
  rows: i32,
  outStart: Ints,
  outColumn: Ints,
  outValues: Floats,
): void {
  for (let i = 0; i < ownRows; i++) outStart[place[i] + 1] = rowStart[i + 1] - rowStart[i];
  for (let t = 0; t < terms; t++) outStart[place[termRow[t]] + 1] += 1;
  accumulate(outStart, rows);
  const next = copyOf(outStart, rows);
  for (let i = 0, k = 0; i < ownRows; i++) {
    let at = next[place[i]];
    for (const end = rowStart[i + 1]; k < end; k++, at++) {
      outColumn[at] = column[k];
      outValues[at] = values[k];
    }
    next[place[i]] = at;
  }
  for (let t = 0; t < terms; t++) {
    const at = advance(next, place[termRow[t]]);
    outColumn[at] = termColumn[t];
    outValues[at] = termValue[t];
  }
}

/** Each of the `firstRows` is multiplied by its boost and the next row divided by it. They become their sum and difference over root two. */
export function rotateRows(
  rowStart: Ints,
  column: Ints,
  values: Floats,
  rows: i32,
  firstRows: Ints,
  boosts: Floats,
  pairs: i32,
  outStart: Ints,
  outColumn: Ints,
  outValues: Floats,
): void {
  outStart[0] = 0;
  for (let i = 0, pair = 0, at = 0; i < rows; i++) {
    const isPaired = pair < pairs && i >= firstRows[pair];
    const first = isPaired ? firstRows[pair] : i;
    const ofFirst = isPaired ? Math.SQRT1_2 * boosts[pair] : 1;
    const ofSecond = isPaired ? (i === first ? Math.SQRT1_2 : -Math.SQRT1_2) / boosts[pair] : 0;
    const middle = rowStart[first + 1];
    const end = isPaired ? rowStart[first + 2] : middle;
    for (let p = rowStart[first], q = middle; p < middle || q < end;) {
      const j = min(p < middle ? column[p] : i32.MAX_VALUE, q < end ? column[q] : i32.MAX_VALUE);
      let sum: f64 = 0;
      if (p < middle && column[p] === j) sum += ofFirst * values[p++];
      if (q < end && column[q] === j) sum += ofSecond * values[q++];
      if (sum === 0) continue;
      outColumn[at] = j;
      outValues[at] = sum;
      at++;
    }
    outStart[i + 1] = at;
    if (i > first) pair++;
  }
}
