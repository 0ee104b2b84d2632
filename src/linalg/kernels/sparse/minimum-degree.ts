import { spend } from '../parts/checkpoint';
import { BucketQueue } from './bucket-queue';
import { Graph } from './graph';
import { allocate, allocateRecord, copyOf, filled, identity, Ints, mark, release, sortByKey, zeros } from './ints';

/**
 * Writes an approximate minimum degree order (the method of Amestoy, Davis and Duff). Nodes of a lower `stage` go
 * first, except where taking one early causes no fill. Gives up, returning false, at a clique of over `largestClique`.
 */
export function minimumDegree(graph: Graph, stage: Ints, stages: i32, largestClique: i32, order: Ints): bool {
  const before = mark();
  const finished = QuotientGraph.create(graph, stage, order).eliminateAll(stages, largestClique);
  release(before);
  return finished;
}

const ABSORBED = 0;
const LARGEST_STAMP = 1 << 29;

/**
 * The graph during elimination, without its fill. An eliminated node becomes an *element*, which lists the clique
 * that it left behind. The other nodes are *variables*, which list their elements and then their other neighbours.
 */
@unmanaged
class QuotientGraph {
  private size: i32;
  private pool: Ints;
  private capacity: i32;
  private used: i32;
  private start: Ints;
  private length: Ints;
  private elementCount: Ints;
  /** How many nodes a variable stands for: negated while it is in the pivot's clique, and 0 once it is gone. */
  private weight: Ints;
  /** A bound on the weight of a variable's neighbours; the weight of an element's clique. */
  private degree: Ints;
  /** `stamp` plus the weight of an element's clique outside the pivot's, or ABSORBED. Older values are smaller. */
  private outside: Ints;
  private stamp: i32;
  private largestClique: i32;
  /** A ring through the nodes that a variable stands for. */
  private nextTwin: Ints;
  private hash: Ints;
  private hashMask: i32;
  private hashHead: Ints;
  private hashNext: Ints;
  private queue: BucketQueue;
  private stage: Ints;
  private currentStage: i32;
  private order: Ints;
  private eliminated: i32;

  static create(graph: Graph, stage: Ints, order: Ints): QuotientGraph {
    const quotient = allocateRecord<QuotientGraph>();
    const size = graph.size;
    const buckets = 1 << min(12, 32 - clz(size));
    quotient.size = size;
    quotient.stage = stage;
    quotient.order = order;
    quotient.stamp = 2;
    quotient.used = graph.links;
    quotient.capacity = graph.links + (graph.links >> 1) + 3 * size;
    quotient.pool = allocate(quotient.capacity).copyFrom(graph.neighbour, graph.links);
    quotient.start = copyOf(graph.start, size);
    quotient.length = allocate(size);
    for (let i = 0; i < size; i++) quotient.length[i] = graph.start[i + 1] - graph.start[i];
    quotient.degree = copyOf(quotient.length, size);
    quotient.nextTwin = identity(size);
    quotient.elementCount = zeros(size);
    quotient.weight = filled(size, 1);
    quotient.outside = filled(size, 1);
    quotient.hash = zeros(size);
    quotient.hashMask = buckets - 1;
    quotient.hashHead = filled(buckets, -1);
    quotient.hashNext = allocate(size);
    quotient.queue = BucketQueue.create(size, size);
    return quotient;
  }

  eliminateAll(stages: i32, largestClique: i32): bool {
    const queue = this.queue;
    const size = this.size;
    const byStage = sortByKey(this.stage, size, stages);
    for (let at = 0; at < size; this.currentStage++) {
      for (; at < size && this.stage[byStage[at]] === this.currentStage; at++) {
        if (this.weight[byStage[at]] > 0) queue.insert(byStage[at], min(size, this.degree[byStage[at]]));
      }
      while (queue.count > 0) {
        this.eliminate(queue.pop());
        if (this.largestClique > largestClique) return false;
      }
    }
    return true;
  }

  private eliminate(pivot: i32): void {
    if (this.used + this.size > this.capacity) this.compact();
    if (this.stamp > LARGEST_STAMP) this.resetStamps();
    this.emit(pivot);
    this.formClique(pivot);
    this.measureElements(pivot);
    const mayHaveTwins = this.updateVariables(pivot);
    this.stamp += this.largestClique + 1;
    this.mergeTwins(pivot, mayHaveTwins);
    this.requeue(pivot);
    // Each member of the clique has had its lists read, with a cache miss or two.
    spend(500 * <f64>(1 + this.length[pivot]));
  }

  private emit(variable: i32): void {
    let node = variable;
    do {
      this.order[this.eliminated++] = node;
      node = this.nextTwin[node];
    } while (node !== variable);
    this.weight[variable] = 0;
  }

  /** Lists the union of the pivot's elements and neighbours, and absorbs those elements. */
  private formClique(pivot: i32): void {
    const pool = this.pool;
    const start = this.start;
    const length = this.length;
    const weight = this.weight;
    const queue = this.queue;
    const elements = this.elementCount[pivot];
    const own = start[pivot];
    let used = this.used;
    let total = 0;
    for (let list = 0; list <= elements; list++) {
      let at = own + elements;
      let end = own + length[pivot];
      if (list < elements) {
        const element = pool[own + list];
        at = start[element];
        end = at + length[element];
        this.absorb(element);
      }
      for (; at < end; at++) {
        const variable = pool[at];
        const nodes = weight[variable];
        if (nodes <= 0) continue;
        weight[variable] = -nodes;
        total += nodes;
        pool[used++] = variable;
        queue.remove(variable);
      }
    }
    start[pivot] = this.used;
    length[pivot] = used - this.used;
    this.degree[pivot] = total;
    this.largestClique = max(this.largestClique, total);
  }

  private absorb(element: i32): void {
    this.outside[element] = ABSORBED;
    this.length[element] = 0;
  }

  private measureElements(pivot: i32): void {
    const pool = this.pool;
    const start = this.start;
    const elementCount = this.elementCount;
    const weight = this.weight;
    const degree = this.degree;
    const outside = this.outside;
    const stamp = this.stamp;
    for (let member = start[pivot], last = member + this.length[pivot]; member < last; member++) {
      const variable = pool[member];
      const nodes = -weight[variable];
      for (let at = start[variable], end = at + elementCount[variable]; at < end; at++) {
        const element = pool[at];
        const known = outside[element];
        if (known >= stamp) outside[element] = known - nodes;
        else if (known !== ABSORBED) outside[element] = stamp + degree[element] - nodes;
      }
    }
  }

  /**
   * Prunes the lists of the clique's variables, bounds their degrees outside it, and hashes the lists.
   * Returns whether any two hashes met.
   */
  private updateVariables(pivot: i32): bool {
    const pool = this.pool;
    const start = this.start;
    const length = this.length;
    const elementCount = this.elementCount;
    const weight = this.weight;
    const degree = this.degree;
    const outside = this.outside;
    const stamp = this.stamp;
    const hashHead = this.hashHead;
    let collided = false;
    for (let member = start[pivot], last = member + length[pivot]; member < last; member++) {
      const variable = pool[member];
      const own = start[variable];
      let at = own;
      let kept = own;
      let external = 0;
      let hash = 0;
      for (const end = own + elementCount[variable]; at < end; at++) {
        const element = pool[at];
        const beyond = outside[element] - stamp;
        if (beyond > 0) {
          external = min(external + beyond, LARGEST_STAMP);
          hash += element;
          pool[kept++] = element;
        } else if (beyond === 0) this.absorb(element);
      }
      const firstNeighbour = kept;
      for (const end = own + length[variable]; at < end; at++) {
        const other = pool[at];
        const nodes = weight[other];
        if (nodes <= 0) continue;
        external += nodes;
        hash += other;
        pool[kept++] = other;
      }
      if (kept === own) {
        // With no neighbour outside the clique it can follow the pivot at no cost.
        degree[pivot] += weight[variable];
        length[variable] = 0;
        this.emit(variable);
        continue;
      }
      // There is room for the pivot, because the list has lost either the pivot or one of its elements.
      pool[kept] = pool[firstNeighbour];
      pool[firstNeighbour] = pool[own];
      pool[own] = pivot;
      elementCount[variable] = firstNeighbour - own + 1;
      length[variable] = kept - own + 1;
      if (external < degree[variable]) degree[variable] = external;
      this.hash[variable] = hash;
      const bucket = hash & this.hashMask;
      if (hashHead[bucket] >= 0) collided = true;
      this.hashNext[variable] = hashHead[bucket];
      hashHead[bucket] = variable;
    }
    return collided;
  }

  /** Variables with the same list stay alike from here on, so one can stand for all. Empties the hash table. */
  private mergeTwins(pivot: i32, mayHaveTwins: bool): void {
    const pool = this.pool;
    const weight = this.weight;
    const hash = this.hash;
    const hashHead = this.hashHead;
    const hashNext = this.hashNext;
    for (let member = this.start[pivot], last = member + this.length[pivot]; member < last; member++) {
      const bucket = hash[pool[member]] & this.hashMask;
      const first = hashHead[bucket];
      hashHead[bucket] = -1;
      if (!mayHaveTwins) continue;
      for (let variable = first; variable >= 0 && hashNext[variable] >= 0; variable = hashNext[variable]) {
        if (weight[variable] !== 0) this.mergeInto(variable);
      }
    }
  }

  private mergeInto(variable: i32): void {
    const pool = this.pool;
    const start = this.start;
    const length = this.length;
    const weight = this.weight;
    const outside = this.outside;
    const hash = this.hash;
    const hashNext = this.hashNext;
    const nextTwin = this.nextTwin;
    const stage = this.stage;
    const count = length[variable];
    let tag = 0;
    for (let other = hashNext[variable]; other >= 0; other = hashNext[other]) {
      if (hash[other] !== hash[variable] || length[other] !== count || stage[other] !== stage[variable]) continue;
      if (tag === 0) {
        tag = this.stamp++;
        for (let at = start[variable] + 1, end = start[variable] + count; at < end; at++) outside[pool[at]] = tag;
      }
      let at = start[other] + 1;
      const end = start[other] + count;
      while (at < end && outside[pool[at]] === tag) at++;
      if (at < end) continue;
      weight[variable] += weight[other];
      weight[other] = 0;
      length[other] = 0;
      const following = nextTwin[variable];
      nextTwin[variable] = nextTwin[other];
      nextTwin[other] = following;
    }
  }

  /** Completes the degrees of the clique's remaining variables, and drops the others from it. */
  private requeue(pivot: i32): void {
    const pool = this.pool;
    const weight = this.weight;
    const degree = this.degree;
    const stage = this.stage;
    const queue = this.queue;
    const currentStage = this.currentStage;
    const clique = degree[pivot];
    const remaining = this.size - this.eliminated;
    const first = this.start[pivot];
    let kept = first;
    for (let member = first, last = first + this.length[pivot]; member < last; member++) {
      const variable = pool[member];
      const nodes = -weight[variable];
      if (nodes <= 0) continue;
      weight[variable] = nodes;
      degree[variable] = min(degree[variable] + clique, remaining) - nodes;
      // Left to its degree alone, the short side of a dense block would go before the last nodes of the long side.
      const key = nodes > 1 ? max(degree[variable], nodes + 1) : degree[variable];
      if (stage[variable] <= currentStage) queue.insert(variable, key);
      pool[kept++] = variable;
    }
    this.length[pivot] = kept - first;
    this.used = kept;
  }

  /** The live lists never outgrow the original graph. Each is found by a complemented node put in its first place. */
  private compact(): void {
    const pool = this.pool;
    const start = this.start;
    for (let node = 0; node < this.size; node++) {
      if (this.length[node] === 0) continue;
      const first = start[node];
      start[node] = pool[first];
      pool[first] = ~node;
    }
    let kept = 0;
    for (let at = 0; at < this.used;) {
      const node = ~pool[at++];
      if (node < 0) continue;
      pool[kept] = start[node];
      start[node] = kept++;
      for (const end = at + this.length[node] - 1; at < end; at++) pool[kept++] = pool[at];
    }
    this.used = kept;
  }

  private resetStamps(): void {
    const outside = this.outside;
    for (let node = 0; node < this.size; node++) if (outside[node] !== ABSORBED) outside[node] = 1;
    this.stamp = 2;
  }
}
