import type { Written, WrittenTerm } from '../algebraic/edits';
import { quote } from '../text/source';
import type { Context, LineReader } from './context';
import type { SosSets } from './discrete-sections';
import { layOut } from './layout';

export function columnsReader(context: Context, sets: SosSets): LineReader {
  const { cards, program, document } = context;
  const { lastColumn } = document.rows;
  let column = -1;
  let isInteger = false;
  let isInSet = false;

  const readMarker = (): void => {
    const kind = cards.word(cards.count - 1).replace(/['"]/g, '');
    if (/^INT(ORG|END)$/i.test(kind)) isInteger = /ORG/i.test(kind);
    else if (/^SOS(ORG|END)$/i.test(kind)) {
      isInSet = /ORG/i.test(kind);
      if (isInSet) sets.open(cards.count > 3 && /^S2$/i.test(cards.word(0)) ? 2 : 1, Math.max(0, cards.count - 3));
    } else throw context.error(`${quote(kind)} is not a marker; the markers are INTORG and INTEND`, cards.count - 1);
  };

  const startColumn = (): number => {
    let variable = context.findVariable(0);
    if (variable >= 0) {
      const message = `the column ${quote(cards.word(0))} goes on after other columns; its entries are joined, and repeats summed`;
      program.note('split column', message, cards.span(0));
      document.hasSplitColumns = true;
    } else {
      variable = context.declareVariable(0);
      if (isInteger) document.unboundedIntegers.add(variable);
    }
    if (isInteger) program.conditions.addInteger(variable, cards.span(0));
    if (isInSet) sets.addMember(variable, undefined, cards.span(0));
    return variable;
  };

  return () => {
    const { count } = cards;
    if (count > 1 && isMarker(context)) return readMarker();
    const continues = column >= 0 && count % 2 === 0 && cards.isFixed && cards.fieldOf(0) === 2;
    if (continues) context.noteBlankName(program.variables.name(column));
    else if (count < 3 || count % 2 === 0)
      throw context.error('a line of COLUMNS has a column, then pairs of a row and a number');
    else if (column < 0 || !namesColumn(context, column)) column = startColumn();

    for (let word = count % 2; word < count; word += 2) {
      const row = context.row(word);
      if (lastColumn.items[row] === column) {
        const message = `${quote(program.variables.name(column))} has two entries in the row ${quote(cards.word(word))}; they are summed, though some solvers keep only one`;
        program.note('repeated entry', message, cards.span(word));
      }
      lastColumn.items[row] = column;
      program.addTerm(row, column, context.number(word + 1));
    }
  };
}

function namesColumn({ cards, variableNames }: Context, variable: number): boolean {
  return variableNames.spells(variable, cards.source.text, cards.starts[0], cards.ends[0]);
}

const MARKER = /(['"]?)MARKER\1(?!\S)/iy;

function isMarker(context: Context): boolean {
  const { cards } = context;
  const word = cards.count - 2;
  const length = cards.ends[word] - cards.starts[word];
  if (length !== 6 && length !== 8) return false;
  MARKER.lastIndex = cards.starts[word];
  return MARKER.test(cards.source.text) && context.findRow(word) < 0;
}

/** Reads the variable's lines of COLUMNS again. */
export function findTerms(context: Context, row: number, variable: number): WrittenTerm[] {
  const { cards, document } = context;
  const terms: WrittenTerm[] = [];
  if (!isInColumns(context, variable)) return terms;
  cards.line = cards.source.lineAt(context.program.variables.at.start(variable)) - 1;
  cards.isFixed = document.isFixed || cards.needsFixed;
  for (let isOwn = true; cards.next() && cards.lineEnd <= document.sectionEnds.COLUMNS!;) {
    context.splitData();
    if (cards.count < 2 || isMarker(context)) continue;
    if (cards.count % 2 === 1) isOwn = namesColumn(context, variable);
    if (!isOwn && !document.hasSplitColumns) break;
    for (let word = cards.count % 2; isOwn && word < cards.count; word += 2) {
      if (context.findRow(word) !== row) continue;
      const at = cards.span(word + 1);
      terms.push({ at, value: context.number(word + 1), change: (value) => layOut(document, [{ at, value }]) });
    }
  }
  return terms;
}

export function addTerm(context: Context, row: number, variable: number, value: number): Written {
  const { rows, variables, source } = context.program;
  const [column, follows] = [variables.name(variable), variables.span(variable)];
  if (!isInColumns(context, variable))
    throw source.error(`${quote(column)} is not in COLUMNS, so it can be given no coefficient`, follows);
  return layOut(context.document, [{ section: 'COLUMNS', type: '', column, name: rows.name(row), value, follows }]);
}

function isInColumns({ program, document }: Context, variable: number): boolean {
  return program.variables.at.start(variable) < document.sectionEnds.COLUMNS!;
}
