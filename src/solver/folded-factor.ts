import type { Factor, PivotRule } from '../linalg/sparse';
import type { Folding } from './folding';
import { Space } from './space';

/** Entries come in through a buffer of this length, which stays in the cache. */
const STAGED = 2 ** 12;

/** A factor of a whole matrix, made of a folding and a factor of what it leaves. */
export class FoldedFactor {
  private readonly space: Space;
  private readonly diagonal: Float64Array;
  private readonly entries: Float64Array;
  private readonly restEntries: Float64Array;
  private readonly folded: Float64Array;
  /** What `factor` overwrites: the folded entries, and the entries of the rest that folding alters. */
  private readonly foldedAtFirst: Float64Array;
  private readonly alteredAtFirst: Float64Array;
  private readonly staged: Float64Array;
  private readonly pivots: Float64Array;
  private readonly vector: Float64Array;
  private readonly restVector: Float64Array;
  private readonly at: Record<
    'order' | 'start' | 'owner' | 'neighbour' | 'pairEntry' | 'keptNodes' | 'position',
    number
  >;

  constructor(
    private readonly folding: Folding,
    constant: Float64Array,
    private readonly rest: Factor,
  ) {
    const { order, start, owner, neighbour, pairEntry, keptNodes, position } = folding;
    const size = order.length + keptNodes.length;
    const restCount = folding.rest.first.length;
    const doubles = restCount + 3 * owner.length + 2 * pairEntry.length + position.length + 5 * size + STAGED + 8;
    const space = (this.space = new Space(`A ${size} x ${size} matrix`, doubles));
    [this.diagonal, this.pivots, this.vector] = [0, 1, 2].map(() => space.vector(size));
    this.restVector = space.vector(keptNodes.length);
    this.staged = space.vector(Math.min(STAGED, position.length));
    const entries = (this.entries = space.vector(restCount + owner.length));
    this.restEntries = entries.subarray(0, restCount);
    this.folded = entries.subarray(restCount);
    this.at = {
      order: space.put(order),
      start: space.put(start),
      owner: space.put(owner),
      neighbour: space.put(neighbour),
      pairEntry: space.put(pairEntry),
      keptNodes: space.put(keptNodes),
      position: space.put(position),
    };
    this.store(constant, 0);
    this.foldedAtFirst = space.copy(this.folded);
    this.alteredAtFirst = space.vector(pairEntry.length);
    space.kernels.sparseGather(this.alteredAtFirst.byteOffset, entries.byteOffset, this.at.pairEntry, pairEntry.length);
  }

  /** `changing` has the pattern's entries after the constant ones. Returns how many pivots were replaced. */
  factor(newDiagonal: Float64Array, changing: Float64Array, rule: PivotRule): number {
    const { at, diagonal, alteredAtFirst, restVector } = this;
    const { kernels } = this.space;
    const [entries, folded, pivots] = [this.entries.byteOffset, this.folded.byteOffset, this.pivots.byteOffset];
    this.folded.set(this.foldedAtFirst);
    kernels.sparseScatter(entries, at.pairEntry, alteredAtFirst.byteOffset, alteredAtFirst.length);
    this.store(changing, this.folding.position.length - changing.length);
    diagonal.set(newDiagonal);
    this.pivots.set(diagonal);
    kernels.foldMatrix(
      this.folding.order.length,
      at.order,
      at.start,
      at.neighbour,
      at.pairEntry,
      diagonal.byteOffset,
      pivots,
      entries,
      folded,
    );
    kernels.sparseGather(restVector.byteOffset, pivots, at.keptNodes, restVector.length);
    return this.rest.factor(restVector, this.restEntries, rule);
  }

  /** The nodes past the end of `rhs` get 0, and their part of the solution is dropped. `out` may be `rhs`. */
  solve(rhs: Float64Array, out: Float64Array): void {
    const { at, folded, restVector } = this;
    const { kernels } = this.space;
    const vector = this.vector.byteOffset;
    this.vector.set(rhs);
    this.vector.fill(0, rhs.length);
    kernels.foldVector(folded.length, at.owner, at.neighbour, folded.byteOffset, vector);
    kernels.sparseGather(restVector.byteOffset, vector, at.keptNodes, restVector.length);
    this.rest.solve(restVector);
    kernels.sparseScatter(vector, at.keptNodes, restVector.byteOffset, restVector.length);
    kernels.unfoldVector(
      this.folding.order.length,
      at.order,
      at.start,
      at.neighbour,
      this.pivots.byteOffset,
      folded.byteOffset,
      vector,
    );
    out.set(this.vector.subarray(0, out.length));
  }

  /** Stores the values of the pattern's entries from `first` on. */
  private store(values: Float64Array, first: number): void {
    const { at, entries, staged } = this;
    for (let from = 0; from < values.length; from += STAGED) {
      const part = values.subarray(from, from + STAGED);
      staged.set(part);
      this.space.kernels.sparseScatter(
        entries.byteOffset,
        at.position + 4 * (first + from),
        staged.byteOffset,
        part.length,
      );
    }
  }
}
