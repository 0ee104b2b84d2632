import { newNumber, rowEdits } from '../algebraic/edits';
import type { Ends, Moves } from '../algebraic/lowering';
import { type Limit, type Side, SIDES, type Variable } from '../algebraic/program';
import type { TextEdit } from '../model';
import { formatNumber } from '../text/numbers';
import type { Source, Span } from '../text/source';
import type { LpDocument } from './document';

const COMPARISONS = { lower: '>=', upper: '<=' };

export function writeMoves(document: LpDocument, { rows, variables }: Moves): { edits: TextEdit[] } {
  const { source } = document.program;
  const edits = rowEdits(rows);

  const [bounds, generals]: string[][] = [[], []];
  for (const [variable, ends] of variables) {
    const listed = document.binaries.get(variable);
    const leavesBinary = listed !== undefined && ((ends.lower ?? 0) < 0 || (ends.upper ?? 1) > 1);
    if (leavesBinary) {
      for (const at of listed) edits.push(removal(source, at));
      generals.push(variable.name);
    }
    // A variable that is no longer binary must state the bounds that the list gave it.
    const wanted = leavesBinary ? { lower: variable.lower.value, upper: variable.upper.value, ...ends } : ends;
    writeBounds(variable, document.statedBounds.get(variable) ?? variable, wanted, edits, bounds);
  }

  const { sectionEnds } = document;
  const afterRows = Math.max(sectionEnds.objective ?? 0, sectionEnds.constraints ?? 0, sectionEnds.cuts ?? 0);
  edits.push(...addition(document, 'Bounds', bounds, sectionEnds.bounds, afterRows));
  edits.push(...addition(document, 'Generals', generals, sectionEnds.generals, sectionEnds.binaries!));
  return { edits };
}

function writeBounds(
  { name }: Variable,
  stated: Record<Side, Limit>,
  wanted: Ends,
  edits: TextEdit[],
  statements: string[],
): void {
  const valueOf = (side: Side): number => wanted[side] ?? stated[side].value;
  const statement = (side: Side): string => `${name} ${COMPARISONS[side]} ${formatNumber(valueOf(side))}`;
  if (stated.lower.valueAt && stated.lower.valueAt === stated.upper.valueAt) {
    const text = `${formatNumber(valueOf('lower'))} <= ${statement('upper')}`;
    edits.push({ ...stated.lower.statedAt!, text });
    return;
  }
  for (const side of SIDES) {
    const limit = stated[side];
    if (valueOf(side) === limit.value) continue;
    if (limit.valueAt) edits.push(newNumber(limit, valueOf(side)));
    else statements.push(statement(side));
  }
}

/** Takes the name's line along if it stood alone, or else the blank that parts it from its neighbour. */
function removal(source: Source, { start, end }: Span): TextEdit {
  const line = source.lineAt(start);
  let from = start;
  while (/[ \t]/.test(source.text[from - 1])) from--;
  if (from > source.lineStart(line)) return { start: from, end, text: '' };
  return { start: end === source.lineEnd(line) ? source.lineEnd(line - 1) : start, end, text: '' };
}

/** Lines at the end of a section, or in a new one at `fallback`. */
function addition(
  { program: { source }, indent }: LpDocument,
  keyword: string,
  lines: readonly string[],
  sectionEnd: number | undefined,
  fallback: number,
): TextEdit[] {
  if (lines.length === 0) return [];
  const lastToken = sectionEnd ?? fallback;
  const lineEnd = source.lineEnd(source.lineAt(lastToken));
  const endsLine = /^\s*(\\|$)/.test(source.text.slice(lastToken, lineEnd));
  const at = endsLine ? lineEnd : lastToken;
  const added = [...(sectionEnd === undefined ? [keyword] : []), ...lines.map((line) => indent + line)];
  return [{ start: at, end: at, text: ['', ...added].join(source.newline) }];
}
