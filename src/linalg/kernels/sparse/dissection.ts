// Nested dissection: each separator follows the two halves that it parts, and minimum degree settles the rest.
import { spend } from '../parts/checkpoint';
import { improveSeparator, SEPARATOR } from './bisection';
import { coarsen, scrambled } from './coarsening';
import { Graph, hasRoomFor, subgraph } from './graph';
import { allocate, filled, identity, Ints, mark, pick, release, zeros } from './ints';
import { minimumDegree } from './minimum-degree';

/** Smaller parts are ordered as well by minimum degree. */
const LEAF_SIZE = 200;
/** On a plane grid, the separators further down do a few percent of the work. */
const DEEPEST = 7;
const COARSEST_SIZE = 120;
const STARTS = 4;

/** Writes the order, or gives up as `minimumDegree` does. */
export function nestedDissection(graph: Graph, largestClique: i32, order: Ints): bool {
  const stage = zeros(graph.size);
  const before = mark();
  dissect(graph, identity(graph.size), DEEPEST, stage);
  release(before);
  return minimumDegree(graph, stage, DEEPEST + 1, largestClique, order);
}

function dissect(part: Graph, nodes: Ints, level: i32, stage: Ints): void {
  if (part.size <= LEAF_SIZE || !hasRoomFor(part.size, part.links)) return;
  const side = allocate(part.size);
  const before = mark();
  part.nodeWeight = filled(max(part.size, part.links), 1);
  part.edgeWeight = part.nodeWeight;
  findSeparator(part, part.size, side);
  for (let node = 0; node < part.size; node++) if (side[node] === SEPARATOR) stage[nodes[node]] = level;
  for (let half = 0; half < 2 && level > 1; half++) {
    release(before);
    const members = allocate(part.size);
    let count = 0;
    for (let node = 0; node < part.size; node++) if (side[node] === half) members[count++] = node;
    const smaller = subgraph(part, members, count);
    dissect(smaller, pick(members, nodes, members, count), level - 1, stage);
  }
}

/** Finds the separator in a much contracted graph, and improves it at each step back to the given one. */
function findSeparator(graph: Graph, totalWeight: i32, side: Ints): void {
  spend(100 * <f64>graph.links);
  const before = mark();
  if (graph.size > COARSEST_SIZE && hasRoomFor(graph.size, graph.links)) {
    const coarse = coarsen(graph, (2 * totalWeight) / COARSEST_SIZE, side);
    if (<f64>coarse.size < 0.9 * <f64>graph.size) {
      const coarseSide = allocate(coarse.size);
      findSeparator(coarse, totalWeight, coarseSide);
      pick(side, coarseSide, side, graph.size);
      release(before);
      improveSeparator(graph, side);
      return;
    }
  }
  for (let attempt = 0, best = Infinity; attempt < STARTS; attempt++) {
    release(before);
    const trial = growHalf(graph, scrambled(totalWeight + attempt, graph.size), totalWeight);
    const cost = improveSeparator(graph, trial);
    if (cost < best) side.copyFrom(trial, graph.size);
    best = min(best, cost);
  }
}

/** Grows side 0 breadth first from a seed; its frontier is the separator. */
function growHalf(graph: Graph, seed: i32, totalWeight: i32): Ints {
  const side = filled(graph.size, 1);
  const reached = allocate(graph.size);
  for (let next = 0, count = 0, grown = 0, unreached = totalWeight; grown < unreached; next++) {
    if (next === count) {
      while (side[seed] !== 1) seed = (seed + 1) % graph.size;
      reached[count++] = seed;
      unreached -= graph.nodeWeight[seed];
    }
    const node = reached[next];
    side[node] = 0;
    grown += graph.nodeWeight[node];
    for (let at = graph.start[node]; at < graph.start[node + 1]; at++) {
      const other = graph.neighbour[at];
      if (side[other] !== 1) continue;
      side[other] = SEPARATOR;
      reached[count++] = other;
      unreached -= graph.nodeWeight[other];
    }
  }
  return side;
}
