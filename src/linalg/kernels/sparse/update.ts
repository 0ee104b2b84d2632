// Subtracts `L D L'` of one finished panel from a later one, in the way that suits their shapes.
import { spend } from '../parts/checkpoint';
import { addProduct } from '../product';
import { at, multiplyAdd } from '../parts/simd';
import { addTo, intAt, Layout, Panel, panelAt, readInt, rowsOf, Update, valuesOf } from './layout';

/** Below this width a panel gains nothing from a packed product. */
const PACKED_WIDTH = 24;
const BATCH_WIDTH = 8;
/** About what the second-level cache holds. Scattering into a larger panel is slower. */
const CACHED_VALUES = 1e5;

export function applyUpdate(layout: Layout, target: Panel, update: Update): void {
  const source = panelAt(layout, update.source);
  spend(<f64>update.count * <f64>(source.height - update.from) * <f64>source.width);
  if (target.width >= BATCH_WIDTH && isWorthBatching(target, source, update))
    addToBatch(layout, target, source, update);
  else if (source.width === 1) subtractColumn(layout, target, source, update);
  else if (source.width >= PACKED_WIDTH && update.count >= PACKED_WIDTH) subtractPacked(layout, target, source, update);
  else subtractTiles(layout, target, source, update);
}

/** Compares rough cycle counts: a batch multiplies zeros too, but at full speed and with nothing to scatter. */
function isWorthBatching(target: Panel, source: Panel, update: Update): bool {
  const depth = <f64>source.width;
  const touched = <f64>update.count * <f64>(source.height - update.from - (update.count >> 1));
  const whole = <f64>target.width * <f64>(target.height - (target.width >> 1));
  const scatter = whole > CACHED_VALUES ? 3.5 : 1.5;
  return depth * (0.3 * whole + 2 * <f64>target.height) < touched * (scatter + 0.35 * depth);
}

/**
 * Copies the source's columns, spread out to the target's rows, beside those of earlier sources. Thus any number of
 * thin panels with much the same rows, such as the rows of a dense constraint matrix, make one deep product.
 */
function addToBatch(layout: Layout, target: Panel, source: Panel, update: Update): void {
  const pivots = at(layout.pivots, load<i32>(rowsOf(layout, source)));
  const rows = intAt(rowsOf(layout, source), update.from);
  const count = source.height - update.from;
  const position = layout.position;
  for (let k = 0; k < source.width; k++) {
    if (layout.batched === layout.bufferColumns) flushBatch(layout, target);
    const column = at(valuesOf(layout, source), update.from + k * source.height);
    const copy = at(layout.batch, layout.batched * target.height);
    store<f64>(at(layout.batchPivots, layout.batched++), load<f64>(at(pivots, k)));
    if (count === target.height) {
      memory.copy(copy, column, count * 8);
      continue;
    }
    memory.fill(copy, 0, target.height * 8);
    for (let i = 0; i < count; i++) store<f64>(at(copy, readInt(position, readInt(rows, i))), load<f64>(at(column, i)));
  }
}

export function flushBatch(layout: Layout, target: Panel): void {
  const height = target.height;
  const batch = layout.batch;
  const values = valuesOf(layout, target);
  addProduct(
    values,
    height,
    batch,
    height,
    batch,
    height,
    layout.batchPivots,
    -1,
    height,
    target.width,
    layout.batched,
    true,
  );
  layout.batched = 0;
}

function subtractColumn(layout: Layout, target: Panel, source: Panel, update: Update): void {
  const rows = rowsOf(layout, source);
  const column = valuesOf(layout, source);
  const pivot = load<f64>(at(layout.pivots, load<i32>(rows)));
  const values = valuesOf(layout, target);
  const position = layout.position;
  const height = source.height;
  for (let j = update.from, end = j + update.count; j < end; j++) {
    const factor = -pivot * load<f64>(at(column, j));
    const into = at(values, readInt(position, readInt(rows, j)) * target.height);
    for (let i = j; i < height; i++) {
      addTo(at(into, readInt(position, readInt(rows, i))), factor * load<f64>(at(column, i)));
    }
  }
}

/** Returns how many rows of the source take part. */
export function findRelativeRows(layout: Layout, source: Panel, update: Update): i32 {
  const rows = intAt(rowsOf(layout, source), update.from);
  const count = source.height - update.from;
  const position = layout.position;
  const relative = layout.relative;
  for (let i = 0; i < count; i++) store<i32>(intAt(relative, i), readInt(position, readInt(rows, i)));
  return count;
}

/** Works on the source where it lies, four rows by two columns at a time, and scatters from registers. */
function subtractTiles(layout: Layout, target: Panel, source: Panel, update: Update): void {
  const count = findRelativeRows(layout, source, update);
  const pivots = at(layout.pivots, load<i32>(rowsOf(layout, source)));
  const block = at(valuesOf(layout, source), update.from);
  const stride = <usize>source.height * 8;
  const values = valuesOf(layout, target);
  const relative = layout.relative;
  const factors = layout.scratch;
  const factorsEnd = at(factors, 2 * source.width);
  for (let j = 0; j < update.count; j += 2) {
    for (let k = 0, pair = at(block, j); k < source.width; k++, pair += stride) {
      v128.store(at(factors, 2 * k), f64x2.mul(v128.load(pair), f64x2.neg(v128.load64_splat(at(pivots, k)))));
    }
    const left = at(values, readInt(relative, j) * target.height);
    const right = j + 1 < update.count ? at(values, readInt(relative, j + 1) * target.height) : 0;
    for (let i = j; i < count; i += 4) {
      let topLeft = f64x2.splat(0);
      let topRight = topLeft;
      let bottomLeft = topLeft;
      let bottomRight = topLeft;
      let entries = at(block, i);
      let factor = factors;
      do {
        const top = v128.load(entries);
        const bottom = v128.load(entries, 16);
        const leftFactor = v128.load64_splat(factor);
        const rightFactor = v128.load64_splat(factor, 8);
        topLeft = multiplyAdd(top, leftFactor, topLeft);
        bottomLeft = multiplyAdd(bottom, leftFactor, bottomLeft);
        topRight = multiplyAdd(top, rightFactor, topRight);
        bottomRight = multiplyAdd(bottom, rightFactor, bottomRight);
        entries += stride;
        factor += 16;
      } while (factor < factorsEnd);
      let row = readInt(relative, i);
      addTo(at(left, row), f64x2.extract_lane(topLeft, 0));
      if (right) addTo(at(right, row), f64x2.extract_lane(topRight, 0));
      if (i + 1 === count) break;
      row = readInt(relative, i + 1);
      addTo(at(left, row), f64x2.extract_lane(topLeft, 1));
      if (right) addTo(at(right, row), f64x2.extract_lane(topRight, 1));
      if (i + 2 === count) break;
      row = readInt(relative, i + 2);
      addTo(at(left, row), f64x2.extract_lane(bottomLeft, 0));
      if (right) addTo(at(right, row), f64x2.extract_lane(bottomRight, 0));
      if (i + 3 === count) break;
      row = readInt(relative, i + 3);
      addTo(at(left, row), f64x2.extract_lane(bottomLeft, 1));
      if (right) addTo(at(right, row), f64x2.extract_lane(bottomRight, 1));
    }
  }
}

function subtractPacked(layout: Layout, target: Panel, source: Panel, update: Update): void {
  const count = findRelativeRows(layout, source, update);
  const pivots = at(layout.pivots, load<i32>(rowsOf(layout, source)));
  const stride = source.height;
  const product = layout.scratch;
  for (let first = 0; first < update.count; first += layout.bufferColumns) {
    const rows = count - first;
    const cols = min(layout.bufferColumns, update.count - first);
    const block = at(valuesOf(layout, source), update.from + first);
    const relative = intAt(layout.relative, first);
    memory.fill(product, 0, rows * cols * 8);
    addProduct(product, rows, block, stride, block, stride, pivots, -1, rows, cols, source.width, true);
    for (let j = 0; j < cols; j++) {
      const into = at(valuesOf(layout, target), readInt(relative, j) * target.height);
      const column = at(product, j * rows);
      for (let i = j; i < rows; i++) addTo(at(into, readInt(relative, i)), load<f64>(at(column, i)));
    }
  }
}
