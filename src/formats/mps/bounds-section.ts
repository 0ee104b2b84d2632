import type { Limit, Side, Variable } from '../algebraic/program';
import { quote } from '../text/source';
import type { Context } from './context';
import { isNumber, type LineReader } from './linear-sections';

/** What each type does to the lower and the upper bound: it sets the line's value, or this number, or leaves it. */
const EFFECTS = new Map<string, Partial<Record<Side, number | 'value'>>>([
  ['LO', { lower: 'value' }],
  ['UP', { upper: 'value' }],
  ['FX', { lower: 'value', upper: 'value' }],
  ['FR', { lower: -Infinity, upper: Infinity }],
  ['MI', { lower: -Infinity }],
  ['PL', { upper: Infinity }],
  ['BV', { lower: 0, upper: 1 }],
  ['LI', { lower: 'value' }],
  ['UI', { upper: 'value' }],
  ['SC', { upper: 'value' }],
  ['SI', { upper: 'value' }],
]);

const INTEGER_TYPES = ['BV', 'LI', 'UI', 'SI'];

export function boundsReader(context: Context, semicontinuous: Set<Variable>): LineReader {
  const { cards, program, document } = context;

  const set = (variable: Variable, side: Side, limit: Limit): void => {
    const old = variable[side];
    if (old.statedAt && Number.isFinite(old.value) && old.value !== limit.value) {
      const message = `the ${side} bound of ${quote(variable.name)} is given twice; the last one counts, though some solvers keep the first`;
      program.note('repeated bound', message, cards.whole);
    }
    variable[side] = limit;
  };

  return () => {
    const type = cards.word(0).toUpperCase();
    const effect = EFFECTS.get(type);
    if (!effect)
      throw context.error(`${quote(type)} is not a bound type; the types are ${[...EFFECTS.keys()].join(', ')}`, 0);
    const isSemi = type[0] === 'S';
    const needsValue = !isSemi && (effect.lower === 'value' || effect.upper === 'value');
    const column = columnWord(context, needsValue);
    if (cards.count > 4 || cards.count <= (needsValue ? column + 1 : column))
      throw context.error(
        `a bound of type ${type} has a set name${needsValue ? ', a column and a number' : ' and a column'}`,
      );
    if (!context.isInFirstSet('BOUNDS', column === 2 ? 1 : undefined)) return;

    const hasValue = column + 1 < cards.count;
    const statedAt = cards.whole;
    const given: Limit = hasValue
      ? { value: context.limitValue(column + 1), valueAt: cards.span(column + 1), statedAt }
      : { value: Infinity, statedAt };
    const variable = context.variable(column);
    const { lower, upper } = effect;
    if (lower !== undefined) set(variable, 'lower', lower === 'value' ? given : { value: lower, statedAt });
    if (upper !== undefined) set(variable, 'upper', upper === 'value' ? given : { value: upper, statedAt });

    document.unboundedIntegers.delete(variable);
    if (INTEGER_TYPES.includes(type)) program.noteRelaxed('integrality', statedAt);
    if (isSemi) {
      semicontinuous.add(variable);
      program.noteRelaxed('the gap in each semi-continuous variable', statedAt);
    }
  };
}

/** The set name may be missing, and a type that needs no value may have one, so three words can be read both ways. */
function columnWord(context: Context, needsValue: boolean): 1 | 2 {
  const { cards, program } = context;
  if (cards.count !== 3) return cards.count < 3 ? 1 : 2;
  const isColumn = (word: number): boolean => program.findVariable(cards.word(word)) !== undefined;
  if (needsValue) return isColumn(2) && !isColumn(1) ? 2 : 1;
  return isColumn(1) && !isColumn(2) && isNumber(context, 2) ? 1 : 2;
}
