// The loops of src/linalg/block-table.ts. Block k has `heads[k]` heads, and the rows from `start[k]` up to `start[k + 1]`.
import { normIn, violationOf, writeResidual } from '../parts/geometry';
import { Flags, Indices, NewFlags, NewIndices, NewReals, Reals } from '../parts/lists';

/** As in src/linalg/block-table.ts. */
const LINEAR = 4;

export function listBlocks(
  coneStart: Indices,
  shapes: Flags,
  start: NewIndices,
  heads: NewFlags,
  coneOf: NewIndices,
  conic: NewIndices,
  isInequality: NewFlags,
  isHead: NewFlags,
): void {
  for (let cone = 0, count = 0, conicCount = 0; cone < shapes.length; cone++) {
    const size = coneStart[cone + 1] - coneStart[cone];
    const ownHeads = shapes[cone] % LINEAR;
    const isLinear = shapes[cone] >= LINEAR;
    const step = isLinear ? 1 : size;
    for (let from = start[count], end = from + size; from < end; from += step) {
      for (let head = 0; head < ownHeads; head++) isHead[from + head] = 1;
      if (isLinear) isInequality[from] = ownHeads;
      else conic[conicCount++] = count;
      heads[count] = ownHeads;
      coneOf[count] = cone;
      start[++count] = from + step;
    }
  }
}

export function measureBlocks(start: Indices, v: Reals, sizes: NewReals): void {
  for (let k = 0, count = sizes.length; k < count; k++) sizes[k] = normIn(v, start[k], start[k + 1]);
}

/** In the dual cone an equality is free. */
export function findViolations(start: Indices, heads: Flags, v: Reals, isDual: bool, amounts: NewReals): void {
  for (let k = 0, count = heads.length; k < count; k++) {
    if (!isDual || heads[k] > 0) amounts[k] = violationOf(v, start[k], start[k + 1], heads[k]);
  }
}

export function findResiduals(start: Indices, heads: Flags, v: Reals, isDual: bool, residual: NewReals): void {
  for (let k = 0, count = heads.length; k < count; k++) {
    const from = start[k];
    if (isDual && heads[k] === 0) continue;
    if (start[k + 1] > from + 1) writeResidual(v, residual, from, start[k + 1], heads[k]);
    else if (!(heads[k] === 1 && v[from] >= 0)) residual[from] = v[from];
  }
}

/** For each block: its first row, that of its tail, and its end. */
export function listSpans(start: Indices, heads: Flags, blocks: Indices, spans: NewIndices): void {
  for (let k = 0, count = blocks.length; k < count; k++) {
    spans[3 * k] = start[blocks[k]];
    spans[3 * k + 1] = start[blocks[k]] + heads[blocks[k]];
    spans[3 * k + 2] = start[blocks[k] + 1];
  }
}
