// Makes the plan that src/solver/folding.ts describes.
import { allocate, allocateRecord, filled, Ints } from './sparse/ints';

/**
 * A pattern that grows by fill. Entries hang in linked lists, each on the end of lower rank. A folded node's rank is its
 * turn, and it lists all that it will own then. A kept node ranks by its degree, which keeps lists short, and lists only fill.
 */
@unmanaged
class Pattern {
  first: Ints;
  second: Ints;
  entries: i32;
  rank: Ints;
  newest: Ints;
  older: Ints;

  ownerOf(a: i32, b: i32): i32 {
    const lead = this.rank[a] - this.rank[b];
    return lead < 0 || (lead === 0 && a < b) ? a : b;
  }

  otherEnd(entry: i32, node: i32): i32 {
    return this.first[entry] + this.second[entry] - node;
  }

  hang(entry: i32): void {
    const owner = this.ownerOf(this.first[entry], this.second[entry]);
    this.older[entry] = this.newest[owner];
    this.newest[owner] = entry;
  }

  /** Or -1, if none is listed. */
  find(a: i32, b: i32): i32 {
    const owner = this.ownerOf(a, b);
    let entry = this.newest[owner];
    while (entry >= 0 && this.otherEnd(entry, owner) !== a + b - owner) entry = this.older[entry];
    return entry;
  }

  findOrFill(a: i32, b: i32): i32 {
    const known = this.find(a, b);
    if (known >= 0) return known;
    this.first[this.entries] = a;
    this.second[this.entries] = b;
    this.hang(this.entries);
    return this.entries++;
  }
}

/**
 * `first`, `second`, `position`, `owner` and `neighbour` have room for `mostPairs` more than the pattern's entries. The
 * first two become the pattern of the rest. `totals` gets its entries and then the pairs. Returns false if those are too many.
 */
export function planFolds(
  size: i32,
  entries: i32,
  first: Ints,
  second: Ints,
  count: i32,
  order: Ints,
  mostPairs: i32,
  position: Ints,
  start: Ints,
  owner: Ints,
  neighbour: Ints,
  pairEntry: Ints,
  keptNodes: Ints,
  totals: Ints,
): bool {
  const pattern = allocateRecord<Pattern>();
  const rank = filled(size, count);
  pattern.first = first;
  pattern.second = second;
  pattern.entries = entries;
  pattern.rank = rank;
  pattern.newest = filled(size, -1);
  pattern.older = allocate(entries + mostPairs);
  for (let e = 0; e < entries; e++) {
    rank[first[e]] += 1;
    rank[second[e]] += 1;
  }
  for (let k = 0; k < count; k++) rank[order[k]] = k;
  for (let e = 0; e < entries; e++) if (rank[first[e]] < count || rank[second[e]] < count) pattern.hang(e);

  let pairs = 0;
  start[0] = 0;
  for (let k = 0, at = 0; k < count; k++) {
    const node = order[k];
    for (let e = pattern.newest[node]; e >= 0; e = pattern.older[e], at++) {
      if (pairs + at - start[k] > mostPairs) return false;
      owner[at] = node;
      neighbour[at] = pattern.otherEnd(e, node);
      position[e] = at;
      for (let other = start[k]; other < at; other++, pairs++)
        pairEntry[pairs] = pattern.findOrFill(neighbour[other], neighbour[at]);
    }
    start[k + 1] = at;
  }

  const restIndex = filled(size, -1);
  for (let node = 0, kept = 0; node < size; node++) {
    if (rank[node] < count) continue;
    keptNodes[kept] = node;
    restIndex[node] = kept++;
  }
  totals[0] = placeEntries(pattern, entries, restIndex, position);
  totals[1] = pairs;
  for (let k = 0; k < pairs; k++) pairEntry[k] = position[pairEntry[k]];
  return true;
}

/** Numbers the entries of the rest, and puts the folded ones after them. Returns how many the rest has. */
function placeEntries(pattern: Pattern, original: i32, restIndex: Ints, position: Ints): i32 {
  const first = pattern.first;
  const second = pattern.second;
  const all = pattern.entries;
  const isTwin = filled(all - original, 0);
  let kept = 0;
  for (let e = 0; e < all; e++) {
    const a = first[e];
    const b = second[e];
    if (restIndex[a] < 0 || restIndex[b] < 0 || (e >= original && isTwin[e - original])) continue;
    // Fill may land on an entry that was already there.
    const twin = e < original && pattern.newest[a] + pattern.newest[b] > -2 ? pattern.find(a, b) : -1;
    if (twin >= 0) {
      position[twin] = kept;
      isTwin[twin - original] = 1;
    }
    position[e] = kept++;
  }
  for (let e = 0; e < all; e++) {
    const a = restIndex[first[e]];
    const b = restIndex[second[e]];
    if (a < 0 || b < 0) position[e] += kept;
    else {
      first[position[e]] = a;
      second[position[e]] = b;
    }
  }
  return kept;
}
