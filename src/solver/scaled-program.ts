import type { SparseMatrix } from '../core/matrix';
import { powerOfTwo, typicalSize } from '../linalg/equilibration';
import { Cones } from './cones';
import type { Program } from './program';
import { Space, type Stacked } from './space';

/** An upper bound on how many vectors, each as long as the variables and rows together, a solve keeps. */
const VECTORS = 58;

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
  /** Of G. */
  readonly addresses: readonly [rowStart: number, column: number, values: number];

  constructor(readonly original: Program) {
    const { rows, cols, rowStart, column, values } = original.G;
    const what = `A problem with ${cols} variables, ${rows} rows and ${values.length} nonzeros`;
    const space = (this.space = new Space(what, Math.ceil(1.5 * values.length) + VECTORS * (rows + cols + 2)));
    const [rowUnits, colUnits] = ([this.rowUnits, this.colUnits] = [space.vector(rows), space.vector(cols)]);
    const scaled = space.copy(values);
    this.G = { ...original.G, values: scaled };
    this.addresses = [space.put(rowStart), space.put(column), scaled.byteOffset];
    const { units, socStart } = original;
    colUnits.set(units);
    const cones = [socStart.length - 1, space.put(socStart)] as const;
    space.kernels.scaleProgram(
      ...this.addresses,
      cols,
      units.length,
      ...cones,
      rowUnits.byteOffset,
      colUnits.byteOffset,
    );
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
