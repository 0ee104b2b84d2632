import { isLinear } from '../../core/cones';
import type { InputError } from '../../core/errors';
import { type Limit, NO_LOWER, Program, type Row } from '../algebraic/program';
import { type JsonValue, parseJson } from '../json';
import { counted, quote, type Source, type Span } from '../text/source';
import { type BoundConstraint, EXTENSION, type MofDocument, typeOf } from './document';
import { constantsOf, isNonlinear, isVectorFunction, plainVariables, readTerms, variableOf } from './functions';
import { atOrigin, CONES, type Limits, RELAXED, scalarLimits, UNCONSTRAINING, vectorLimits, whyRefused } from './sets';

export function parseMof(source: Source): MofDocument {
  const root = parseJson(source);
  const major = root.need('version').need('major');
  if (major.number() > 1) throw major.error(`this is MathOptFormat ${major.number()}; versions up to 1 are read`);

  const program = new Program(source, NO_LOWER);
  root.need('variables').forEach((variable, position) => {
    const name = variable.need('name');
    if (program.variable(name.string(), name.start, name.end).index !== position)
      throw name.error(`the variable ${quote(name.string())} is declared twice`);
  });
  readObjective(program, root.need('objective'));

  const document: MofDocument = { program, boundConstraints: [] };
  root.need('constraints').forEach((json, position) => new ConstraintReader(document, json, position).read());
  return document;
}

function readObjective(program: Program, objective: JsonValue): void {
  const sense = objective.need('sense').string();
  if (sense === 'feasibility') return;
  if (sense !== 'min' && sense !== 'max')
    throw objective.need('sense').error(`"sense" must be "min", "max" or "feasibility", not ${quote(sense)}`);
  const func = objective.need('function');
  if (isNonlinear(func) || isVectorFunction(func)) {
    const kind = isNonlinear(func) ? 'nonlinear' : 'a vector';
    return program.note('objective', `the objective is ${kind}, and is ignored`, typeOf(func));
  }
  const row = program.newRow('objective', func);
  const [name] = plainVariables(func) ?? [];
  if (name) program.addTerm(row, variableOf(program, name), 1);
  else {
    row.constant = constantsOf(func)[0].number();
    readTerms(program, func, [row]);
  }
  program.objective = { row, sense };
}

class ConstraintReader {
  private readonly program: Program;
  private readonly func: JsonValue;
  private readonly set: JsonValue;
  private readonly setType: string;
  private readonly isVector: boolean;
  private readonly givenName: string | undefined;
  private readonly name: string;
  private readonly at: Span;

  constructor(
    private readonly document: MofDocument,
    private readonly json: JsonValue,
    position: number,
  ) {
    this.program = document.program;
    this.func = json.need('function');
    this.set = json.need('set');
    this.setType = typeOf(this.set).string();
    this.isVector = isVectorFunction(this.func);
    const name = json.get('name');
    this.givenName = name?.string() || undefined;
    this.name = this.givenName ?? `row${position + 1}`;
    this.at = name ?? typeOf(this.set);
  }

  read(): void {
    const { program, func, setType } = this;
    if (RELAXED.has(setType)) program.noteRelaxed(RELAXED.get(setType)!, this.at);
    if (setType === 'Semiinteger') program.noteRelaxed('integrality', this.at);
    if (UNCONSTRAINING.has(setType)) return;
    if (isNonlinear(func)) throw this.refusal('is nonlinear; only affine and quadratic functions are supported', func);

    const names = plainVariables(func);
    const cone = CONES.get(setType);
    if (!names) this.readRows();
    else if (!cone || isLinear(cone)) this.readBounds(names);
    else {
      this.limits(names.length, atOrigin);
      const rows = names.map((name) => program.coneMember(this.name, variableOf(program, name), name));
      program.constraints.push({ name: this.name, type: cone, rows });
    }
  }

  private refusal(why: string, part: JsonValue): InputError {
    return typeOf(part).error(`the constraint ${quote(this.name)} ${why}`);
  }

  private limits(size: number, apex: (output: number) => Limit): Limits[] {
    const scalar = this.isVector ? undefined : scalarLimits(this.set);
    const limits = this.isVector ? vectorLimits(this.set, size, apex) : scalar && [scalar];
    if (!limits) throw this.refusal(whyRefused(this.set, this.isVector), this.set);
    return limits;
  }

  private readBounds(names: readonly JsonValue[]): void {
    const { program, document, givenName } = this;
    const constraint: BoundConstraint = { json: this.json, setType: this.setType, bounds: [] };
    this.limits(names.length, atOrigin).forEach((limits, k) => {
      const variable = variableOf(program, names[k]);
      const name = givenName && this.isVector ? `${givenName}[${k + 1}]` : givenName;
      const statedAt = givenName && !this.isVector ? this.at : names[k];
      const [lower, upper] = limits.map(({ value, valueAt }): Limit => ({ value, valueAt, statedAt, name }));
      constraint.bounds.push({ constraint, variable, lower, upper });
      program.tighten(variable, lower, upper);
    });
    document.boundConstraints.push(constraint);
  }

  private readRows(): void {
    const { program, name, isVector } = this;
    const cone = CONES.get(this.setType);
    const constants = constantsOf(this.func);
    // A cone has no number of its own, so there the function's constants are what moves.
    const apex = (k: number): Limit => ({ value: 0 - constants[k].number(), valueAt: constants[k], negated: true });
    const rows = this.limits(constants.length, apex).map(([lower, upper], k) => {
      const row = program.newRow(isVector && constants.length > 1 ? `${name}[${k + 1}]` : name, this.at);
      [row.lower, row.upper, row.constant] = [lower, upper, cone ? 0 : constants[k].number()];
      // No number stands for the ends of [0, 1], so there is none to move.
      row.hard = this.setType === 'ZeroOne';
      return row;
    });
    readTerms(program, this.func, rows);
    this.readExtension(rows);

    const isQuadratic = rows.some((row) => row.quadratic);
    if (cone && !isLinear(cone) && isQuadratic)
      throw this.refusal('has quadratic terms inside a cone; only affine functions may lie in one', this.func);
    if (cone && !isQuadratic) program.constraints.push({ name, type: cone, rows });
    else for (const row of rows) program.constraints.push(row);
  }

  private readExtension(rows: readonly Row[]): void {
    const extension = this.json.get(EXTENSION);
    const each = (key: string, apply: (row: Row, value: JsonValue) => void): void => {
      const list = extension?.get(key);
      if (list && list.count() !== rows.length)
        throw list.error(`${quote(key)} must have ${counted(rows.length, 'entry', 'entries')}, one for each row`);
      list?.forEach((value, k) => apply(rows[k], value));
    };
    each('hard', (row, value) => (row.hard ||= value.boolean()));
    each('weights', (row, value) => {
      if (value.number() <= 0) throw value.error('a weight must be positive');
      row.weight = value.number();
    });
  }
}
