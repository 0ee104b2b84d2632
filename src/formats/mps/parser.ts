import { InputError } from '../../core/errors';
import type { Row, Variable } from '../algebraic/program';
import { quote, type Source, type Span } from '../text/source';
import { boundsReader } from './bounds-section';
import { coneReader, indicatorsReader, quadraticReader } from './conic-sections';
import { Context } from './context';
import { type MpsDocument, SET_SECTIONS } from './document';
import { columnsReader, isNumber, type LineReader, rowsReader, rowValuesReader, setLimits } from './linear-sections';

/** Fixed and free format differ only where a field holds two words, so a second reading is seldom needed. */
export function parseMps(source: Source): MpsDocument {
  const parser = new Parser(source, true);
  try {
    return parser.parse();
  } catch (fixedError) {
    if (!(fixedError instanceof InputError && parser.cards.needsFixed)) throw fixedError;
    try {
      return new Parser(source, false).parse();
    } catch (freeError) {
      // The reading that got further is the one that the file meant.
      const freeGotFurther = !(freeError instanceof InputError) || freeError.place!.line! >= fixedError.place!.line!;
      throw freeGotFurther ? freeError : fixedError;
    }
  }
}

const PREAMBLE = ['NAME', 'OBJSENSE', 'OBJSENS', 'OBJNAME'];
const WITH_ARGUMENT = ['QCMATRIX', 'QSECTION', 'CSECTION'];
const KEYWORDS = new Set([
  ...PREAMBLE,
  ...WITH_ARGUMENT,
  ...SET_SECTIONS,
  ...['ROWS', 'LAZYCONS', 'USERCUTS', 'COLUMNS', 'SOS', 'SETS', 'QUADOBJ', 'QMATRIX', 'INDICATORS'],
  ...['PWLOBJ', 'SCENARIOS', 'GENCONS', 'PWLNAM', 'PWLCON', 'ENDATA'],
]);

const skipLine: LineReader = () => undefined;

class Parser extends Context {
  private section = '';
  private readLine: LineReader = () => {
    throw this.error(`an MPS file begins with NAME or ROWS, not ${quote(this.cards.word(0))}`, 0);
  };
  private sense: 'min' | 'max' = 'min';
  private objectiveNameAt: Span | undefined;
  private objective: Row | undefined;
  private hasPiecewiseObjective = false;
  private readonly semicontinuous = new Set<Variable>();
  private readonly conditional = new Set<Row>();

  parse(): MpsDocument {
    const { cards, document } = this;
    let lastLine = 1;
    while (this.section !== 'ENDATA') {
      if (!cards.next()) {
        const message = this.section ? 'the file ends without ENDATA; it may be cut short' : 'the file holds no model';
        throw cards.source.error(message, cards.source.line(lastLine));
      }
      lastLine = cards.line;
      const keyword = this.keyword();
      if (keyword) this.readLine = this.open((this.section = keyword));
      else this.readData();
      if (cards.remarkStart < cards.lineEnd)
        document.fixedOnly.push({ kind: 'remark', at: { start: cards.remarkStart, end: cards.lineEnd } });
      document.sectionEnds[this.section] = cards.lineEnd;
    }
    if (document.sectionEnds.COLUMNS === undefined) throw this.error('the file has no COLUMNS section');
    document.isFixed = cards.isFixed;
    if (cards.next()) this.program.note('after the end', 'the text after ENDATA is ignored', cards.whole);
    this.finish();
    return document;
  }

  /** Keywords may be names too, and free format need not indent its data, so the rest of the line decides. */
  private keyword(): string | undefined {
    const { cards } = this;
    const inPreamble = this.section === '' || PREAMBLE.includes(this.section);
    if (cards.isIndented && cards.count > 2 && !inPreamble) return undefined;
    const word = cards.word(0).toUpperCase();
    if (!KEYWORDS.has(word)) return undefined;
    if (cards.count === 1) {
      const isName = this.section === 'CSECTION' && this.program.findVariable(cards.word(0)) !== undefined;
      return isName && cards.isIndented ? undefined : word;
    }
    // Gurobi puts a level after LAZYCONS.
    if (word === 'LAZYCONS') return cards.count === 2 && !cards.isIndented ? word : undefined;
    if (PREAMBLE.includes(word)) return inPreamble || (word !== 'NAME' && cards.count === 2) ? word : undefined;
    return WITH_ARGUMENT.includes(word) && (cards.count === 2 || !isNumber(this, cards.count - 1)) ? word : undefined;
  }

  private readData(): void {
    const { cards, program } = this;
    if (PREAMBLE.includes(this.section) || this.section === '') return this.readLine();
    const dollar = cards.firstDollar();
    if (dollar >= 0 && !this.rowsByName.has(cards.word(dollar)) && !program.findVariable(cards.word(dollar)))
      cards.dropFrom(dollar);
    if (cards.count === 1 && !cards.isIndented && !['CSECTION', 'SOS', 'SETS'].includes(this.section))
      throw this.error(`${quote(cards.word(0))} is not a section of an MPS file`);
    cards.applyFields();
    this.readLine();
    if (!cards.hasSpacedName) return;
    for (let word = 0; word < cards.count; word++)
      if (/\s/.test(cards.word(word))) this.document.fixedOnly.push({ kind: 'spaced name', at: cards.span(word) });
  }

  private open(keyword: string): LineReader {
    const { cards, program } = this;
    switch (keyword) {
      case 'NAME':
        return () => {
          throw this.error(`expected ROWS after NAME, found ${quote(cards.word(0))}`, 0);
        };
      case 'OBJSENSE':
      case 'OBJSENS':
        if (cards.count > 1) this.readSense(1);
        return () => this.readSense(0);
      case 'OBJNAME':
        if (cards.count > 1) this.objectiveNameAt = this.nameFrom(1);
        return () => (this.objectiveNameAt = this.nameFrom(0));
      case 'USERCUTS':
        program.note(keyword, 'user cuts are ignored, since they are no part of the model', cards.whole);
        return rowsReader(this, false);
      case 'ROWS':
      case 'LAZYCONS':
        return rowsReader(this, true);
      case 'COLUMNS':
        return columnsReader(this);
      case 'RHS':
      case 'RANGES':
        return rowValuesReader(this, keyword);
      case 'BOUNDS':
        return boundsReader(this, this.semicontinuous);
      case 'QUADOBJ':
      case 'QMATRIX':
        return quadraticReader(this, () => this.objectiveRow(), 1);
      case 'QCMATRIX':
      case 'QSECTION': {
        if (cards.count === 1 && keyword === 'QCMATRIX') throw this.error('QCMATRIX must be followed by a row name');
        const row = cards.count === 1 ? this.objectiveRow() : this.rowAt(this.nameFrom(1));
        return quadraticReader(this, () => row, keyword === 'QSECTION' ? 0.5 : 1);
      }
      case 'CSECTION':
        return coneReader(this);
      case 'INDICATORS':
        return indicatorsReader(this, this.conditional);
      case 'SOS':
      case 'SETS':
        return () => program.noteRelaxed('each SOS condition', cards.whole);
      case 'PWLOBJ':
        this.hasPiecewiseObjective = true;
        program.note(keyword, 'the objective is piecewise linear, and is ignored', cards.whole);
        return skipLine;
      case 'SCENARIOS':
        program.note(keyword, 'scenarios are ignored; only the base model is read', cards.whole);
        return skipLine;
      case 'ENDATA':
        return skipLine;
      default:
        throw this.error(`${keyword} holds nonlinear or logical constraints, which are not supported`);
    }
  }

  private readSense(word: number): void {
    const sense = /^(min|max)(imi[sz]e|imum)?$/.exec(this.cards.word(word).toLowerCase())?.[1];
    if (!sense) throw this.error(`OBJSENSE must be MIN or MAX, not ${quote(this.cards.word(word))}`, word);
    this.sense = sense as 'min' | 'max';
  }

  /** A name that takes up the rest of the line. */
  private nameFrom(word: number): Span {
    const at = this.cards.span(word, this.cards.count - 1);
    if (word < this.cards.count - 1) this.document.fixedOnly.push({ kind: 'spaced name', at });
    return at;
  }

  private rowAt(at: Span): Row {
    return this.rowNamed(this.cards.source.slice(at), at).row;
  }

  /** The row that OBJNAME names, or the first N row, or else an empty one. */
  private objectiveRow(): Row {
    const firstFree = (): Row | undefined => this.document.rows.find((declared) => declared?.type === 'N')?.row;
    this.objective ??= this.objectiveNameAt ? this.rowAt(this.objectiveNameAt) : firstFree();
    return (this.objective ??= this.program.newRow('objective', this.cards.whole));
  }

  private finish(): void {
    const { program, document } = this;
    const objective = this.objectiveRow();
    if (!this.hasPiecewiseObjective && (document.rows[objective.index] || objective.quadratic))
      program.objective = { row: objective, sense: this.sense };

    for (const declared of this.rowsByName.values()) {
      const { row, type, rhs, range } = declared;
      if (type !== 'N') {
        if (!this.conditional.has(row)) setLimits(declared);
      } else if (row !== objective) {
        program.note('free row', `${quote(row.name)} is a further N row, and is ignored`, row.at);
      } else {
        if (rhs && !Number.isFinite(rhs.value))
          throw program.source.error("the objective's constant must be finite", rhs.valueAt!);
        row.constant = 0 - (rhs?.value ?? 0);
        if (range) program.note('objective range', 'a range on the objective is ignored', range.valueAt!);
      }
    }

    for (const variable of document.unboundedIntegers) {
      variable.upper = { value: 1 };
      const message = `the integer ${quote(variable.name)} has no bounds, and is taken to lie in [0, 1] as most solvers do`;
      program.note('unbounded integer', message, variable.at);
    }
    for (const variable of this.semicontinuous) program.allowZero(variable);
    program.noteNegativeUpperBounds();
  }
}
