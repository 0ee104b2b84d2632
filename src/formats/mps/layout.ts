import { formatLimit } from '../algebraic/edits';
import type { Note, TextEdit } from '../model';
import { quote, type Source, type Span } from '../text/source';
import { cardOf, FIELDS } from './cards';
import { type MpsDocument, NEW_SET_NAMES, SET_SECTIONS, type SetSection } from './document';

interface NewNumber {
  readonly at: Span;
  readonly value: number;
}

/** It goes to the end of its section, unless it replaces or follows a line that is there. */
interface NewLine {
  readonly section: 'COLUMNS' | 'RHS' | 'BOUNDS';
  readonly type: string;
  /** In COLUMNS, where a line names no set. */
  readonly column?: string;
  readonly name: string;
  readonly value?: number;
  readonly replaces?: Span;
  readonly follows?: Span;
}

export type Change = NewNumber | NewLine;

const NUMBER_WIDTH = FIELDS[3].end - FIELDS[3].start;

/** Turns changes into edits. A fixed file stays fixed, unless a number cannot fit its field. */
export function layOut(document: MpsDocument, changes: readonly Change[]): { edits: TextEdit[]; notes: Note[] } {
  const { source } = document.program;
  const tooWide = changes.find(({ value }) => value !== undefined && fitted(value) === undefined);
  const hasSpacedNames = document.fixedOnly.some(({ kind }) => kind === 'spaced name');
  const turnsFree = tooWide !== undefined && (document.isFixed || hasSpacedNames);
  const keepsFields = !turnsFree && (document.isFixed || hasSpacedNames);
  const renamed = turnsFree ? namesWithoutSpaces(document) : new Map<string, string>();
  const rename = (name: string): string => renamed.get(name) ?? name;
  const spell = (value: number): string => (keepsFields && fitted(value)) || formatLimit(value);
  const setName = (section: SetSection): string => {
    const stated = document.setNames[section];
    return stated === undefined || (turnsFree && !stated) ? NEW_SET_NAMES[section] : rename(stated);
  };

  const edits = turnsFree ? freeFormatEdits(document, rename) : [];
  const insert = (at: number, line: string): number => edits.push({ start: at, end: at, text: newline + line });
  const { newline } = source;
  const ends: MpsDocument['sectionEnds'] = { ...document.sectionEnds, ...document.setEnds };
  for (const change of changes) {
    const text = change.value === undefined ? '' : spell(change.value);
    if ('at' in change) {
      const { start, end } = change.at;
      edits.push(keepsFields ? inItsField(source, change.at, text) : { start, end, text });
      continue;
    }
    const { section, type, column, name, replaces, follows } = change;
    const line = cardOf([type, section === 'COLUMNS' ? rename(column!) : setName(section), rename(name), text]);
    if (replaces) {
      const start = source.lineStart(source.lineAt(replaces.start));
      edits.push({ start, end: replaces.end, text: line });
    } else if (follows) insert(source.lineEnd(source.lineAt(follows.start)), line);
    else {
      if (ends[section] === undefined) insert((ends[section] = placeForSection(document, section)), section);
      insert(ends[section], line);
    }
  }
  const replaced = new Set(changes.flatMap((change) => ('replaces' in change ? [change.replaces!] : [])));
  return {
    edits: outside(edits, replaced, source),
    notes: turnsFree ? [freeFormatNote(source, tooWide, renamed)] : [],
  };
}

/** The value in at most 12 characters, if it has such a spelling. */
function fitted(value: number): string | undefined {
  const plain = formatLimit(value);
  if (plain.length <= NUMBER_WIDTH) return plain;
  const [digits, exponent] = value.toExponential().split('e');
  const whole = `${digits.replace('.', '')}e${Number(exponent) - (digits.split('.')[1]?.length ?? 0)}`;
  const spellings = [plain.replace(/^(-?)0\./, '$1.'), `${digits}e${Number(exponent)}`, whole];
  return spellings.find((text) => text.length <= NUMBER_WIDTH);
}

/** Keeps the old number's alignment, left or right, and the columns of whatever follows it. */
function inItsField(source: Source, old: Span, text: string): TextEdit {
  const line = source.line(source.lineAt(old.start));
  const field = FIELDS.find(({ start, end }) => old.start - line.start >= start && old.end - line.start <= end);
  if (!field || field.holdsName) return { start: old.start, end: old.end, text: text.padEnd(old.end - old.start) };
  const fieldStart = line.start + field.start;
  const newStart = old.start === fieldStart ? fieldStart : Math.max(fieldStart, old.end - text.length);
  const start = Math.min(old.start, newStart);
  const end = Math.min(line.end, Math.max(old.end, newStart + text.length));
  const placed = ' '.repeat(newStart - start) + text;
  return { start, end, text: end < line.end ? placed.padEnd(end - start) : placed };
}

/** After the last of the sections that must come before it. */
function placeForSection({ sectionEnds }: MpsDocument, section: NewLine['section']): number {
  const order = ['COLUMNS', ...SET_SECTIONS];
  const earlier = order.slice(0, order.indexOf(section));
  return Math.max(...earlier.map((name) => sectionEnds[name] ?? 0));
}

function namesWithoutSpaces({ program, fixedOnly }: MpsDocument): Map<string, string> {
  const renamed = new Map<string, string>();
  const taken = new Set(
    [program.rows, program.variables].flatMap((all) => Array.from({ length: all.count }, (_, k) => all.name(k))),
  );
  for (const { kind, at } of fixedOnly) {
    const name = program.source.slice(at);
    if (kind !== 'spaced name' || renamed.has(name)) continue;
    let free = name.replace(/\s/g, '_');
    while (taken.has(free)) free += '_';
    taken.add(free);
    renamed.set(name, free);
  }
  return renamed;
}

function freeFormatEdits({ program, fixedOnly }: MpsDocument, rename: (name: string) => string): TextEdit[] {
  return fixedOnly.map((item) => {
    const { start, end } = item.at;
    const old = program.source.slice(item.at);
    if (item.kind === 'spaced name') return { start, end, text: rename(old) };
    if (item.kind === 'blank name') return { start, end, text: `${rename(item.name)} ` };
    // Only a whole line can be a comment in free format.
    return { start, end, text: `${program.source.newline}*${old}` };
  });
}

/** Drops the edits within a line that is replaced as a whole. */
function outside(edits: TextEdit[], replaced: ReadonlySet<Span>, source: Source): TextEdit[] {
  const byLine = new Map([...replaced].map((span) => [source.lineAt(span.start), span]));
  return edits.filter(({ start }) => {
    const span = byLine.get(source.lineAt(start));
    return !span || start <= span.start || start >= span.end;
  });
}

function freeFormatNote(source: Source, tooWide: Change, renamed: ReadonlyMap<string, string>): Note {
  const [example] = renamed;
  const names = example ? `; names lose their spaces, so ${quote(example[0])} becomes ${quote(example[1])}` : '';
  const message = `${formatLimit(tooWide.value!)} does not fit the ${NUMBER_WIDTH} columns of a fixed field, so the file is written in free format${names}`;
  return 'at' in tooWide ? source.note(message, tooWide.at) : { message };
}
