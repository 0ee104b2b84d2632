import { finishSolverFile } from '../algebraic/solver-habits';
import { quote } from '../text/source';
import type { LpDocument } from './document';
import { type Keyword, keywordAt, spelledKeyword } from './keywords';
import { RowReader } from './rows';
import { VariableReader } from './variables';

/** Fills the document in, section by section. */
export function parseLp(document: LpDocument): LpDocument {
  new Parser(document).parse();
  return document;
}

class Parser {
  private readonly rows: RowReader;
  private readonly variables: VariableReader;

  constructor(private readonly document: LpDocument) {
    this.rows = new RowReader(document);
    this.variables = new VariableReader(document);
  }

  parse(): void {
    const { scanner, program, sectionEnds, names } = this.document;
    this.refuseOtherLanguages();
    let keyword = spelledKeyword(scanner);
    while (keyword && keyword.section !== 'end') {
      scanner.resumeAt(keyword.end);
      scanner.take(':');
      this.readSection(keyword);
      sectionEnds[keyword.section] = scanner.previousEnd;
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
    if (scanner.foreignComment) {
      const message = 'this is skipped as a comment, but most solvers know only the kind that begins with a backslash';
      program.note('comment', message, scanner.foreignComment);
    }
    this.variables.finish();
    names.noteAttached();
    finishSolverFile(program, names.index);
  }

  private refuseOtherLanguages(): void {
    const { scanner } = this.document;
    const { source } = scanner;
    if (scanner.is('end')) throw source.error('the file holds no model', { start: 0, end: 0 });
    const section = spelledKeyword(scanner)?.section;
    const isStart = section === 'objective' || section === 'constraints';
    if ((!isStart || scanner.match(/\w+[ \t]*:/y)) && /^[^\\\r\n;]*;[ \t]*(?:$|\/[/*])/m.test(source.text)) {
      const message = `this is lp_solve's LP format, another language than the CPLEX LP format that is read here; have lp_solve write it as MPS, with -wfmps`;
      throw source.error(message, scanner.foreignComment ?? scanner.span);
    }
    if (!isStart) throw scanner.expected('Minimize or Maximize at the start of an LP file');
  }

  private readSection(keyword: Keyword): void {
    const { program, scanner } = this.document;
    switch (keyword.section) {
      case 'objective':
        return this.rows.readObjective(keyword);
      case 'constraints':
      case 'sos':
        return this.eachStatement(() => this.rows.readConstraint(true));
      case 'cuts':
        program.note('cuts', 'user cuts are ignored, since they are no part of the model', keyword);
        return this.eachStatement(() => this.rows.readConstraint(false));
      case 'bounds':
        return this.eachStatement(() => this.variables.readBound());
      case 'generals':
      case 'integers':
      case 'binaries':
      case 'semicontinuous':
      case 'semiIntegers':
        return this.variables.readList(keyword);
      case 'partialIntegers':
        return this.refuseSection(keyword, 'partial integers');
      case 'nonlinear':
        return this.refuseSection(keyword, 'nonlinear or logical constraints');
      case 'piecewiseObjective':
        program.objective = undefined;
        program.note('piecewise', 'the objective is piecewise linear, and is ignored', keyword);
        return this.eachStatement(() => scanner.skipLine());
      case 'scenario':
        program.note('scenario', 'scenarios are ignored; only the base model is read', keyword);
        // A scenario has sections of its own, and scenarios come last.
        while (!scanner.is('end') && keywordAt(scanner)?.section !== 'end') scanner.skipLine();
        return;
      case 'end':
    }
  }

  private refuseSection(keyword: Keyword, kind: string): void {
    const { program, scanner } = this.document;
    if (scanner.is('end') || keywordAt(scanner)) return;
    program.refuse(kind, `${quote(program.source.slice(keyword))} holds ${kind}, which are not supported`, keyword);
    this.eachStatement(() => scanner.skipLine());
  }

  private eachStatement(read: () => void): void {
    const { document } = this;
    const { scanner } = document;
    while (!scanner.is('end') && !keywordAt(scanner)) {
      if (scanner.opensLine && scanner.isIndented) document.indent = ' ';
      read();
    }
  }
}
