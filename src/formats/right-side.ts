import type { Place } from '../core/errors';
import type { NewValue, Note, TextEdit } from './model';
import type { Source, Span } from './text/source';

/** A file that holds b alone. */
export interface RightSide {
  readonly source: Source;
  readonly values: Float64Array;
  readonly notes: readonly Note[];
  /** What an error about its length points at. */
  readonly sizeAt: Span;
  valuePlace(index: number): Place | undefined;
  /** Here `row` is an index into `values`. */
  edits(values: readonly NewValue[]): TextEdit[];
}
