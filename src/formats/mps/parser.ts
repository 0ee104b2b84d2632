import { InputError } from '../../core/errors';
import { finishSolverFile } from '../algebraic/solver-habits';
import type { ReadOptions } from '../model';
import { quote, type Source, type Span } from '../text/source';
import { boundsReader } from './bounds-section';
import { columnsReader } from './columns-section';
import { coneReader, QuadraticSections } from './conic-sections';
import { Context, type LineReader, skipLine } from './context';
import { indicatorsReader, SosSets } from './discrete-sections';
import { SET_SECTIONS } from './document';
import { rowsReader, rowValuesReader, setLimits } from './row-sections';

/** Fixed and free format differ only where a field holds two words, so a second reading is seldom needed. */
export function parseMps(source: Source, options: ReadOptions): Context {
  const parser = new Parser(source, options, true);
  try {
    return parser.parse();
  } catch (fixedError) {
    if (!(fixedError instanceof InputError && parser.cards.needsFixed)) throw fixedError;
    try {
      return new Parser(source, options, false).parse();
    } catch (freeError) {
      // The reading that got further is the one that the file meant.
      const freeGotFurther = !(freeError instanceof InputError) || freeError.place!.line! >= fixedError.place!.line!;
      throw freeGotFurther ? freeError : fixedError;
    }
  }
}

const PREAMBLE = ['NAME', 'OBJSENSE', 'OBJSENS', 'OBJNAME'];
const WITH_ARGUMENT = ['QCMATRIX', 'QSECTION', 'CSECTION'];
/** Their lines may hold one name alone. */
const LISTS = ['CSECTION', 'SOS', 'SETS', 'GENCONS'];
const KEYWORDS = new Set([
  ...PREAMBLE,
  ...WITH_ARGUMENT,
  ...SET_SECTIONS,
  ...[
    'ROWS',
    'LAZYCONS',
    'DELAYEDROWS',
    'USERCUTS',
    'MODELCUTS',
    'COLUMNS',
    'SOS',
    'SETS',
    'QUADOBJ',
    'QMATRIX',
    'INDICATORS',
  ],
  ...['PWLOBJ', 'SCENARIOS', 'GENCONS', 'PWLNAM', 'PWLCON', 'ENDATA'],
]);

export function isSectionName(word: string): boolean {
  return KEYWORDS.has(word.toUpperCase());
}

class Parser extends Context {
  private section = '';
  private isInPreamble = true;
  private readLine: LineReader = () => {
    throw this.error(`an MPS file begins with NAME or ROWS, not ${quote(this.cards.word(0))}`, 0);
  };
  private sense: 'min' | 'max' = 'min';
  private objectiveNameAt: Span | undefined;
  private objective: number | undefined;
  private hasPiecewiseObjective = false;
  private readonly semicontinuous = new Map<number, Span>();
  private readonly dropped = new Set<number>();
  private readonly sets = new SosSets(this);
  private readonly quadratic = new QuadraticSections(this);

  parse(): Context {
    const { cards, document } = this;
    let lastLine = 1;
    while (this.section !== 'ENDATA') {
      if (!cards.next()) {
        const message = this.section ? 'the file ends without ENDATA; it may be cut short' : 'the file holds no model';
        throw cards.source.error(message, cards.source.line(lastLine));
      }
      const keyword = this.keyword();
      if (keyword) {
        document.sectionEnds[this.section] = cards.source.lineEnd(lastLine);
        this.isInPreamble = PREAMBLE.includes(keyword);
        this.readLine = this.open((this.section = keyword));
      } else this.readData();
      lastLine = cards.line;
      if (cards.remarkStart < cards.lineEnd)
        document.fixedOnly.push({ kind: 'remark', at: { start: cards.remarkStart, end: cards.lineEnd } });
    }
    if (document.sectionEnds.COLUMNS === undefined) throw this.error('the file has no COLUMNS section');
    document.isFixed = cards.isFixed;
    if (cards.next()) this.program.note('after the end', 'the text after ENDATA is ignored', cards.whole);
    this.finish();
    return this;
  }

  /** Keywords may be names too, and free format need not indent its data, so the rest of the line decides. */
  private keyword(): string | undefined {
    const { cards, isInPreamble } = this;
    if (cards.isIndented && cards.count > 2 && !isInPreamble) return undefined;
    if (cards.ends[0] - cards.starts[0] < 3) return undefined;
    const word = cards.word(0).toUpperCase();
    if (!KEYWORDS.has(word)) return undefined;
    if (cards.count === 1) {
      const isName = LISTS.includes(this.section) && this.findVariable(0) >= 0;
      return isName && cards.isIndented ? undefined : word;
    }
    // Gurobi puts a level after LAZYCONS.
    if (word === 'LAZYCONS') return cards.count === 2 && !cards.isIndented ? word : undefined;
    if (PREAMBLE.includes(word)) return isInPreamble || (word !== 'NAME' && cards.count === 2) ? word : undefined;
    return WITH_ARGUMENT.includes(word) && (cards.count === 2 || !this.isNumber(cards.count - 1)) ? word : undefined;
  }

  private readData(): void {
    const { cards } = this;
    if (this.isInPreamble) return this.readLine();
    if (cards.count === 1 && !cards.isIndented && !LISTS.includes(this.section))
      throw this.error(`${quote(cards.word(0))} is not a section of an MPS file`);
    this.splitData();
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
      case 'MODELCUTS':
        program.note(keyword, 'user cuts are ignored, since they are no part of the model', cards.whole);
        return rowsReader(this, false);
      case 'ROWS':
      case 'LAZYCONS':
      case 'DELAYEDROWS':
        return rowsReader(this, true);
      case 'COLUMNS':
        return columnsReader(this, this.sets);
      case 'RHS':
      case 'RANGES':
        return rowValuesReader(this, keyword);
      case 'BOUNDS':
        return boundsReader(this, this.semicontinuous);
      case 'QUADOBJ':
      case 'QMATRIX':
        return this.quadratic.reader(keyword, () => this.objectiveRow());
      case 'QCMATRIX':
      case 'QSECTION': {
        if (cards.count === 1 && keyword === 'QCMATRIX') throw this.error('QCMATRIX must be followed by a row name');
        const row = cards.count === 1 ? this.objectiveRow() : this.rowAt(this.nameFrom(1));
        return this.quadratic.reader(keyword, () => row);
      }
      case 'CSECTION':
        return coneReader(this);
      case 'INDICATORS':
        return indicatorsReader(this, this.dropped);
      case 'SOS':
      case 'SETS':
        return () => this.sets.readLine();
      case 'PWLOBJ':
        this.hasPiecewiseObjective = true;
        program.note(keyword, 'the objective is piecewise linear, and is ignored', cards.whole);
        return skipLine;
      case 'SCENARIOS':
        program.note(keyword, 'scenarios are ignored; only the base model is read', cards.whole);
        return skipLine;
      case 'ENDATA':
        return skipLine;
      default: {
        const kind = 'nonlinear or logical constraints';
        program.refuse(kind, `${keyword} holds ${kind}, which are not supported`, cards.whole);
        return skipLine;
      }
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

  /** The row that OBJNAME names, or the first N row, or else an empty one. */
  private objectiveRow(): number {
    if (this.objective !== undefined) return this.objective;
    const found = this.objectiveNameAt ? this.rowAt(this.objectiveNameAt) : this.document.rows.types.indexOf('N');
    const { start, end } = this.cards.whole;
    return (this.objective = found >= 0 ? found : this.program.rows.add(start, end, 'objective'));
  }

  private finish(): void {
    const { program, document } = this;
    const { rows, variables } = program;
    const objective = this.objectiveRow();
    if (!this.hasPiecewiseObjective && (document.rows.types[objective] || program.quadratic.has(objective)))
      program.objective = { row: objective, sense: this.sense };

    document.rows.types.forEach((type, row) => {
      if (type === undefined || this.dropped.has(row)) return;
      if (type !== 'N') setLimits(document, row);
      else if (row === objective) this.setConstant(row);
      else program.note('free row', `${quote(rows.name(row))} is a further N row, and is ignored`, rows.span(row));
    });

    for (const variable of document.unboundedIntegers) {
      variables.upper.set(variable, { value: 1 });
      const message = `the integer ${quote(variables.name(variable))} has no bounds, and is taken to lie in [0, 1] as most solvers do`;
      program.note('unbounded integer', message, variables.span(variable));
    }
    for (const [variable, at] of this.semicontinuous) program.conditions.makeSemicontinuous(variable, at);
    this.sets.finish();
    this.quadratic.finish();
    finishSolverFile(program, this.variableNames);
  }

  private setConstant(objective: number): void {
    const { program } = this;
    const { value, valueAt } = this.document.rows.rhs.get(objective);
    if (!Number.isFinite(value)) throw program.source.error("the objective's constant must be finite", valueAt!);
    program.rows.addConstant(objective, -value);
    const rangeAt = this.document.rows.range.valueAt.get(objective);
    if (rangeAt) program.note('objective range', 'a range on the objective is ignored', rangeAt);
  }
}
