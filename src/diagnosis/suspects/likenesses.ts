// The ways in which numbers of a model can be alike. Which of them tells most is learnt from each model.
import type { Edit } from '../../core/edit';
import { hashOfNumber, mix, type Name, type Outline, type Shared } from './outline';
import type { Site } from './sites';

export interface Likeness {
  /** Sites are alike where this is the same. Undefined where the likeness says nothing of the site. */
  keyOf(site: Site, outline: Outline): number | undefined;
  /** Who the others are, to follow "the other 11 coefficients". */
  describe(site: Site, outline: Outline): string;
  /** The least chance of an exception, where one of a kind is nothing unusual: a row may well have a single -1. */
  readonly doubt?: number;
  /** For those that nest: the model is 0, rows or variables of one shape are 1, a family is 2, and a part of a family is 3. */
  readonly depth?: number;
}

const SHARED: readonly Shared[] = ['none', 'first', 'middle', 'last', 'leading'];

const both = (one: number | undefined, other: number | undefined): number | undefined =>
  one === undefined || other === undefined ? undefined : mix(one, other);

const anywhere: Likeness = { keyOf: () => 0, describe: () => 'in the model', depth: 0 };

function byName(nameOf: (site: Site, outline: Outline) => Name, word: string): Likeness[] {
  return [
    ...SHARED.map((shared): Likeness => ({
      keyOf: (site, outline) => nameOf(site, outline).keys[shared],
      describe: (site, outline) => `${word} ${nameOf(site, outline).pattern(shared)}`,
      depth: shared === 'none' ? 2 : 3,
    })),
    {
      keyOf: (site, outline) => nameOf(site, outline).neighbours,
      describe: (site, outline) => `next to it in ${nameOf(site, outline).pattern()}`,
      doubt: 0.1,
    },
  ];
}

const ofRows = byName(({ row }, outline) => outline.row(row), 'of');
const sameTerms = 'of rows with the same coefficients';

/** The two ends of a range share a name, and so do a cone's head and tail, but their numbers are not alike. */
function withRole({ keyOf, describe, doubt }: Likeness, depth?: number): Likeness {
  return {
    keyOf: (site, outline) => both(keyOf(site, outline), outline.role(site.row)),
    describe: (site, outline) => `${describe(site, outline)} with this sense`,
    doubt,
    depth,
  };
}

const RHS: Likeness[] = [
  anywhere,
  ...ofRows.slice(0, -1),
  withRole(ofRows[0], 3),
  withRole(ofRows.at(-1)!),
  { keyOf: ({ row }, outline) => outline.role(row), describe: () => 'of rows with this sense', depth: 1 },
  {
    keyOf: ({ row }, outline) => mix(outline.role(row), outline.rowContents[row]),
    describe: () => sameTerms,
    depth: 1,
  },
];

const SENSE: Likeness[] = [
  anywhere,
  ...ofRows,
  { keyOf: ({ row }, outline) => outline.rowContents[row] >> 1, describe: () => sameTerms, depth: 1 },
];

const OF_VARIABLES: Likeness[] = [
  anywhere,
  ...byName(({ col }, outline) => outline.variable(col), 'of'),
  {
    keyOf: ({ col }, outline) => outline.colContents[col] >> 1,
    describe: () => 'of variables with the same coefficients',
    depth: 1,
  },
];

const BOUND = OF_VARIABLES.map((likeness): Likeness => ({
  ...likeness,
  keyOf: (site, outline) => both(likeness.keyOf(site, outline), Number(site.side === 'upper')),
}));

function byNames(ofRow: Shared, ofVariable: Shared): Likeness {
  return {
    keyOf: ({ row, col }, outline) => both(outline.row(row).keys[ofRow], outline.variable(col).keys[ofVariable]),
    describe: ({ row, col }, outline) =>
      `of ${outline.variable(col).pattern(ofVariable)} in ${outline.row(row).pattern(ofRow)}`,
    depth: ofRow === 'none' && ofVariable === 'none' ? 2 : 3,
  };
}

/** Tells `level(t)` from `level(t - 1)` in the row of period t. */
function byLag(end: 'first' | 'last', ofVariable: Shared): Likeness {
  const { keyOf, describe } = byNames('none', ofVariable);
  return {
    keyOf(site, outline) {
      const [own, other] = [outline.row(site.row)[end], outline.variable(site.col)[end]];
      if (own === undefined || other === undefined) return undefined;
      const lag = typeof own === 'number' && typeof other === 'number' ? own - other : Number(own !== other);
      return Math.abs(lag) <= 1 ? both(keyOf(site, outline), lag) : undefined;
    },
    describe: (site, outline) => `${describe(site, outline)} that play the same part`,
    depth: 3,
  };
}

const COEFFICIENT: Likeness[] = [
  anywhere,
  ...SHARED.map((shared) => byNames('none', shared)),
  ...(['first', 'last'] as const).flatMap((ofRow) =>
    (['none', 'first', 'last'] as const).map((ofVariable) => byNames(ofRow, ofVariable)),
  ),
  byLag('last', 'none'),
  byLag('last', 'first'),
  byLag('first', 'none'),
  {
    keyOf: ({ row, col }, outline) => both(row, outline.variable(col).keys.none),
    describe: ({ col }, outline) => `of ${outline.variable(col).pattern()} in this row`,
    doubt: 0.05,
  },
  { keyOf: ({ row }) => row, describe: () => 'in this row', doubt: 0.2 },
  { keyOf: ({ col }) => col, describe: ({ col }, outline) => `of ${outline.variable(col).text}`, doubt: 0.2 },
  {
    keyOf: ({ row, value }, outline) => mix(outline.role(row), outline.rowContents[row] - hashOf(value)),
    describe: () => 'in rows that are otherwise the same',
  },
  {
    keyOf: ({ col, value }, outline) => (outline.colContents[col] - hashOf(value)) >> 1,
    describe: () => 'in columns that are otherwise the same',
  },
];

/** A term that is missing is no part of its row's contents. */
function hashOf(coefficient: number): number {
  return coefficient === 0 ? 0 : hashOfNumber(coefficient);
}

/** The first of each list takes in the whole model. */
export const LIKENESSES: Record<Edit['kind'], readonly Likeness[]> = {
  rhs: RHS,
  bound: BOUND,
  coefficient: COEFFICIENT,
  sense: SENSE,
};

const familyIn = (likenesses: readonly Likeness[]): Likeness => likenesses.find(({ depth }) => depth === 2)!;

export const FAMILY: Record<Edit['kind'], Likeness> = {
  rhs: familyIn(RHS),
  bound: familyIn(BOUND),
  coefficient: familyIn(COEFFICIENT),
  sense: familyIn(SENSE),
};
