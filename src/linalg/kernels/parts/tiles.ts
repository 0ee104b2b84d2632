// The matrix product that every factorisation spends its time in, in either precision.
import { spend } from './checkpoint';
import { at, increase, multiplyAdd, read, write } from './simd';

// A tile is two vectors tall and four columns wide. Its 8 accumulators, 6 operands and one temporary are the 15
// vector registers that V8 has on x64; a larger tile or an unrolled loop spills, and is slower.
const SLIVER_BYTES = 32;
const TILE_COLS = 4;
// Two slivers of this depth fit the first-level cache, and a packed block of A fits the second.
const BLOCK_DEPTH = 200;
const BLOCK_ROWS = 128;
const BLOCK_COLS = 384;

const packedA = memory.data(BLOCK_ROWS * BLOCK_DEPTH * 8, 64);
const packedB = memory.data(BLOCK_COLS * BLOCK_DEPTH * 8, 64);
const edgeTile = memory.data(SLIVER_BYTES * TILE_COLS, 64);

function tileRows<T>(): i32 {
  return SLIVER_BYTES / sizeof<T>();
}

/** See `addProduct`. */
export function addProductOf<T>(
  c: usize,
  strideC: i32,
  a: usize,
  strideA: i32,
  b: usize,
  strideB: i32,
  d: usize,
  factor: f64,
  rows: i32,
  cols: i32,
  depth: i32,
  lower: bool,
): void {
  for (let p = 0; p < depth; p += BLOCK_DEPTH) {
    const deep = min(BLOCK_DEPTH, depth - p);
    for (let j = 0; j < cols; j += BLOCK_COLS) {
      const wide = min(BLOCK_COLS, cols - j);
      pack<T>(packedB, at<T>(b, j + p * strideB), strideB, wide, deep, d ? at<T>(d, p) : 0, factor);
      for (let i = lower ? j : 0; i < rows; i += BLOCK_ROWS) {
        const tall = min(BLOCK_ROWS, rows - i);
        pack<T>(packedA, at<T>(a, i + p * strideA), strideA, tall, deep, 0, 1);
        addBlock<T>(at<T>(c, i + j * strideC), strideC, tall, wide, deep, lower ? i - j : wide);
        spend(<f64>(tall * wide * deep));
      }
    }
  }
}

/** Copies a block into slivers as tall as a tile, padded with zeros, which `addTile` reads front to back. */
function pack<T>(target: usize, source: usize, stride: i32, rows: i32, depth: i32, d: usize, factor: f64): void {
  const rest = rows % tileRows<T>();
  for (let p = 0; p < depth; p++) {
    const scale = d ? factor * read<T>(d, p) : factor;
    const scales = v128.splat<T>(scale as T);
    let from = at<T>(source, p * stride);
    let to = target + p * SLIVER_BYTES;
    for (const end = at<T>(from, rows - rest); from < end; from += SLIVER_BYTES, to += depth * SLIVER_BYTES) {
      v128.store(to, v128.mul<T>(v128.load(from), scales));
      v128.store(to, v128.mul<T>(v128.load(from, 16), scales), 16);
    }
    if (rest === 0) continue;
    for (let i = 0; i < tileRows<T>(); i++) write<T>(to, i, i < rest ? scale * read<T>(from, i) : 0);
  }
}

/** Adds the product of the packed blocks to the entries (i, j) of C that have `j <= i + diagonal`. */
function addBlock<T>(c: usize, stride: i32, rows: i32, cols: i32, depth: i32, diagonal: i32): void {
  const tall = tileRows<T>();
  for (let j = 0; j < cols; j += TILE_COLS) {
    const b = at<T>(packedB, (j & -tall) * depth + (j % tall));
    for (let i = max(0, j - diagonal) & -tall; i < rows; i += tall) {
      const a = at<T>(packedA, i * depth);
      const tile = at<T>(c, i + j * stride);
      const whole = i + tall <= rows && j + TILE_COLS <= min(cols, i + diagonal + 1);
      if (whole) addTile<T>(tile, stride, a, b, depth);
      else addEdge<T>(tile, stride, a, b, depth, min(tall, rows - i), min(TILE_COLS, cols - j), diagonal + i - j);
    }
  }
}

function addEdge<T>(c: usize, stride: i32, a: usize, b: usize, depth: i32, rows: i32, cols: i32, diagonal: i32): void {
  for (let k = 0; k < SLIVER_BYTES * TILE_COLS; k += 16) v128.store(edgeTile + k, v128.splat<T>(0));
  addTile<T>(edgeTile, tileRows<T>(), a, b, depth);
  for (let j = 0; j < cols; j++) {
    for (let i = max(0, j - diagonal); i < rows; i++) {
      increase<T>(c, i + j * stride, read<T>(edgeTile, i + j * tileRows<T>()));
    }
  }
}

/** A function of its own, because V8 optimises a hot function only for its next call. */
function addTile<T>(c: usize, stride: i32, a: usize, b: usize, depth: i32): void {
  let top0 = v128.splat<T>(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  const end = a + depth * SLIVER_BYTES;
  do {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let entry = v128.load_splat<T>(b);
    top0 = multiplyAdd<T>(top, entry, top0);
    bottom0 = multiplyAdd<T>(bottom, entry, bottom0);
    entry = v128.load_splat<T>(b, sizeof<T>());
    top1 = multiplyAdd<T>(top, entry, top1);
    bottom1 = multiplyAdd<T>(bottom, entry, bottom1);
    entry = v128.load_splat<T>(b, 2 * sizeof<T>());
    top2 = multiplyAdd<T>(top, entry, top2);
    bottom2 = multiplyAdd<T>(bottom, entry, bottom2);
    entry = v128.load_splat<T>(b, 3 * sizeof<T>());
    top3 = multiplyAdd<T>(top, entry, top3);
    bottom3 = multiplyAdd<T>(bottom, entry, bottom3);
    a += SLIVER_BYTES;
    b += SLIVER_BYTES;
  } while (a < end);
  addColumn<T>(c, top0, bottom0);
  addColumn<T>(at<T>(c, stride), top1, bottom1);
  addColumn<T>(at<T>(c, 2 * stride), top2, bottom2);
  addColumn<T>(at<T>(c, 3 * stride), top3, bottom3);
}

function addColumn<T>(c: usize, top: v128, bottom: v128): void {
  v128.store(c, v128.add<T>(v128.load(c), top));
  v128.store(c, v128.add<T>(v128.load(c, 16), bottom), 16);
}
