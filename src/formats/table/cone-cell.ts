import type { ConeType } from '../../core/cones';
import type { Sense } from '../../core/edit';
import { looksNumeric } from './number-styles';

export interface ConeCell {
  readonly type: ConeType;
  /** -1 for `<=`. */
  readonly sign: 1 | -1;
  /** Rows of a `soc` or `rsoc` with one label form one cone. */
  readonly label: string;
}

export const CONE_OF_SENSE: Readonly<Record<Sense, ConeCell>> = {
  '<=': { type: 'nonneg', sign: -1, label: '' },
  '>=': { type: 'nonneg', sign: 1, label: '' },
  '=': { type: 'zero', sign: 1, label: '' },
};

const SENSES: readonly Sense[] = ['<=', '>=', '='];
/** Each way to write the three senses, in that order. A changed sense is written in its old cell's way. */
const SPELLINGS = [
  '<=|>=|=',
  '<=|>=|==',
  '=<|=>|=',
  '<|>|=',
  '≤|≥|=',
  '≦|≧|=',
  '⩽|⩾|=',
  'L|G|E',
  'le|ge|eq',
  'leq|geq|eq',
  'lte|gte|eq',
  'lt|gt|eq',
  'at most|at least|exactly',
  'max|min|exact',
  'maximum|minimum|equals',
  'upper|lower|fixed',
  'upper bound|lower bound|equality',
  'less|greater|equal',
  'less than|greater than|equal to',
  'less than|more than|equal to',
  'less or equal|greater or equal|equal',
  'less equal|greater equal|equal',
  'less than or equal|greater than or equal|equal',
  'less than or equal to|greater than or equal to|equal to',
  'no more than|no less than|exactly',
  'not more than|not less than|exactly',
  'up to|at least|exactly',
  'nonpos|nonneg|zero',
].map((line) => line.split('|'));

/** A spreadsheet user may have to type `'=` or `="="`. */
const keyOf = (cell: string): string =>
  cell.replace(/^'|^="(?=.+")|^(is|must|should)( be)? |[\s_."\\]/gi, '').toLowerCase();

const RELATIONS = new Map(
  SPELLINGS.flatMap((words) => words.map((word, k) => [keyOf(word), CONE_OF_SENSE[SENSES[k]]] as const)),
);

export function parseConeCell(cell: string): ConeCell | undefined {
  const relation = RELATIONS.get(cell) ?? RELATIONS.get(keyOf(cell));
  if (relation) return relation;
  const match = /^'?(r?soc)\s*(?::(.*))?$/is.exec(cell);
  return match ? { type: match[1].toLowerCase() as ConeType, sign: 1, label: match[2]?.trim() ?? '' } : undefined;
}

/** Whether a cell that parses can hardly be anything else, unlike the letter E or the word "max". */
export function isUnmistakable(cell: string): boolean {
  return /[<>=≤≥≦≧⩽⩾]|^'?(r?soc|nonneg|zero)\b/i.test(cell);
}

/** A cell that holds a sense and its limit, as `<= 100` does. `limit` is the end of the cell. */
export function splitInequality(cell: string): { sense: string; limit: string } | undefined {
  const [, sense, limit] = /^('?[<>=≤≥≦≧⩽⩾]{1,2})\s*(.+)$/.exec(cell) ?? [];
  return sense && parseConeCell(sense) && looksNumeric(limit) ? { sense, limit } : undefined;
}

export function spellSenseLike(old: string, sense: Sense): string {
  const words = SPELLINGS.find((each) => each.some((word) => keyOf(word) === keyOf(old))) ?? SPELLINGS[0];
  const word = words[SENSES.indexOf(sense)];
  return (old.startsWith("'") ? "'" : '') + (/^[A-Z ]+$/.test(old) ? word.toUpperCase() : word);
}
