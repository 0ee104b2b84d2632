import type { Products } from './quadratic-terms';

/** Variables that each share a term with many others of them. Sparse elimination can never reach one. */
export interface DenseCore {
  /** For each variable in the core, the one that stands for its connected part. */
  readonly leaders: ReadonlyMap<number, number>;
  /** The size of the largest part. */
  readonly largest: number;
}

/** What is left once variables with at most `degree` neighbours are peeled off, again and again. Takes linear time. */
export function denseCore(products: Products, degree: number): DenseCore {
  const leaders = new Map<number, number>();
  if (products.value.length <= (degree * degree) / 2) return { leaders, largest: 0 };
  const { variables, start, end, neighbours } = adjacency(products);

  const left = end.map((to, node) => to - start[node]);
  const peeled = [...variables.keys()].filter((node) => left[node] <= degree);
  for (const node of peeled)
    for (let k = start[node]; k < end[node]; k++) if (left[neighbours[k]]-- === degree + 1) peeled.push(neighbours[k]);

  const isDone = new Uint8Array(variables.length);
  for (const node of peeled) isDone[node] = 1;
  let largest = 0;
  variables.forEach((leader, first) => {
    if (isDone[first]) return;
    isDone[first] = 1;
    const part = [first];
    for (const node of part) {
      leaders.set(variables[node], leader);
      for (let k = start[node]; k < end[node]; k++) {
        if (!isDone[neighbours[k]]) part.push(neighbours[k]);
        isDone[neighbours[k]] = 1;
      }
    }
    largest = Math.max(largest, part.length);
  });
  return { leaders, largest };
}

/** The nodes are positions in `variables`. Each has its distinct neighbours from `start` up to `end`. */
function adjacency({ first, second }: Products): {
  variables: number[];
  start: Int32Array;
  end: Int32Array;
  neighbours: Int32Array;
} {
  let last = 0;
  for (let k = 0; k < first.length; k++) last = Math.max(last, first[k], second[k]);
  const mentions = new Int32Array(last + 1);
  const variables: number[] = [];
  for (let k = 0; k < first.length; k++) {
    if (first[k] === second[k]) continue;
    if (mentions[first[k]]++ === 0) variables.push(first[k]);
    if (mentions[second[k]]++ === 0) variables.push(second[k]);
  }
  const nodeOf = new Int32Array(last + 1);
  const start = new Int32Array(variables.length);
  let total = 0;
  variables.forEach((variable, node) => {
    nodeOf[variable] = node;
    start[node] = total;
    total += mentions[variable];
  });

  const [end, neighbours] = [start.slice(), new Int32Array(total)];
  for (let k = 0; k < first.length; k++) {
    if (first[k] === second[k]) continue;
    neighbours[end[nodeOf[first[k]]]++] = nodeOf[second[k]];
    neighbours[end[nodeOf[second[k]]]++] = nodeOf[first[k]];
  }
  const seenBy = new Int32Array(variables.length).fill(-1);
  for (let node = 0; node < variables.length; node++) {
    let kept = start[node];
    for (let k = kept; k < end[node]; k++) {
      const other = neighbours[k];
      if (seenBy[other] !== node) neighbours[kept++] = other;
      seenBy[other] = node;
    }
    end[node] = kept;
  }
  return { variables, start, end, neighbours };
}
