import { type Cone, type ConeType, rotate } from '../../core/cones';
import { requireMemory } from '../../core/errors';
import { countNonzeros, toSparse } from '../../core/matrix';
import { NumberList } from '../../core/number-list';
import type { System } from '../../core/system';
import { consecutive, pick, spread } from '../../core/vector';
import { type Terms, withRotatedRows, withTermsPlaced } from '../../linalg/sparse/assembly';
import type { Prover } from '../../proof/prover';
import type { ConeLayout, Program } from '../../solver/program';

/** What the solver needs apart from the factor, whose size is known only after the ordering. */
const BYTES_PER_NONZERO = 100;
const BYTES_PER_ROW_OR_COLUMN = 700;

/** How the solver, which knows equalities, inequalities and plain second-order cones, takes each cone. */
const SOLVER_CONE: Record<ConeType, 'equalities' | 'inequalities' | 'plain' | 'rotated'> = {
  zero: 'equalities',
  nonneg: 'inequalities',
  soc: 'plain',
  rsoc: 'rotated',
};

/**
 * Lays out a system as a solver's program, to which a formulation adds its own variables and rows. They come in
 * batches, since a call for each would take longer than the solve's own steps in a new process.
 */
export class ProgramBuilder {
  private readonly cost = new NumberList(Float64Array);
  private readonly curvature = new NumberList(Float64Array);
  /** In added variables, on the system's rows and then the added ones. */
  private readonly terms: Terms[] = [];
  private readonly added: Cone[] = [];
  private readonly b: NumberList<Float64Array>;
  private firstLocal: number | undefined;

  private readonly system: System;

  constructor(private readonly prover: Prover) {
    const { rows, cols } = (this.system = prover.system).A;
    const nonzeros = countNonzeros(this.system.A);
    const bytes = BYTES_PER_NONZERO * nonzeros + BYTES_PER_ROW_OR_COLUMN * (rows + cols);
    requireMemory(`The interior-point method on ${rows} rows, ${cols} variables and ${nonzeros} nonzeros`, bytes);
    this.b = new NumberList(Float64Array);
    this.b.append(this.system.b);
  }

  addVariables(cost: Float64Array, curvature: Float64Array = new Float64Array(cost.length)): Int32Array {
    const first = this.system.A.cols + this.cost.length;
    this.cost.append(cost);
    this.curvature.append(curvature);
    return consecutive(first, cost.length);
  }

  addVariable(cost = 0): number {
    return this.addVariables(Float64Array.of(cost))[0];
  }

  /** The variables added from now on, and all added inequalities, stay out of the factorisation. */
  beginLocalVariables(): void {
    this.firstLocal = this.system.A.cols + this.cost.length;
  }

  /** Adds a cone whose rows are `terms - b`, and returns them. */
  addRows(type: 'nonneg' | 'soc', size = 1, b = 0): Int32Array {
    const first = this.b.length;
    this.added.push({ type, size });
    this.b.append(new Float64Array(size).fill(b));
    return consecutive(first, size);
  }

  /** One term on each of the rows; a lone number serves for all. A row must get its terms in the order of the variables. */
  addTerms(rows: Int32Array, variables: Int32Array | number, values: Float64Array | number): void {
    this.terms.push({
      rows,
      cols: typeof variables === 'number' ? new Int32Array(rows.length).fill(variables) : variables,
      values: typeof values === 'number' ? new Float64Array(rows.length).fill(values) : values,
    });
  }

  build(): { program: Program; multipliers: (z: Float64Array) => Float64Array } {
    const { A, b, cones } = this.system;
    const cols = A.cols + this.cost.length;
    const { layout, place, rotated } = arrange(cones.concat(this.added), this.b.length);
    const h = spread(this.b.view(), place, place.length);
    const boosts = new Float64Array(rotated.length);
    for (let k = 0; k < rotated.length; k++) {
      boost(h, rotated[k], (boosts[k] = boostFor(h[rotated[k]], h[rotated[k] + 1])));
      rotate(h, rotated[k]);
    }
    const G = withRotatedRows(withTermsPlaced(toSparse(A), this.terms, place, cols), rotated, boosts);

    const [cost, curvature] = [new Float64Array(cols), new Float64Array(cols)];
    cost.set(this.cost.view(), A.cols);
    curvature.set(this.curvature.view(), A.cols);
    const firstLocal = this.firstLocal ?? cols;
    const localRows = this.firstLocal === undefined ? 0 : countRows(this.added, 'inequalities');
    return {
      program: { ...layout, G, h, cost, curvature, units: this.prover.scales().cols, firstLocal, localRows },
      multipliers: (z) => {
        for (let k = 0; k < rotated.length; k++) {
          rotate(z, rotated[k]);
          boost(z, rotated[k], boosts[k]);
        }
        return pick(z, place.subarray(0, b.length));
      },
    };
  }
}

/** A cone of one row is an inequality. */
function solverConeOf({ type, size }: Cone): (typeof SOLVER_CONE)[ConeType] {
  return size <= 1 && SOLVER_CONE[type] !== 'equalities' ? 'inequalities' : SOLVER_CONE[type];
}

function countRows(cones: readonly Cone[], kind: 'equalities' | 'inequalities'): number {
  return cones.reduce((sum, cone) => sum + (solverConeOf(cone) === kind ? cone.size : 0), 0);
}

/** The solver's place for each row, and the first of those of each rotated cone. */
function arrange(cones: readonly Cone[], rows: number): { layout: ConeLayout; place: Int32Array; rotated: Int32Array } {
  const [zero, nonneg] = [countRows(cones, 'equalities'), countRows(cones, 'inequalities')];
  const place = new Int32Array(rows);
  const socStart = [zero + nonneg];
  const rotated: number[] = [];
  for (let k = 0, row = 0, equality = 0, inequality = zero; k < cones.length; k++) {
    const { size } = cones[k];
    const kind = solverConeOf(cones[k]);
    const first =
      kind === 'equalities' ? equality : kind === 'inequalities' ? inequality : socStart[socStart.length - 1];
    for (let i = 0; i < size; i++) place[row++] = first + i;
    if (kind === 'equalities') equality += size;
    else if (kind === 'inequalities') inequality += size;
    else socStart.push(first + size);
    if (kind === 'rotated') rotated.push(first);
  }
  return { layout: { zero, nonneg, socStart: new Int32Array(socStart) }, place, rotated: new Int32Array(rotated) };
}

/** An `rsoc` is unchanged when one head grows as the other shrinks. Heads of like size lose least in the rotation. */
function boostFor(first: number, second: number): number {
  return first === 0 || second === 0 ? 1 : 2 ** Math.round(Math.log2(Math.abs(second / first)) / 2);
}

function boost(v: Float64Array, row: number, factor: number): void {
  v[row] *= factor;
  v[row + 1] /= factor;
}
