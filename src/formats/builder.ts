import { type Cone, type ConeType, isLinear } from '../core/cones';
import type { Place } from '../core/errors';
import { fromTriplets } from '../core/matrix';
import type { System } from '../core/system';
import { MAX_DIMENSION, MAX_ENTRIES, requireDimension, requireEntries } from './limits';
import type { Model, Note } from './model';
import { NumberList } from '../core/number-list';
import type { Source, Span } from './text/source';
import { SpanList } from './text/span-list';

export interface RowSpec {
  readonly name?: string;
  /** The row's number as the file has it; 0 where it is left out. */
  readonly stated?: number;
  /** A correction r turns `stated` into `stated + sign * r`. 1 if absent. */
  readonly sign?: 1 | -1;
  /** The row's entries are the file's coefficients times this; 0 where they are derived. `sign` if absent. */
  readonly termSign?: 1 | 0 | -1;
  /** Only where it is not `sign * stated`. */
  readonly b?: number;
  readonly weight?: number;
  readonly hard?: boolean;
  /** A bound on a variable. It is hard too, unless `hard` says otherwise. */
  readonly bound?: boolean;
  /** Where the row is declared. */
  readonly at?: Span;
  /** Where `stated` is written. */
  readonly valueAt?: Span;
}

/** Gives the next `size` rows their cone. Unnamed linear cones of one type that follow each other become one. */
export function appendCone(cones: Cone[], type: ConeType, size: number, name?: string): void {
  if (size === 0) return;
  const last = cones.at(-1);
  if (name) cones.push({ type, size, name });
  else if (!isLinear(type) || last?.type !== type || last.name) cones.push({ type, size });
  else cones[cones.length - 1] = { type, size: last.size + size };
}

/** Collects the rows, cones and entries of `A x - b in K` from one text file, with their places. */
export class SystemBuilder {
  readonly notes: Note[] = [];
  private readonly cones: Cone[] = [];
  private readonly names: string[] = [];
  private readonly b = new NumberList<Float64Array>(Float64Array);
  private readonly stated = new NumberList<Float64Array>(Float64Array);
  private readonly sign = new NumberList<Int8Array>(Int8Array);
  private readonly termSign = new NumberList<Int8Array>(Int8Array);
  private readonly line = new NumberList<Int32Array>(Int32Array);
  private readonly weights = new NumberList<Float64Array>(Float64Array);
  private readonly hard = new NumberList<Uint8Array>(Uint8Array);
  private readonly bounds = new NumberList<Uint8Array>(Uint8Array);
  private readonly rowSpans = new SpanList();
  private readonly valueSpans = new SpanList();
  private readonly entryRows = new NumberList<Int32Array>(Int32Array);
  private readonly entryCols = new NumberList<Int32Array>(Int32Array);
  private readonly entryValues = new NumberList<Float64Array>(Float64Array);

  constructor(private readonly source: Source) {}

  get rowCount(): number {
    return this.b.length;
  }

  addCone(type: ConeType, size: number, name?: string): void {
    appendCone(this.cones, type, size, name);
  }

  /** Returns the row's index. */
  addRow({
    name,
    stated = 0,
    sign = 1,
    termSign = sign,
    b = sign * stated,
    weight = 1,
    bound,
    hard = bound,
    at,
    valueAt,
  }: RowSpec): number {
    const row = this.rowCount;
    if (row === MAX_DIMENSION) requireDimension('rows', row + 1, this.placeOf(at) ?? { file: this.source.path });
    const shown = valueAt ?? at;
    this.names.push(name ?? '');
    // Adding 0 turns -0 into 0.
    this.b.push(b + 0);
    this.stated.push(stated);
    this.sign.push(sign);
    this.termSign.push(termSign);
    this.line.push(shown ? this.source.lineAt(shown.start) : 0);
    this.weights.push(weight);
    this.hard.push(hard ? 1 : 0);
    this.bounds.push(bound ? 1 : 0);
    this.rowSpans.set(row, at);
    this.valueSpans.set(row, valueAt);
    return row;
  }

  /** In any order. Repeats are summed and zeros dropped. */
  addEntry(row: number, col: number, value: number): void {
    if (this.entryRows.length === MAX_ENTRIES) requireEntries(MAX_ENTRIES + 1, { file: this.source.path });
    this.entryRows.push(row);
    this.entryCols.push(col);
    this.entryValues.push(value);
  }

  note(message: string, at?: Span): void {
    this.notes.push(at ? this.source.note(message, at) : { message });
  }

  /** The model but for `rewrite`, with a sparse A. */
  build(
    cols: number,
    extras: Pick<System, 'variableNames' | 'objective' | 'discrete' | 'relaxed'> = {},
  ): Omit<Model, 'rewrite'> {
    requireDimension('variables', cols, { file: this.source.path });
    const [weights, hard, bounds] = [this.weights.view(), this.hard.view(), this.bounds.view()];
    const system: System = {
      A: fromTriplets(this.rowCount, cols, this.entryRows.view(), this.entryCols.view(), this.entryValues.view()),
      b: this.b.view(),
      cones: this.cones,
      weights: weights.some((weight) => weight !== 1) ? weights : undefined,
      hard: hard.includes(1) ? hard : undefined,
      bounds: bounds.includes(1) ? bounds : undefined,
      rowNames: this.names.some(Boolean) ? this.names : undefined,
      origins: {
        stated: this.stated.view(),
        sign: this.sign.view(),
        termSign: this.termSign.view(),
        line: this.line.view(),
      },
      ...extras,
    };
    return {
      system,
      notes: this.notes,
      rowPlace: (row) => this.placeOf(this.rowSpans.get(row)),
      valuePlace: (row) => this.placeOf(this.valueSpans.get(row)),
    };
  }

  private placeOf(span: Span | undefined): Place | undefined {
    return span && this.source.place(span);
  }
}
