import { type Block, blocksOf, CONE_TYPES, geometryOf, headAndTail, isLinear, projectionResidual } from '../core/cones';
import type { Place } from '../core/errors';
import type { Result } from '../core/result';
import { blockName, isHard, rowName, slackAt, statedValue, type System } from '../core/system';
import { maxAbs, norm2, pick } from '../core/vector';
import type { Model } from '../formats/model';
import { DIRECTIONS, directionOf } from './change-words';
import { BOUND, HARD, INVOLVED, type Marks, positionKey, type RowTable, stringList } from './row-table';

/** Multipliers this far below the largest are the solver's rounding. */
const NEGLIGIBLE_MULTIPLIER = 1e-7;

/** Gathers what hovers, hints and quick fixes need. `system` is the model's, shaped. */
export function tabulate(model: Model, system: System, result: Result): RowTable {
  const m = system.b.length;
  const blocks = blocksOf(system.cones);
  const block = new Int32Array(m);
  blocks.forEach(({ from, to }, index) => block.fill(index, from, to));
  const from = system.b.map((_, row) => statedValue(system, row));
  const to = from.slice();
  const direction = new Uint8Array(m);
  for (const change of result.changes) {
    to[change.row] = change.to;
    direction[change.row] = DIRECTIONS.indexOf(directionOf(system, change));
  }
  return {
    marks: marksOf(model, system, result),
    names: stringList(Array.from({ length: m }, (_, row) => rowName(system, row))),
    flags: flagsOf(system, result),
    weight: system.weights,
    from,
    to,
    direction,
    block,
    blockNames: stringList(blocks.map((each) => (isLinear(each.type) ? '' : blockName(system, each)))),
    blockType: Uint8Array.from(blocks, ({ type }) => CONE_TYPES.indexOf(type)),
    blockSize: Int32Array.from(blocks, (each) => each.to - each.from),
    room: roomOf(system, blocks, result),
  };
}

function flagsOf(system: System, { y }: Result): Uint8Array {
  const floor = NEGLIGIBLE_MULTIPLIER * maxAbs(y);
  return new Uint8Array(system.b.length).map(
    (_, row) =>
      (isHard(system, row) ? HARD : 0) | (system.bounds?.[row] ? BOUND : 0) | (Math.abs(y[row]) > floor ? INVOLVED : 0),
  );
}

function roomOf(system: System, blocks: readonly Block[], { distance, x, r }: Result): Float64Array {
  if (distance === null) return new Float64Array(blocks.length).fill(NaN);
  const slack = slackAt(system, x);
  const residual = new Float64Array(slack.length);
  return Float64Array.from(blocks, (block) => {
    if (maxAbs(r, block.from, block.to) > 0) {
      projectionResidual(block, slack, residual);
      return -norm2(residual, block.from, block.to);
    }
    if (geometryOf(block.type).heads === 0) return 0;
    // A block that does not move is proven to hold, so a shortfall here is rounding, and so is a sliver of room.
    const { head, tail } = headAndTail(block, slack);
    return head - tail > 1e-7 * (tail + maxAbs(system.b, block.from, block.to)) + 1e-9 ? head - tail : 0;
  });
}

/** Row i is declared at slot 2 i, and has its b at slot 2 i + 1. There is no object for each, as there may be a million. */
function marksOf(model: Model, system: System, { r }: Result): Marks[] {
  const slots = 2 * system.b.length;
  const [position, length] = [new Float64Array(slots), new Int32Array(slots)];
  const slotsByFile = new Map<string, number[]>();
  const add = (slot: number, place: Place | undefined): void => {
    if (!place) return;
    position[slot] = positionKey(place.line, place.column);
    length[slot] = place.length;
    if (!slotsByFile.get(place.file)?.push(slot)) slotsByFile.set(place.file, [slot]);
  };
  for (let row = 0; row < system.b.length; row++) {
    add(2 * row, model.rowPlace(row));
    add(2 * row + 1, model.valuePlace(row));
  }
  const showsValue = (slot: number): number => Number(slot % 2 === 1 || position[slot + 1] === 0);
  // Rows may share a place, as the two ends of a range do. It stands for the one that moves most, or else may move.
  const interest = (slot: number): number => (isHard(system, slot >> 1) ? -1 : Math.abs(r[slot >> 1] ?? 0));
  return Array.from(slotsByFile, ([file, all]) => {
    all.sort((a, b) => position[a] - position[b] || interest(b) - interest(a) || showsValue(b) - showsValue(a));
    const kept = Int32Array.from(all.filter((slot, i) => i === 0 || position[slot] !== position[all[i - 1]]));
    return {
      file,
      position: pick(position, kept),
      length: pick(length, kept),
      row: kept.map((slot) => slot >> 1),
      showsValue: Uint8Array.from(kept, showsValue),
    };
  });
}
