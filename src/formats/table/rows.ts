import { NumberList } from '../../core/number-list';
import type { Span } from '../text/source';
import type { ConeCell } from './cone-cell';

/** What a row holds besides its coefficients. Offsets count from the row's start, so that a row can be moved. */
export class Row {
  /** The end of the cell with the last coefficient. */
  coefficientsEnd = 0;
  b = 0;
  bStart = 0;
  bEnd = 0;
  name = '';
  /** The name, or else the first cell. */
  labelStart = 0;
  labelEnd = 0;
  /** Infinity for a hard row. */
  weight = 1;
  cone: ConeCell | undefined = undefined;
}

const OFFSETS = 6;

/** The rows of a table, without an object for each: ten million of those would fill the heap. */
export class RowList {
  readonly b = new NumberList<Float64Array>(Float64Array);
  readonly weights: NumberList<Float64Array> | undefined;
  readonly names: string[] | undefined;
  readonly cones: ConeCell[] | undefined;
  private readonly offsets = new NumberList<Int32Array>(Int32Array);

  constructor(has: { readonly names: boolean; readonly weights: boolean; readonly cones: boolean }) {
    this.names = has.names ? [] : undefined;
    this.cones = has.cones ? [] : undefined;
    this.weights = has.weights ? new NumberList<Float64Array>(Float64Array) : undefined;
  }

  get length(): number {
    return this.b.length;
  }

  push(row: Row, start: number): void {
    const { offsets } = this;
    offsets.push(start);
    offsets.push(row.coefficientsEnd);
    offsets.push(row.bStart);
    offsets.push(row.bEnd);
    offsets.push(row.labelStart);
    offsets.push(row.labelEnd);
    this.b.push(row.b);
    this.weights?.push(row.weight);
    this.names?.push(row.name);
    this.cones?.push(row.cone!);
  }

  copyTo(row: Row, index: number): void {
    const { items } = this.offsets;
    const at = OFFSETS * index;
    row.coefficientsEnd = items[at + 1];
    row.bStart = items[at + 2];
    row.bEnd = items[at + 3];
    row.labelStart = items[at + 4];
    row.labelEnd = items[at + 5];
    row.b = this.b.items[index];
    row.weight = this.weights?.items[index] ?? 1;
    row.name = this.names?.[index] ?? '';
    row.cone = this.cones?.[index];
  }

  start(index: number): number {
    return this.offsets.items[OFFSETS * index];
  }

  /** The text from the row's start to its last coefficient. */
  coefficientsSpan(index: number): Span {
    const start = this.start(index);
    return { start, end: start + this.offsets.items[OFFSETS * index + 1] };
  }

  bSpan(index: number): Span {
    return this.span(index, 2);
  }

  labelSpan(index: number): Span {
    return this.span(index, 4);
  }

  private span(index: number, field: number): Span {
    const { items } = this.offsets;
    const at = OFFSETS * index;
    return { start: items[at] + items[at + field], end: items[at] + items[at + field + 1] };
  }
}
