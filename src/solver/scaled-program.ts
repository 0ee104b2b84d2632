import type { SparseMatrix } from '../core/matrix';
import { powerOfTwo, typicalSize } from '../linalg/equilibration';
import { Cones } from './cones';
import type { Program } from './program';
import { Space, type Stacked } from './space';

/** An upper bound on how many vectors, each as long as the variables and rows together, a solve keeps. */
const VECTORS = 48;

/** A program in units where its numbers are near 1, held where the kernels can reach it. */
export class ScaledProgram {
  readonly space: Space;
  readonly cones: Cones;
  readonly G: SparseMatrix;
  readonly h: Float64Array;
  readonly cost: Float64Array;
  readonly curvature: Float64Array;
  /** The original x is `colUnits * x`, its z is `rowUnits * z`, and its objective is `objectiveUnit` times this one. */
  readonly colUnits: Float64Array;
  readonly rowUnits: Float64Array;
  readonly objectiveUnit: number;
  private readonly addresses: readonly [rowStart: number, column: number, values: number];

  constructor(readonly original: Program) {
    const { rows, cols, rowStart, column, values } = original.G;
    const what = `A problem with ${cols} variables, ${rows} rows and ${values.length} nonzeros`;
    const space = (this.space = new Space(what, Math.ceil(1.5 * values.length) + VECTORS * (rows + cols + 1)));
    const [rowUnits, colUnits] = ([this.rowUnits, this.colUnits] = [space.vector(rows), space.vector(cols)]);
    chooseUnits(original, rowUnits, colUnits);
    const scaled = space.vector(values.length);
    for (let i = 0, k = 0; i < rows; i++) {
      for (const end = rowStart[i + 1]; k < end; k++) scaled[k] = values[k] * rowUnits[i] * colUnits[column[k]];
    }
    this.G = { ...original.G, values: scaled };
    this.addresses = [space.put(rowStart), space.put(column), scaled.byteOffset];
    this.cones = new Cones(space, original);

    const [h, cost, curvature] = [original.h, original.cost, original.curvature].map((vector) => space.copy(vector));
    [this.h, this.cost, this.curvature] = [h, cost, curvature];
    space.multiplyEach(h, h, rowUnits);
    const primalUnit = powerOfTwo(typicalSize(h));
    space.scale(h, 1 / primalUnit);
    space.scale(colUnits, primalUnit);
    for (const vector of [cost, curvature, curvature]) space.multiplyEach(vector, vector, colUnits);
    this.objectiveUnit = powerOfTwo(typicalSize(space.largest(cost) > 0 ? cost : curvature));
    for (const vector of [cost, curvature]) space.scale(vector, 1 / this.objectiveUnit);
    space.scale(rowUnits, this.objectiveUnit / primalUnit);
  }

  /** Takes a cost in the original units to these. */
  scaleCost(cost: Float64Array, out: Float64Array): void {
    out.set(cost);
    this.space.multiplyEach(out, out, this.colUnits);
    this.space.scale(out, 1 / this.objectiveUnit);
  }

  /** `out.top += G'u` and `out.bottom = G x - out.bottom`. */
  multiplyBothWays(x: Float64Array, u: Float64Array, { top, bottom }: Stacked): void {
    this.space.kernels.multiplyBothWays(
      ...this.addresses,
      u.length,
      x.byteOffset,
      u.byteOffset,
      top.byteOffset,
      bottom.byteOffset,
    );
  }
}

/** Each row, or cone, is scaled by its largest entry among the variables that have a unit, and gives one to the rest. */
function chooseUnits(
  { G, zero, nonneg, socStart, units }: Program,
  rowUnits: Float64Array,
  colUnits: Float64Array,
): void {
  const { rowStart, column, values } = G;
  const linear = zero + nonneg;
  colUnits.set(units);
  const scaleGroup = (from: number, to: number, known: number, fallback: number): void => {
    let largest = 0;
    for (let k = rowStart[from]; k < rowStart[to]; k++) {
      if (column[k] < known) largest = Math.max(largest, Math.abs(values[k]) * colUnits[column[k]]);
    }
    const unit = largest > 0 ? 1 / powerOfTwo(largest) : fallback;
    if (unit === 0) return;
    for (let i = from; i < to; i++) rowUnits[i] = unit;
    for (let k = rowStart[from]; k < rowStart[to]; k++)
      colUnits[column[k]] ||= 1 / powerOfTwo(Math.abs(values[k]) * unit);
  };
  for (const [known, fallback] of [
    [units.length, 0],
    [G.cols, 1],
  ]) {
    for (let i = 0; i < linear; i++) if (rowUnits[i] === 0) scaleGroup(i, i + 1, known, fallback);
    for (let k = 0; k + 1 < socStart.length; k++)
      if (rowUnits[socStart[k]] === 0) scaleGroup(socStart[k], socStart[k + 1], known, fallback);
  }
  for (let j = units.length; j < G.cols; j++) colUnits[j] ||= 1;
}
