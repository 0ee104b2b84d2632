import { InputError } from '../../core/errors';
import { type DenseMatrix, type SparseMatrix, toSparse, transpose } from '../../core/matrix';
import { damaged, type StoredArray } from '../arrays/array-file';
import { checkedSparse, expandPointers, requireShape } from '../arrays/decode';
import { quote } from '../text/source';
import { encodeNpy, type NpyArray } from './array';

const INDEX_PARTS = ['indptr', 'row', 'coords', 'offsets'];
const PARTS = ['data', 'indices', 'col', 'shape', 'format', '_is_array', ...INDEX_PARTS];

/** The arrays that `scipy.sparse.save_npz` writes, or the same with a prefix: `A_data`, `A_indices` and so on. */
export class ScipySparse {
  /** `save_npz` gives its matrix no name. */
  readonly name: string;

  private constructor(
    private readonly arrays: ReadonlyMap<string, NpyArray>,
    private readonly prefix: string,
  ) {
    this.name = prefix.slice(0, -1) || 'A';
  }

  static findAll(arrays: ReadonlyMap<string, NpyArray>): ScipySparse[] {
    const prefixes = [...arrays.keys()].filter((key) => /(^|[_./])data$/.test(key)).map((key) => key.slice(0, -4));
    return prefixes
      .filter((prefix) => INDEX_PARTS.some((part) => arrays.has(prefix + part)))
      .map((prefix) => new ScipySparse(arrays, prefix))
      .filter(({ name }) => !arrays.has(name));
  }

  get keys(): string[] {
    return PARTS.map((part) => this.prefix + part);
  }

  get data(): NpyArray {
    return this.part('data');
  }

  describe(): StoredArray {
    if (!this.has('shape')) return { shape: [], what: `a sparse matrix that lacks ${this.prefix}shape` };
    const { matrix, what } = this.data.describe();
    const shape = this.shape();
    if (!matrix && this.data.shape.length <= 2) return { shape, what };
    return { shape, what: 'a sparse matrix', matrix: () => this.read() };
  }

  /** The members that change, by key. */
  replace(matrix: DenseMatrix): Map<string, Uint8Array> {
    const format = this.format();
    if (format !== 'csr' && format !== 'csc' && format !== 'coo')
      throw new InputError(`${this.name} is in ${format} form, which cannot take new entries; save it dense or as csr`);
    const byRows = toSparse(matrix);
    const { rows, rowStart, column, values } = format === 'csc' ? transpose(byRows) : byRows;
    const parts: Record<string, Uint8Array> = { data: encodeNpy(values) };
    if (format === 'coo') {
      const row = expandPointers(new Float64Array(rowStart), rows, values.length);
      const coords = this.shape().length === 1 ? [row] : [row, column];
      const joined = Int32Array.from(coords.flatMap((indices) => [...indices]));
      if (this.has('coords')) parts.coords = encodeNpy(joined, [coords.length, row.length]);
      else Object.assign(parts, { row: encodeNpy(row), col: encodeNpy(column) });
    } else Object.assign(parts, { indices: encodeNpy(column), indptr: encodeNpy(rowStart) });
    return new Map(Object.entries(parts).map(([part, bytes]) => [this.prefix + part, bytes]));
  }

  private read(): SparseMatrix {
    const format = this.format();
    const [rows, cols = 1] = this.shape();
    requireShape(rows, cols);
    const values = this.data.numbersByRows();
    if (format === 'coo') return checkedSparse(rows, cols, ...this.coordinates(values.length), values);
    if (format === 'dia') return this.fromDiagonals(rows, cols, values);
    if (format === 'bsr') return this.fromBlocks(rows, cols, values);
    if (format !== 'csr' && format !== 'csc') throw new InputError(`the sparse format ${quote(format)} is not known`);
    const indices = this.part('indices').numbers();
    const lines = format === 'csr' ? rows : cols;
    const outer = expandPointers(this.part('indptr').numbers(), lines, Math.min(indices.length, values.length));
    const inner = indices.subarray(0, outer.length);
    const [row, col] = format === 'csr' ? [outer, inner] : [inner, outer];
    return checkedSparse(rows, cols, row, col, values.subarray(0, outer.length));
  }

  private coordinates(count: number): [row: Float64Array, col: Float64Array] {
    if (!this.has('coords')) return [this.part('row').numbers(), this.part('col').numbers()];
    const coords = this.part('coords').numbersByRows();
    return [coords.subarray(0, count), this.shape().length === 1 ? new Float64Array(count) : coords.subarray(count)];
  }

  /** Row k of the data is the diagonal `offsets[k]`, placed by column; what falls outside the matrix is padding. */
  private fromDiagonals(rows: number, cols: number, values: Float64Array): SparseMatrix {
    const offsets = this.part('offsets').numbers();
    const [count, length] = this.data.shape;
    if (count !== offsets.length || count * length !== values.length) throw damaged(`${this.name} lacks a diagonal`);
    const colOf = (k: number): number => k % length;
    const rowOf = (k: number): number => colOf(k) - offsets[Math.floor(k / length)];
    const inside = values.map((_, k) => k).filter((k) => colOf(k) < cols && !(rowOf(k) < 0 || rowOf(k) >= rows));
    const kept = inside.map((k) => values[k]);
    return checkedSparse(rows, cols, inside.map(rowOf), inside.map(colOf), kept);
  }

  /** Compressed rows whose entries are dense blocks. */
  private fromBlocks(rows: number, cols: number, values: Float64Array): SparseMatrix {
    const [count, height, width] = this.data.shape;
    if (!(height > 0 && width > 0)) throw damaged(`the blocks of ${this.name} have no shape`);
    const blockCol = this.part('indices').numbers();
    const blockRow = expandPointers(this.part('indptr').numbers(), rows / height, Math.min(count, blockCol.length));
    const area = height * width;
    const kept = values.subarray(0, blockRow.length * area);
    const row = kept.map((_, k) => blockRow[Math.floor(k / area)] * height + Math.floor((k % area) / width));
    const col = kept.map((_, k) => blockCol[Math.floor(k / area)] * width + (k % width));
    return checkedSparse(rows, cols, row, col, kept);
  }

  private format(): string {
    if (this.has('format')) return this.part('format').strings().join();
    if (this.has('offsets')) return 'dia';
    if (!this.has('indptr')) return 'coo';
    if (this.data.shape.length === 3) return 'bsr';
    const [rows, cols] = this.shape();
    if (rows !== cols) return this.part('indptr').shape[0] === rows + 1 ? 'csr' : 'csc';
    throw new InputError(`${this.name} is square, so it may be csr or csc; say which in ${this.prefix}format`);
  }

  private shape(): number[] {
    const sizes = this.part('shape').numbers();
    if (sizes.length !== 1 && sizes.length !== 2) throw new InputError(`${this.prefix}shape must be two numbers`);
    return [...sizes];
  }

  private has(part: string): boolean {
    return this.arrays.has(this.prefix + part);
  }

  private part(part: string): NpyArray {
    const array = this.arrays.get(this.prefix + part);
    if (!array) throw new InputError(`the sparse matrix ${this.name} lacks ${this.prefix}${part}`);
    return array;
  }
}
