import type { InputError } from '../../core/errors';
import { roomFor, widened } from '../algebraic/limited';
import { Program } from '../algebraic/program';
import type { ReadOptions } from '../model';
import { NameIndex } from '../text/name-index';
import { notANumber, parseNumber } from '../text/numbers';
import { quote, type Source, type Span } from '../text/source';
import { Cards, FIELDS } from './cards';
import { type MpsDocument, MpsRows, NEW_SET_NAMES, type SetSection } from './document';

/** Takes the current line of a section. */
export type LineReader = () => void;

export const skipLine: LineReader = () => undefined;

/** The state that the readers of all sections share, and their ways to take a word of the current line. */
export class Context {
  readonly cards: Cards;
  readonly program: Program;
  readonly document: MpsDocument;
  readonly rowNames: NameIndex;
  readonly variableNames: NameIndex;

  constructor(source: Source, options: ReadOptions, mayBeFixed: boolean) {
    this.cards = new Cards(source, mayBeFixed);
    this.program = new Program(source, 0, options);
    this.rowNames = new NameIndex(source.text, this.program.rows.at);
    this.variableNames = new NameIndex(source.text, this.program.variables.at);
    this.document = {
      program: this.program,
      rows: new MpsRows(roomFor(source)),
      setNames: {},
      setEnds: {},
      sectionEnds: {},
      unboundedIntegers: new Set(),
      narrowedBinaries: new Map(),
      fixedOnly: [],
      isFixed: false,
      hasSplitColumns: false,
    };
  }

  error(message: string, word?: number): InputError {
    return this.cards.source.error(message, word === undefined ? this.cards.whole : this.cards.span(word));
  }

  /** Splits a data line into its fields, without any comment. */
  splitData(): void {
    const { cards } = this;
    const dollar = cards.firstDollar();
    if (dollar >= 0 && this.findRow(dollar) < 0 && this.findVariable(dollar) < 0) cards.dropFrom(dollar);
    cards.applyFields();
  }

  isNumber(word: number): boolean {
    return !Number.isNaN(this.parsed(word));
  }

  number(word: number): number {
    const value = this.parsed(word);
    if (Number.isNaN(value)) throw this.error(notANumber(this.cards.word(word)), word);
    return value;
  }

  /** Unlike a coefficient, it may be infinite. */
  limitValue(word: number): number {
    const value = this.parsed(word);
    if (!Number.isNaN(value)) return widened(value);
    const text = this.cards.word(word);
    if (!/^[-+]?inf(inity)?$/i.test(text)) throw this.error(notANumber(text), word);
    return text[0] === '-' ? -Infinity : Infinity;
  }

  /** -1 where the word names none. */
  findRow(word: number): number {
    const { source, starts, ends } = this.cards;
    return this.rowNames.find(source.text, starts[word], ends[word]);
  }

  findVariable(word: number): number {
    const { source, starts, ends } = this.cards;
    return this.variableNames.find(source.text, starts[word], ends[word]);
  }

  row(word: number): number {
    const row = this.findRow(word);
    return row >= 0 ? row : this.rowAt(this.cards.span(word));
  }

  rowAt(at: Span): number {
    const { source } = this.cards;
    const row = this.rowNames.find(source.text, at.start, at.end);
    if (row < 0) throw source.error(`the row ${quote(source.slice(at))} is not declared in ROWS`, at);
    return row;
  }

  /** For the sections after COLUMNS, where some writers first mention a variable that is in no linear term. */
  variable(word: number): number {
    const { source, starts, ends } = this.cards;
    const known = this.variableNames.findInOrder(source.text, starts[word], ends[word]);
    if (known >= 0) return known;
    const message = `the variable ${quote(this.cards.word(word))} is not in COLUMNS`;
    // Two words of a free-format line that merely fell into one field must not pass for a new name.
    if (this.cards.hasSpacedName) throw this.error(message, word);
    this.program.note('undeclared', `${message}; it is taken as a new one`, this.cards.span(word));
    return this.declareVariable(word);
  }

  /** For a word that `findVariable` has just missed. */
  declareVariable(word: number): number {
    const variable = this.program.variables.add(this.cards.starts[word], this.cards.ends[word]);
    this.variableNames.addMissed(variable);
    return variable;
  }

  /** Whether the line belongs to the section's first set. `word` is undefined where the line names none. */
  isInFirstSet(section: SetSection, word: number | undefined): boolean {
    const { setNames, setEnds } = this.document;
    const first = (setNames[section] ||= word === undefined ? '' : this.cards.word(word));
    if (word === undefined) this.noteBlankName(first || NEW_SET_NAMES[section]);
    else if (!this.cards.spells(word, first)) {
      const message = `only the first ${section} set, ${quote(first)}, counts; this line of ${quote(this.cards.word(word))} is ignored`;
      this.program.note(`${section} set`, message, this.cards.span(word));
      return false;
    }
    setEnds[section] = this.cards.lineEnd;
    return true;
  }

  /** The line leaves its second field blank, where free format would need this name. */
  noteBlankName(name: string): void {
    const start = this.cards.lineStart + FIELDS[1].start;
    if (this.cards.isFixed) this.document.fixedOnly.push({ kind: 'blank name', at: { start, end: start }, name });
  }

  private parsed(word: number): number {
    const { source, starts, ends } = this.cards;
    return parseNumber(source.text, starts[word], ends[word]);
  }
}
