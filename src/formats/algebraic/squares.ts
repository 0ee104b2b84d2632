import { denseCore } from './dense-core';
import { eliminateDensely, type Form, MAX_DENSE_SIZE, type Node, type Piece } from './dense-elimination';
import type { Products } from './quadratic-terms';

/** A diagonal entry that has cancelled below this share waits for the dense stage, which can tell it from 0. */
const SAFE_PIVOT = 1e-4;
const ALWAYS_SPARSE_DEGREE = 8;
const MAX_SPARSE_DEGREE = 128;

/**
 * Writes `sign * terms` as a sum of squares with at most one negative piece, by symmetric elimination. Each piece is free
 * of the pivots before it. Connected components go one by one: sparsely while that is cheap, then densely.
 */
export function sumOfSquares(terms: Products, sign: number): Piece[] | 'indefinite' | 'too large' {
  const { leaders, largest } = denseCore(terms, MAX_SPARSE_DEGREE);
  if (largest > MAX_DENSE_SIZE) return 'too large';
  const pieces: Piece[] = [];
  let negativesLeft = 1;
  for (const component of componentsOf(graphOf(terms, sign, leaders))) {
    const rest = eliminateSparsely(component, pieces);
    if (rest.length === 0) continue;
    if (rest.length > MAX_DENSE_SIZE) return rest.some((node) => node.diagonal <= 0) ? 'indefinite' : 'too large';
    negativesLeft = eliminateDensely(rest, terms, sign, pieces, negativesLeft);
    if (negativesLeft < 0) return 'indefinite';
  }
  return pieces;
}

/** Terms within the dense core get no links, which would take gigabytes. A link of 0 to its leader keeps each connected. */
function graphOf(
  { first, second, value }: Products,
  sign: number,
  leaders: ReadonlyMap<number, number>,
): Iterable<Node> {
  const nodes = new Map<number, Node>();
  const nodeOf = (variable: number): Node => {
    let node = nodes.get(variable);
    if (!node)
      nodes.set(
        variable,
        (node = { variable, diagonal: 0, scale: 0, links: new Map(), inCore: leaders.has(variable) }),
      );
    return node;
  };
  for (let k = 0; k < value.length; k++) {
    const a = nodeOf(first[k]);
    const b = nodeOf(second[k]);
    if (a === b) {
      a.diagonal += sign * value[k];
      a.scale += Math.abs(value[k]);
    } else if (!a.inCore || !b.inCore) addToLink(a, b, (sign * value[k]) / 2);
  }
  for (const [variable, leader] of leaders) if (variable !== leader) addToLink(nodeOf(variable), nodeOf(leader), 0);
  return nodes.values();
}

function addToLink(a: Node, b: Node, amount: number): void {
  const value = (a.links.get(b) ?? 0) + amount;
  a.links.set(b, value);
  b.links.set(a, value);
}

function* componentsOf(nodes: Iterable<Node>): Generator<Set<Node>> {
  const seen = new Set<Node>();
  for (const start of nodes) {
    if (seen.has(start)) continue;
    const component = new Set([start]);
    for (const node of component) {
      seen.add(node);
      for (const other of node.links.keys()) component.add(other);
    }
    yield component;
  }
}

/** Takes safe positive pivots in order of least degree, and returns the nodes that are left. */
function eliminateSparsely(remaining: Set<Node>, pieces: Piece[]): Node[] {
  const byDegree: Node[][] = [];
  let degree = 0;
  const enqueue = (node: Node): void => {
    if (node.inCore || node.links.size > MAX_SPARSE_DEGREE) return;
    (byDegree[node.links.size] ??= []).push(node);
    degree = Math.min(degree, node.links.size);
  };
  [...remaining].reverse().forEach(enqueue);

  while (degree < byDegree.length && degree <= Math.max(ALWAYS_SPARSE_DEGREE, remaining.size / 16)) {
    const node = byDegree[degree]?.pop();
    if (!node) degree++;
    else if (node.links.size === degree && node.diagonal > SAFE_PIVOT * node.scale && remaining.delete(node)) {
      pieces.push({ kind: 'square', form: eliminate(node) });
      for (const other of node.links.keys()) enqueue(other);
    }
  }
  return [...remaining];
}

function eliminate(pivot: Node): Form {
  const root = Math.sqrt(pivot.diagonal);
  const others = [...pivot.links.keys()];
  const values = [...pivot.links.values()].map((value) => value / root);
  others.forEach((node, i) => {
    node.links.delete(pivot);
    node.diagonal -= values[i] ** 2;
    node.scale += values[i] ** 2;
    for (let j = 0; j < i; j++) addToLink(node, others[j], -values[i] * values[j]);
  });
  return { variables: [pivot.variable, ...others.map((node) => node.variable)], values: [root, ...values], shift: 0 };
}
