import type { Products } from './quadratic-terms';

/** `sum(values * variables) + shift`. The pivot comes first. */
export interface Form {
  readonly variables: number[];
  readonly values: number[];
  shift: number;
}

/** `form^2`, `-form^2`, or `-2 * form * other` */
export type Piece =
  | { readonly kind: 'square'; readonly form: Form }
  | { readonly kind: 'negative'; readonly form: Form }
  | { readonly kind: 'product'; readonly form: Form; readonly other: Form };

/** One variable's row of a symmetric matrix. */
export interface Node {
  readonly variable: number;
  diagonal: number;
  /** The size of all that was added to the diagonal or taken from it, against which cancellation is judged. */
  scale: number;
  readonly links: Map<Node, number>;
  /** A term between two such nodes is in no link. */
  readonly inCore: boolean;
}

/** The work is cubic: this many take about half a minute. */
export const MAX_DENSE_SIZE = 4000;

/** What cancels to this share is 0. Files hold as few as 12 digits, so a singular matrix is seldom exactly singular. */
export const NEGLIGIBLE = 1e-10;

/**
 * Appends the pieces of the nodes' matrix, largest relative pivot first, so that a semidefinite matrix shows its rank.
 * Returns how many more negative pieces are allowed; it stops as soon as that falls below 0.
 */
export function eliminateDensely(
  nodes: readonly Node[],
  terms: Products,
  sign: number,
  pieces: Piece[],
  negativesLeft: number,
): number {
  const matrix = new Remainder(nodes);
  matrix.addCoreTerms(terms, sign);
  while (negativesLeft >= 0) {
    const piece = matrix.takeSquare(1) ?? matrix.takeSquare(-1) ?? matrix.takeProduct();
    if (!piece) break;
    pieces.push(piece);
    if (piece.kind !== 'square') negativesLeft--;
  }
  return negativesLeft;
}

/** What is left of the matrix, as a packed lower triangle. */
class Remainder {
  private readonly entries: Float64Array;
  private readonly scales: Float64Array;
  /** The positions that have not been pivots, ascending. */
  private open: Int32Array;

  constructor(private readonly nodes: readonly Node[]) {
    const positions = new Map(nodes.map((node, i) => [node, i]));
    this.entries = new Float64Array(offsetOf(nodes.length, 0));
    this.scales = Float64Array.from(nodes, (node) => node.scale);
    this.open = Int32Array.from(nodes.keys());
    nodes.forEach((node, i) => {
      this.entries[offsetOf(i, i)] = node.diagonal;
      node.links.forEach((value, other) => (this.entries[offsetOf(i, positions.get(other)!)] = value));
    });
  }

  addCoreTerms({ first, second, value }: Products, sign: number): void {
    const positions = new Map(this.nodes.flatMap(({ variable, inCore }, i) => (inCore ? [[variable, i]] : [])));
    if (positions.size === 0) return;
    for (let k = 0; k < value.length; k++) {
      const i = positions.get(first[k]);
      const j = positions.get(second[k]);
      if (i !== undefined && j !== undefined && i !== j) this.entries[offsetOf(i, j)] += (sign * value[k]) / 2;
    }
  }

  takeSquare(sign: 1 | -1): Piece | undefined {
    let [pivot, best] = [-1, NEGLIGIBLE];
    for (const i of this.open) {
      const share = (sign * this.entries[offsetOf(i, i)]) / this.scales[i];
      if (share > best) [pivot, best] = [i, share];
    }
    if (pivot < 0) return undefined;
    const root = Math.sqrt(sign * this.entries[offsetOf(pivot, pivot)]);
    this.open = this.open.filter((i) => i !== pivot);
    const column = this.column(pivot, sign / root);
    this.addOuterProduct(-sign, column, column);
    return { kind: sign > 0 ? 'square' : 'negative', form: this.formOf(pivot, root, column) };
  }

  /** For when the diagonal has vanished. */
  takeProduct(): Piece | undefined {
    const pair = this.strongestPair();
    if (!pair) return undefined;
    const [first, second] = pair;
    const entry = this.entries[offsetOf(first, second)];
    const root = Math.sqrt(Math.abs(entry));
    this.open = this.open.filter((i) => i !== first && i !== second);
    const [left, right] = [this.column(second, root / entry), this.column(first, -1 / root)];
    this.addOuterProduct(1, left, right);
    this.addOuterProduct(1, right, left);
    return { kind: 'product', form: this.formOf(first, root, left), other: this.formOf(second, -entry / root, right) };
  }

  private strongestPair(): [number, number] | undefined {
    let pair: [number, number] | undefined;
    let best = 0;
    for (const i of this.open) {
      for (const j of this.open) {
        if (j === i) break;
        const size = Math.abs(this.entries[offsetOf(i, j)]);
        if (size > best && !this.isNoise(i, j)) [pair, best] = [[j, i], size];
      }
    }
    return pair;
  }

  private isNoise(i: number, j: number): boolean {
    return Math.abs(this.entries[offsetOf(i, j)]) <= NEGLIGIBLE * Math.sqrt(this.scales[i]) * Math.sqrt(this.scales[j]);
  }

  /** By place in `open`. */
  private column(pivot: number, factor: number): Float64Array {
    return Float64Array.from(this.open, (i) => factor * this.entries[offsetOf(i, pivot)]);
  }

  private addOuterProduct(sign: number, left: Float64Array, right: Float64Array): void {
    const { entries, open, scales } = this;
    for (let a = 0; a < open.length; a++) {
      const factor = sign * left[a];
      if (factor === 0) continue;
      scales[open[a]] += factor * factor;
      const row = offsetOf(open[a], 0);
      for (let b = 0; b <= a; b++) entries[row + open[b]] += factor * right[b];
    }
  }

  private formOf(pivot: number, value: number, column: Float64Array): Form {
    const form: Form = { variables: [this.nodes[pivot].variable], values: [value], shift: 0 };
    this.open.forEach((i, a) => {
      // Rounding must not put a variable into a form whose sign is read off its variables' bounds.
      if (Math.abs(column[a]) <= 8 * Number.EPSILON * Math.sqrt(this.scales[i])) return;
      form.variables.push(this.nodes[i].variable);
      form.values.push(column[a]);
    });
    return form;
  }
}

function offsetOf(i: number, j: number): number {
  return i >= j ? ((i * (i + 1)) >> 1) + j : ((j * (j + 1)) >> 1) + i;
}
