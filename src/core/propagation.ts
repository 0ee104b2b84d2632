import { type Block, geometryOf } from './cones';
import { type SparseMatrix, toSparse } from './matrix';
import { NumberList } from './number-list';
import type { System } from './system';

const MOST_SWEEPS = 12;
/** A bound that gains less than this share of its size, or of its variable's range, is not worth another sweep. */
const LEAST_GAIN = 0.02;
/** Each derived bound is loosened by this share of its row's terms, so that rounding never makes one too tight. */
const SAFETY = 1e-11;

/** Bound propagation: the range of each variable that the constraints imply, one at a time. Every row counts, hard or not. */
export class Propagation {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The blocks that could not hold within the ranges, each with the number of bounds that had been derived by then. */
  readonly violated: { readonly block: number; readonly time: number }[] = [];

  private readonly A: SparseMatrix;
  private readonly b: Float64Array;
  /** For each bound ever derived: its block, and the bound that it replaced or -1. */
  private readonly source = new NumberList(Int32Array);
  private readonly replaced = new NumberList(Int32Array);
  /** The present bound at `2 j` for a lower and `2 j + 1` for an upper one, or -1. */
  private readonly latest: Int32Array;
  private readonly isViolated: Uint8Array;

  constructor(
    system: System,
    private readonly blocks: readonly Block[],
  ) {
    [this.A, this.b] = [toSparse(system.A), system.b];
    const { cols, rowStart } = this.A;
    this.lower = new Float64Array(cols).fill(-Infinity);
    this.upper = new Float64Array(cols).fill(Infinity);
    this.latest = new Int32Array(2 * cols).fill(-1);
    this.isViolated = new Uint8Array(blocks.length);
    const others: number[] = [];
    for (let k = 0; k < blocks.length; k++) {
      const { from, to } = blocks[k];
      if (to - from === 1 && rowStart[to] - rowStart[from] <= 1) this.visit(k);
      else others.push(k);
    }
    // Sweeping both ways follows a chain to its end, whichever way it was written.
    for (let sweep = 0, known = -1; sweep < MOST_SWEEPS && known < this.source.length; sweep++) {
      known = this.source.length;
      for (const k of others) this.visit(k);
      if (this.violated.length > 0) break;
      others.reverse();
    }
  }

  /** The blocks, in order, from which that violation follows. */
  reasonsFor({ block, time }: Propagation['violated'][number]): Block[] {
    const { rowStart, column } = this.A;
    const found = new Set([block]);
    const seen = new Set<number>();
    const open = [{ block, time }];
    for (let next = open.pop(); next; next = open.pop()) {
      const { from, to } = this.blocks[next.block];
      const count = rowStart[to] - rowStart[from];
      for (let k = 0; k < 2 * count && (count > 1 || next.time === time); k++) {
        let bound = this.latest[2 * column[rowStart[from] + (k >> 1)] + (k & 1)];
        while (bound >= next.time) bound = this.replaced.items[bound];
        if (bound < 0 || seen.has(bound)) continue;
        seen.add(bound);
        found.add(this.source.items[bound]);
        open.push({ block: this.source.items[bound], time: bound });
      }
    }
    return [...found].sort((one, other) => one - other).map((k) => this.blocks[k]);
  }

  private visit(block: number): void {
    if (this.isViolated[block]) return;
    const { type, from, to } = this.blocks[block];
    const tailFrom = from + geometryOf(type).heads;
    // No entry of a tail is larger than the head, or than the root of twice the heads' product.
    let reach = tailFrom > from ? tailFrom - from : 0;
    for (let row = from; row < tailFrom; row++) reach *= Math.max(0, this.require(block, row, 1, 0));
    if (tailFrom - from === 2) reach = Math.sqrt(reach);
    for (let row = tailFrom; row < to && reach < Infinity; row++) {
      this.require(block, row, 1, reach);
      this.require(block, row, -1, reach);
    }
  }

  /** Derives bounds from `sign * (A x - b) + room >= 0` in this row, and returns the most that the left side can be. */
  private require(block: number, row: number, sign: number, room: number): number {
    const { lower, upper } = this;
    const { rowStart, column, values } = this.A;
    const [start, end] = [rowStart[row], rowStart[row + 1]];
    let most = room - sign * this.b[row];
    let size = room + Math.abs(this.b[row]);
    let unbounded = -1;
    for (let k = start; k < end; k++) {
      const value = sign * values[k];
      const term = value * (value > 0 ? upper[column[k]] : lower[column[k]]);
      if (term === Infinity) {
        if (unbounded >= 0) return Infinity;
        unbounded = k;
      } else {
        most += term;
        size += Math.abs(term);
      }
    }
    most += SAFETY * size;
    if (unbounded >= 0) {
      this.tighten(block, column[unbounded], sign * values[unbounded], -most / (sign * values[unbounded]));
      return Infinity;
    }
    if (most < 0 && !this.isViolated[block]) {
      this.isViolated[block] = 1;
      this.violated.push({ block, time: this.source.length });
    }
    for (let k = start; k < end && most >= 0; k++) {
      const value = sign * values[k];
      this.tighten(block, column[k], value, (value > 0 ? upper[column[k]] : lower[column[k]]) - most / value);
    }
    return most;
  }

  /** A positive coefficient gives a lower bound, and a negative one an upper. */
  private tighten(block: number, col: number, coefficient: number, bound: number): void {
    const bounds = coefficient > 0 ? this.lower : this.upper;
    const gain = coefficient > 0 ? bound - bounds[col] : bounds[col] - bound;
    if (!(gain > LEAST_GAIN * Math.min(Math.abs(bound), this.upper[col] - this.lower[col]) && Number.isFinite(bound)))
      return;
    bounds[col] = bound;
    const slot = 2 * col + Number(coefficient < 0);
    this.replaced.push(this.latest[slot]);
    this.latest[slot] = this.source.length;
    this.source.push(block);
  }
}
