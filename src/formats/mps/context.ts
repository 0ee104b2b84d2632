import type { InputError } from '../../core/errors';
import { type Limit, Program, type Variable, widened, ZERO } from '../algebraic/program';
import { notANumber, parseNumber } from '../text/numbers';
import { quote, type Source, type Span } from '../text/source';
import { Cards, FIELDS } from './cards';
import { type MpsDocument, type MpsRow, NEW_SET_NAMES, type SetSection } from './document';

/** The state that the readers of all sections share, and their ways to take a word of the current line. */
export class Context {
  readonly cards: Cards;
  readonly program: Program;
  readonly document: MpsDocument;
  readonly rowsByName = new Map<string, MpsRow>();

  constructor(source: Source, mayBeFixed: boolean) {
    this.cards = new Cards(source, mayBeFixed);
    this.program = new Program(source, ZERO);
    this.document = {
      program: this.program,
      rows: [],
      setNames: {},
      setEnds: {},
      sectionEnds: {},
      unboundedIntegers: new Set(),
      fixedOnly: [],
      isFixed: false,
    };
  }

  error(message: string, word?: number): InputError {
    return this.cards.source.error(message, word === undefined ? this.cards.whole : this.cards.span(word));
  }

  number(word: number): number {
    const { source, starts, ends } = this.cards;
    const value = parseNumber(source.text, starts[word], ends[word]);
    if (Number.isNaN(value)) throw this.error(notANumber(this.cards.word(word)), word);
    return value;
  }

  /** Unlike a coefficient, it may be infinite. */
  limitValue(word: number): number {
    const text = this.cards.word(word);
    if (!/^[-+]?inf(inity)?$/i.test(text)) return widened(this.number(word));
    return text[0] === '-' ? -Infinity : Infinity;
  }

  limit(word: number): Limit {
    return { value: this.limitValue(word), valueAt: this.cards.span(word) };
  }

  row(word: number): MpsRow {
    const name = this.cards.word(word);
    return this.rowsByName.get(name) ?? this.rowNamed(name, this.cards.span(word));
  }

  rowNamed(name: string, at: Span): MpsRow {
    const row = this.rowsByName.get(name);
    if (!row) throw this.cards.source.error(`the row ${quote(name)} is not declared in ROWS`, at);
    return row;
  }

  /** For the sections after COLUMNS, where some writers first mention a variable that is in no linear term. */
  variable(word: number): Variable {
    const name = this.cards.word(word);
    const known = this.program.findVariable(name);
    if (known) return known;
    const message = `the variable ${quote(name)} is not in COLUMNS`;
    // Two words of a free-format line that merely fell into one field must not pass for a new name.
    if (this.cards.hasSpacedName) throw this.error(message, word);
    this.program.note('undeclared', `${message}; it is taken as a new one`, this.cards.span(word));
    return this.program.variable(name, this.cards.starts[word], this.cards.ends[word]);
  }

  /** Whether the line belongs to the section's first set. `word` is undefined where the line names none. */
  isInFirstSet(section: SetSection, word: number | undefined): boolean {
    const { setNames, setEnds } = this.document;
    const name = word === undefined ? '' : this.cards.word(word);
    const first = (setNames[section] ||= name);
    if (word === undefined) this.noteBlankName(first || NEW_SET_NAMES[section]);
    else if (name !== first) {
      const message = `only the first ${section} set, ${quote(first)}, counts; this line of ${quote(name)} is ignored`;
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
}
