import type { Diagnostic, Spot } from '../../analysis/diagnostics';
import type { LoadedModel } from '../../formats';

/** Where a script made the model, tells each item how far its statement goes, so that an edit of any line clears it. */
export function withLastLines<Item extends Pick<Diagnostic, 'place' | 'lastLine'>>(
  { links }: LoadedModel,
  items: readonly Item[],
): readonly Item[] {
  if (!links) return items;
  const lastLine = ({ file, line, column = 1, length = 0 }: Spot): number | undefined =>
    line === undefined ? undefined : links.lastLine({ file, line, column, length });
  return items.map((item) => ({ ...item, lastLine: lastLine(item.place) }));
}
