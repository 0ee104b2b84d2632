// A Gram matrix of rows that are rounded to 16-bit integers, of which an x64 processor multiplies twice as many at a time
// as of f32. It is exact for the rounded rows, and so about as good a preconditioner as one in single precision.
import { spend } from './parts/checkpoint';
import { at, increase, read, write } from './parts/simd';

/** Each column is scaled to this norm. Then no entry overflows 16 bits, and by Cauchy and Schwarz no sum overflows 32. */
const NORM: f64 = 32000;
/** Adding it leaves the nearest integer in the low bits of an f32. */
const ROUNDER: f32 = 12582912;
/** A sliver has so many columns, and for each pair of rows two vectors. */
const SLIVER = 8;
const SLIVER_BYTES = 32;
const TILE_COLS = 4;

const edgeTile = memory.data(SLIVER_BYTES * TILE_COLS, 64);

/**
 * As `addGram` in single precision, for weights that are not negative; they become their roots. With `size` padded to a
 * whole sliver, `work` has room for two f32 to a column, and one more for each pair of rows.
 */
export function addRoundedGram(gram: usize, size: i32, rows: usize, weights: usize, count: i32, work: usize): void {
  const padded = (size + SLIVER - 1) & -SLIVER;
  const pairs = (count + 1) >> 1;
  const scales = work;
  const units = at<f32>(scales, padded);
  const slivers = at<f32>(units, padded);
  memory.fill(work, 0, 8 * padded);
  for (let k = 0; k < count; k++) {
    addSquares(scales, at<f32>(rows, k * size), size, load<f32>(at<f32>(weights, k)));
    write<f32>(weights, k, sqrt(read<f32>(weights, k)));
  }
  for (let j = 0; j < size; j++) {
    const norm = sqrt(read<f32>(scales, j));
    write<f32>(scales, j, norm > 0 ? NORM / norm : 0);
    write<f32>(units, j, norm / NORM);
  }
  for (let k = 0; k < count; k += 2) {
    const second = min(k + 1, count - 1);
    const root = second > k ? load<f32>(at<f32>(weights, second)) : <f32>0;
    const target = slivers + (k >> 1) * SLIVER_BYTES;
    const first = at<f32>(rows, k * size);
    packPair(target, pairs, first, load<f32>(at<f32>(weights, k)), at<f32>(rows, second * size), root, scales, padded);
  }
  for (let j = 0; j < size; j += TILE_COLS) addColumnsOfTiles(gram, size, slivers, pairs, units, j);
}

/** It may read and write up to three entries past the end. */
function addSquares(sums: usize, row: usize, count: i32, weight: f32): void {
  const weights = f32x4.splat(weight);
  for (const end = at<f32>(sums, count); sums < end; sums += 16, row += 16) {
    const entries = v128.load(row);
    v128.store(sums, f32x4.add(v128.load(sums), f32x4.mul(f32x4.mul(entries, weights), entries)));
  }
}

function packPair(
  target: usize,
  pairs: i32,
  first: usize,
  firstRoot: f32,
  second: usize,
  secondRoot: f32,
  scales: usize,
  padded: i32,
): void {
  const rounder = f32x4.splat(ROUNDER);
  for (let j = 0; j < padded; j += 4) {
    const scale = v128.load(at<f32>(scales, j));
    const low = f32x4.add(f32x4.mul(f32x4.mul(v128.load(at<f32>(first, j)), f32x4.splat(firstRoot)), scale), rounder);
    const high = f32x4.add(
      f32x4.mul(f32x4.mul(v128.load(at<f32>(second, j)), f32x4.splat(secondRoot)), scale),
      rounder,
    );
    const place = target + (j / SLIVER) * pairs * SLIVER_BYTES + (j % SLIVER) * 4;
    v128.store(place, v128.or(v128.and(low, i32x4.splat(0xffff)), i32x4.shl(high, 16)));
  }
}

function addColumnsOfTiles(gram: usize, size: i32, slivers: usize, pairs: i32, units: usize, j: i32): void {
  const b = slivers + (j / SLIVER) * pairs * SLIVER_BYTES + (j % SLIVER) * 4;
  for (let i = j & -SLIVER; i < size; i += SLIVER) {
    const a = slivers + (i / SLIVER) * pairs * SLIVER_BYTES;
    const tile = at<f32>(gram, i + j * size);
    if (i > j && i + SLIVER <= size) {
      addTile(tile, size, a, b, pairs, at<f32>(units, i), at<f32>(units, j));
      continue;
    }
    memory.fill(edgeTile, 0, SLIVER_BYTES * TILE_COLS);
    addTile(edgeTile, SLIVER, a, b, pairs, at<f32>(units, i), at<f32>(units, j));
    for (let col = 0; col < TILE_COLS; col++) {
      for (let row = max(0, j + col - i); row < min(SLIVER, size - i); row++) {
        increase<f32>(tile, row + col * size, read<f32>(edgeTile, row + col * SLIVER));
      }
    }
  }
  spend(<f64>((size - j) * TILE_COLS * pairs));
}

/** It has the shape of the tile in parts/tiles.ts. Sharing that would take the sums through memory, to scale them. */
function addTile(c: usize, stride: i32, a: usize, b: usize, pairs: i32, rowUnits: usize, colUnits: usize): void {
  let top0 = i32x4.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  const end = a + pairs * SLIVER_BYTES;
  do {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let entry = v128.load32_splat(b);
    top0 = i32x4.add(top0, i32x4.dot_i16x8_s(top, entry));
    bottom0 = i32x4.add(bottom0, i32x4.dot_i16x8_s(bottom, entry));
    entry = v128.load32_splat(b, 4);
    top1 = i32x4.add(top1, i32x4.dot_i16x8_s(top, entry));
    bottom1 = i32x4.add(bottom1, i32x4.dot_i16x8_s(bottom, entry));
    entry = v128.load32_splat(b, 8);
    top2 = i32x4.add(top2, i32x4.dot_i16x8_s(top, entry));
    bottom2 = i32x4.add(bottom2, i32x4.dot_i16x8_s(bottom, entry));
    entry = v128.load32_splat(b, 12);
    top3 = i32x4.add(top3, i32x4.dot_i16x8_s(top, entry));
    bottom3 = i32x4.add(bottom3, i32x4.dot_i16x8_s(bottom, entry));
    a += SLIVER_BYTES;
    b += SLIVER_BYTES;
  } while (a < end);
  addColumn(c, top0, bottom0, rowUnits, colUnits);
  addColumn(at<f32>(c, stride), top1, bottom1, rowUnits, colUnits + 4);
  addColumn(at<f32>(c, 2 * stride), top2, bottom2, rowUnits, colUnits + 8);
  addColumn(at<f32>(c, 3 * stride), top3, bottom3, rowUnits, colUnits + 12);
}

function addColumn(c: usize, top: v128, bottom: v128, rowUnits: usize, colUnit: usize): void {
  addFour(c, top, rowUnits, colUnit);
  addFour(c + 16, bottom, rowUnits + 16, colUnit);
}

function addFour(c: usize, sums: v128, rowUnits: usize, colUnit: usize): void {
  const inUnits = f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(sums), v128.load(rowUnits)), v128.load32_splat(colUnit));
  v128.store(c, f32x4.add(v128.load(c), inUnits));
}
