import { type Limit, type Limited, NO_LOWER, NO_UPPER, Program, type Variable, ZERO } from '../algebraic/program';
import { quote, type Source } from '../text/source';
import type { LpDocument } from './document';
import { readExpression, takeLeadingLimit, takeLimit, takeVariable } from './expression';
import { type Keyword, keywordAt, spelledKeyword } from './keywords';
import { Scanner } from './scanner';

const REST_OF_LINE = /[^\r\n]*/y;
const SOS_TYPE = /S[12][ \t]*::/iy;
const INDICATOR_ARROW = /->|<->|<-/y;
const ONLY_COMMENTS = /(?:\s|\\[^\r\n]*(?![^\r\n])){0,1000}$/y;
/** What Gurobi writes after the name of one of several objectives. */
const OBJECTIVE_ATTRIBUTES = /(?:(?:Priority|Weight|AbsTol|RelTol)=\S+[ \t]*){1,4}/iy;

export function parseLp(source: Source): LpDocument {
  return new Parser(source).parse();
}

class Parser {
  private readonly scanner: Scanner;
  private readonly program: Program;
  private readonly document: LpDocument;
  private readonly semicontinuous = new Set<Variable>();
  private rowsRead = 0;

  constructor(private readonly source: Source) {
    this.scanner = new Scanner(source);
    const program = (this.program = new Program(source, ZERO));
    this.document = { program, sectionEnds: {}, binaries: new Map(), statedBounds: new Map(), indent: '' };
  }

  parse(): LpDocument {
    const { scanner, program, document } = this;
    this.refuseOtherLanguages();
    let keyword = spelledKeyword(scanner);
    while (keyword && keyword.section !== 'end') {
      scanner.resumeAt(keyword.end);
      scanner.take(':');
      this.readSection(keyword);
      document.sectionEnds[keyword.section] = scanner.previousEnd;
      keyword = spelledKeyword(scanner);
      if (!keyword && !scanner.is('end')) throw scanner.expected('+, - or Subject To');
    }
    if (keyword) {
      scanner.resumeAt(keyword.end);
      if (!scanner.is('end')) program.note('after the end', 'the text after End is ignored', scanner.span);
    } else {
      const at = { start: scanner.previousEnd - 1, end: scanner.previousEnd };
      program.note('no end', 'the file ends without End; it may be cut short', at);
    }

    for (const variable of this.semicontinuous) program.allowZero(variable);
    for (const [variable, [statedAt]] of document.binaries) {
      document.statedBounds.set(variable, { lower: variable.lower, upper: variable.upper });
      program.tighten(variable, { value: 0, statedAt }, { value: 1, statedAt });
    }
    program.noteNegativeUpperBounds();
    return document;
  }

  private refuseOtherLanguages(): void {
    const { scanner, source } = this;
    if (scanner.is('end')) throw source.error('the file holds no model', { start: 0, end: 0 });
    const section = spelledKeyword(scanner)?.section;
    const isStart = section === 'objective' || section === 'constraints';
    const hasSemicolons = (): boolean => /^[^\\\r\n;]*;[ \t]*(?:$|\/[/*])/m.test(source.text);
    if (scanner.match(/\/[/*]/y) || ((!isStart || scanner.match(/\w+[ \t]*:/y)) && hasSemicolons())) {
      const message = `this is lp_solve's LP format, another language than the CPLEX LP format that is read here; have lp_solve write it as MPS, with -wfmps`;
      throw source.error(message, scanner.span);
    }
    if (!isStart) throw scanner.expected('Minimize or Maximize at the start of an LP file');
  }

  private readSection(keyword: Keyword): void {
    const { program, scanner } = this;
    switch (keyword.section) {
      case 'objective':
        return this.readObjective(keyword);
      case 'constraints':
        return this.eachStatement(() => this.readConstraint(true));
      case 'cuts':
        program.note('cuts', 'user cuts are ignored, since they are no part of the model', keyword);
        return this.eachStatement(() => this.readConstraint(false));
      case 'bounds':
        return this.eachStatement(() => this.readBound());
      case 'generals':
      case 'binaries':
      case 'semicontinuous':
        return this.readList(keyword);
      case 'sos':
        return this.skipLines(() => program.noteRelaxed('each SOS condition', scanner.span));
      case 'piecewiseObjective':
        program.objective = undefined;
        program.note('piecewise', 'the objective is piecewise linear, and is ignored', keyword);
        return this.skipLines();
      case 'scenario':
        program.note('scenario', 'scenarios are ignored; only the base model is read', keyword);
        // A scenario has sections of its own, and scenarios come last.
        while (!scanner.is('end') && keywordAt(scanner)?.section !== 'end') this.skipLine();
        return;
      default: {
        const message = `${quote(this.source.slice(keyword))} holds nonlinear or logical constraints, which are not supported`;
        return this.eachStatement(() => {
          throw this.source.error(message, keyword);
        });
      }
    }
  }

  private eachStatement(read: () => void): void {
    const { scanner, document } = this;
    while (!scanner.is('end') && !keywordAt(scanner)) {
      if (scanner.opensLine && scanner.isIndented) document.indent = ' ';
      read();
    }
  }

  private skipLines(visit?: () => void): void {
    this.eachStatement(() => {
      visit?.();
      this.skipLine();
    });
  }

  private skipLine(): void {
    this.scanner.resumeAt(this.scanner.start + this.scanner.match(REST_OF_LINE)![0].length);
  }

  private readObjective(keyword: Keyword): void {
    const { scanner, program, source } = this;
    const words = source.slice(keyword).toLowerCase();
    if (program.objective) throw source.error('the file has a second objective section', keyword);
    do {
      const label = keywordAt(scanner) ? undefined : scanner.takeLabel();
      const row = program.newRow(label ? source.slice(label) : 'objective', label ?? keyword);
      const attributes = scanner.match(OBJECTIVE_ATTRIBUTES);
      if (attributes) scanner.resumeAt(scanner.start + attributes[0].length);
      readExpression(scanner, program, row, true);
      if (program.objective) program.note('objectives', 'only the first of several objectives counts', row.at);
      program.objective ??= { row, sense: words.startsWith('max') ? 'max' : 'min' };
    } while (words.endsWith('objectives') && !keywordAt(scanner) && scanner.atLabel());
  }

  private readConstraint(counts: boolean): void {
    const { scanner, program, source } = this;
    const label = scanner.takeLabel();
    if (scanner.match(SOS_TYPE)) {
      program.noteRelaxed('each SOS condition', label ?? scanner.span);
      return this.skipLine();
    }
    const row = program.newRow(label ? source.slice(label) : `row${this.rowsRead + 1}`, label ?? scanner.span);
    this.rowsRead++;
    const readSum = (): Limited => {
      readExpression(scanner, program, row, false);
      return row;
    };
    this.readLimits(readSum, (limit) => limit);
    const arrow = scanner.match(INDICATOR_ARROW);
    if (arrow) {
      program.noteRelaxed('each indicator constraint', row.at);
      scanner.resumeAt(scanner.start + arrow[0].length);
      this.readLimits(readSum, (limit) => limit);
    } else if (counts) program.constraints.push(row);
    this.requireStatementEnd();
  }

  /** `x + y >= 2 z` must not pass for a row and the start of the next. */
  private requireStatementEnd(): void {
    const { scanner } = this;
    if (scanner.opensLine || scanner.is('end') || scanner.atLabel() || keywordAt(scanner)) return;
    throw scanner.expected('the end of the line, since only a number may stand on the right of a row');
  }

  private readBound(): void {
    const { scanner, program } = this;
    const statedAt = { start: scanner.start, end: scanner.end };
    if (scanner.is('name') && scanner.match(/\s+free(?![^\s\\])/iy, scanner.end)) {
      const variable = takeVariable(scanner, program);
      [variable.lower, variable.upper] = [NO_LOWER, NO_UPPER];
      return scanner.advance();
    }
    this.readLimits(
      () => takeVariable(scanner, program),
      ({ value, valueAt }) => ({ value, valueAt, statedAt }),
    );
    statedAt.end = scanner.previousEnd;
  }

  /** Reads `middle <= limit`, `limit <= middle` or `limit <= middle <= limit`, with any comparisons that agree. */
  private readLimits(readMiddle: () => Limited, placed: (limit: Limit) => Limit): void {
    const { scanner } = this;
    const leading = takeLeadingLimit(scanner);
    const owner = readMiddle();
    const impose = (limit: Limit, direction: number): void => {
      if (direction >= 0) owner.lower = limit;
      if (direction <= 0) owner.upper = limit;
    };
    if (leading) impose(placed(leading.limit), -leading.direction);
    if (!scanner.is('comparison')) {
      if (leading) return;
      throw scanner.expected('constant' in owner ? '+, -, <=, >= or =' : '<=, >=, = or "free"');
    }
    const direction = scanner.value;
    if (leading && (direction === 0 || direction !== leading.direction))
      throw this.source.error('the two comparisons of a range must both be <=, or both >=', scanner.span);
    scanner.advance();
    impose(placed(takeLimit(scanner)), direction);
  }

  private readList({ section }: Keyword): void {
    const { scanner, program, document } = this;
    while (!scanner.is('end') && !this.endsList()) {
      const at = scanner.span;
      const variable = takeVariable(scanner, program);
      if (section === 'semicontinuous') this.semicontinuous.add(variable);
      if (section === 'binaries' && !document.binaries.get(variable)?.push(at)) document.binaries.set(variable, [at]);
      program.noteRelaxed(
        section === 'semicontinuous' ? 'the gap in each semi-continuous variable' : 'integrality',
        at,
      );
    }
  }

  /** In a list of names nothing marks a variable that is spelled like a keyword, but that it is known, and its place. */
  private endsList(): boolean {
    const { scanner } = this;
    const keyword = spelledKeyword(scanner);
    if (!keyword) return false;
    if (keyword.end > scanner.end || !this.program.findVariable(scanner.word)) return true;
    const isLast = keyword.section === 'end' && scanner.match(ONLY_COMMENTS, keyword.end) !== null;
    return isLast || (!scanner.isIndented && this.document.indent !== '');
  }
}
