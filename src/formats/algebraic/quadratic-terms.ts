import { NumberList } from '../../core/number-list';

/** The terms `value * first * second` of one row. */
export interface Products {
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly value: Float64Array;
}

/** The quadratic terms of all rows. One dense row may have millions. */
export class QuadraticTerms {
  private readonly first = new NumberList<Int32Array>(Int32Array);
  private readonly second = new NumberList<Int32Array>(Int32Array);
  private readonly value = new NumberList<Float64Array>(Float64Array);
  /** Each row's stretches of the lists. */
  private readonly runs = new Map<number, { from: number; to: number }[]>();
  private lastRow = -1;
  private lastRun = { from: 0, to: 0 };

  get count(): number {
    return this.value.length;
  }

  halveFrom(first: number): void {
    for (let k = first; k < this.count; k++) this.value.items[k] /= 2;
  }

  has(row: number): boolean {
    return this.runs.has(row);
  }

  add(row: number, first: number, second: number, value: number): void {
    if (value === 0) return;
    if (row !== this.lastRow) {
      this.lastRow = row;
      this.lastRun = { from: this.value.length, to: this.value.length };
      if (!this.runs.get(row)?.push(this.lastRun)) this.runs.set(row, [this.lastRun]);
    }
    this.first.push(first);
    this.second.push(second);
    this.value.push(value);
    this.lastRun.to++;
  }

  of(row: number): Products {
    const runs = this.runs.get(row)!;
    const gather = <Items extends Int32Array | Float64Array>({ items }: NumberList<Items>): Items => {
      if (runs.length === 1) return items.subarray(runs[0].from, runs[0].to) as Items;
      const all = new NumberList(items.constructor as new (length: number) => Items);
      for (const { from, to } of runs) all.append(items.subarray(from, to));
      return all.view();
    };
    return { first: gather(this.first), second: gather(this.second), value: gather(this.value) };
  }
}
