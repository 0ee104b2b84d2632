import { type Analysis, analyse, type PivotRule, type Precision } from '../linalg/sparse';
import { FoldedFactor } from './folded-factor';
import { type Folding, planFolding } from './folding';
import { foldableNodes, kktPattern, writeKktValues } from './kkt-matrix';
import type { Program } from './program';
import type { LinearOperator } from './refinement';
import type { ScaledProgram } from './scaled-program';
import type { Stacked } from './stacked';

interface Settings {
  /** Too little and pivots drown in rounding; too much and refinement is slow. It is adapted between these. */
  readonly regularisation: { least: number; first: number; most: number };
  readonly largestDense: number;
  readonly pivots: PivotRule;
}

const SETTINGS: Record<Precision, Settings> = {
  double: {
    regularisation: { least: 1e-14, first: 1e-10, most: 1e-7 },
    largestDense: 5,
    pivots: { noise: 1e-15, replacement: 1e-12 },
  },
  extended: {
    regularisation: { least: 1e-22, first: 1e-16, most: 1e-12 },
    // Written out, a cone's block would lose its small eigenvalue to rounding before the factorisation began.
    largestDense: 1,
    pivots: { noise: 1e-30, replacement: 1e-24 },
  },
};

/** What depends on a program's pattern alone, and so can serve again when only its numbers change. */
export interface KktPlan {
  readonly precision: Precision;
  readonly folding: Folding;
  readonly analysis: Analysis;
}

export function planKkt(program: Program, precision: Precision): KktPlan {
  // Folding is done in doubles, so extended precision goes without it.
  const folded = precision === 'double' ? foldableNodes(program) : new Int32Array(0);
  const folding = planFolding(kktPattern(program, SETTINGS[precision].largestDense), folded);
  return { precision, folding, analysis: analyse(folding.rest) };
}

/** The Newton systems `[curvature, G'; G, -W W - compliance] (dx, -dz) = rhs`, and a regularised factor of their matrix. */
export class Kkt implements LinearOperator {
  private readonly settings: Settings;
  private readonly factored: FoldedFactor;
  private readonly diagonal: Float64Array;
  private readonly coneEntries: Float64Array;
  private regularisation: number;
  private replacedPivots = 0;
  private leastRegularisation: number;

  constructor(
    private readonly program: ScaledProgram,
    readonly plan: KktPlan,
  ) {
    const { precision, folding, analysis } = plan;
    this.settings = SETTINGS[precision];
    this.regularisation = this.settings.regularisation.first;
    this.leastRegularisation = this.settings.regularisation.least;
    this.factored = new FoldedFactor(folding, analysis, precision, program.G.values);
    this.diagonal = program.space.vector(folding.order.length + folding.keptNodes.length);
    this.coneEntries = program.space.vector(folding.position.length - program.G.values.length);
  }

  /** `balance` is the size of z over that of x. The block whose equations are the smaller is regularised less. */
  factor(balance: number, regularisation = this.regularisation): void {
    const { program, settings, diagonal, coneEntries } = this;
    const amounts = { primal: regularisation * Math.min(1, balance), dual: regularisation * Math.min(1, 1 / balance) };
    writeKktValues(program, settings.largestDense, amounts, diagonal, coneEntries);
    this.replacedPivots = this.factored.factor(diagonal, coneEntries, settings.pivots);
  }

  /** After poor solves: more regularisation if pivots were lost, else less. Returns whether it could change. */
  adaptRegularisation(factor: number): boolean {
    const before = this.regularisation;
    // An amount that has lost pivots once is not tried again.
    if (this.replacedPivots > 0) this.leastRegularisation = Math.min(this.settings.regularisation.most, 10 * before);
    const wanted = this.replacedPivots > 0 ? before * factor : before / factor;
    this.regularisation = Math.min(this.settings.regularisation.most, Math.max(this.leastRegularisation, wanted));
    return this.regularisation !== before;
  }

  precondition(rhs: Stacked, out: Stacked): void {
    this.factored.solve(rhs.all, out.all);
  }

  multiply({ top, bottom }: Stacked, out: Stacked): void {
    const { program } = this;
    program.space.multiplyEach(out.top, program.curvature, top);
    program.cones.apply(bottom, out.bottom);
    program.cones.apply(out.bottom, out.bottom);
    if (!program.isLinear) program.space.addProducts(out.bottom, program.compliance, bottom);
    program.multiplyBothWays(top, bottom, out);
  }
}
