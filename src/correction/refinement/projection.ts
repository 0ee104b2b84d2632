import { type Block, relativeRoom } from '../../core/cones';
import { selectRows } from '../../core/matrix';
import { columnSums, compensatedColumnSums } from '../../linalg/sums';
import { maxAbs, pick, spread } from '../../core/vector';
import { analyse, type Analysis } from '../../linalg/sparse/analysis';
import { ExtendedLdl, SparseLdl } from '../../linalg/sparse/ldl';
import type { Factor, SymmetricPattern } from '../../linalg/sparse/types';
import type { Prover } from '../../proof/prover';
import { LAST_DIGITS } from '../../proof/tolerances';

const MOST_STEPS = 8;
/** The room that the first step aims for in a cone. It costs the bound about as much. */
const LEAST_ROOM = 1e-11;
/** Where they conflict, a cone's equation gives way so many times more readily than a column's. */
const CONE_SOFTNESS = 1e3;
const TRACE = 1e-7;

const SETTINGS = {
  double: { regularisation: 1e-14, pivots: { noise: 1e-15, replacement: 1e-12 } },
  extended: { regularisation: 1e-24, pivots: { noise: 1e-30, replacement: 1e-24 } },
};

/**
 * The least relative change to `y` that meets one equation for each column of A that it touches, and one for each cone
 * that keeps y inside it. Being relative, it does not depend on the model's units, and keeps zeros.
 */
export class CertificateProjection {
  /** The nodes of the matrix are these rows, then the columns, then the cones. */
  private readonly rows: number[] = [];
  private readonly cols: number[] = [];
  private readonly cones: Block[];
  private readonly pattern: SymmetricPattern;
  /** The entries of A come first among the pattern's. */
  private readonly coefficients: Float64Array;
  private readonly analysis: Analysis;
  private precision: keyof typeof SETTINGS = 'double';
  private factor: Factor;

  constructor(
    private readonly prover: Prover,
    private readonly y: Float64Array,
  ) {
    const { rows, cols } = this;
    const nodeOfRow = new Int32Array(y.length);
    for (let i = 0; i < y.length; i++) if (y[i] !== 0) nodeOfRow[i] = rows.push(i) - 1;
    const { rowStart, column, values } = selectRows(prover.system.A, rows);
    this.coefficients = values;
    this.cones = prover.table.conic.filter((block) => y[block.from] !== 0);

    const room = values.length + rows.length;
    const [first, second] = [new Int32Array(room), new Int32Array(room)];
    for (let node = 0; node < rows.length; node++) first.fill(node, rowStart[node], rowStart[node + 1]);
    this.numberColumns(column, second);
    let size = rows.length + cols.length;
    let entries = values.length;
    for (const { from, to } of this.cones) {
      for (let i = from; i < to; i++) {
        if (y[i] === 0) continue;
        first[entries] = nodeOfRow[i];
        second[entries++] = size;
      }
      size++;
    }
    const signs = new Int8Array(size).fill(-1).fill(1, 0, rows.length);
    this.pattern = { size, first: first.subarray(0, entries), second: second.subarray(0, entries), signs };
    this.analysis = analyse(this.pattern);
    this.factor = new SparseLdl(this.analysis);
  }

  /** Factors in double-double arithmetic from now on. Returns false if it does so already. */
  extendPrecision(): boolean {
    if (this.precision === 'extended') return false;
    [this.precision, this.factor] = ['extended', new ExtendedLdl(this.analysis)];
    return true;
  }

  /**
   * Factors at the present y, and then takes steps for as long as they gain. Says whether the equations then hold.
   * `harmless` is the residual that each column may keep, which leaves the others more freedom.
   */
  apply(harmless?: Float64Array): boolean {
    const { prover, y, rows, cols, cones } = this;
    const firstCone = rows.length + cols.length;
    const scale = y.slice();
    const { magnitudes } = columnSums(prover.system.A, y);
    if (harmless) for (const j of cols) magnitudes[j] = Math.max(magnitudes[j], harmless[j] / LAST_DIGITS);
    this.factorAt(magnitudes);
    const step = new Float64Array(this.pattern.size);
    for (let count = 0, record = Infinity; ; count++) {
      const sums = compensatedColumnSums(prover.system.A, y);
      step.fill(0);
      for (let k = 0; k < cols.length; k++)
        step[rows.length + k] = sums[cols[k]] && -sums[cols[k]] / magnitudes[cols[k]];
      const aim = count === 0 && this.precision === 'double' ? LEAST_ROOM : 0;
      cones.forEach((block, k) => (step[firstCone + k] = Math.max(0, aim - relativeRoom(block, y)) / 2));
      const error = maxAbs(step);
      if (error <= LAST_DIGITS / 2 || count === MOST_STEPS || !(error < record / 1.5)) return error <= LAST_DIGITS;
      record = error;
      this.factor.solve(step);
      for (let k = 0; k < rows.length; k++) y[rows[k]] += scale[rows[k]] * step[k];
    }
  }

  /** After `apply`: the relative change of y that is nearest to `wanted` and leaves the equations as they are. */
  nearestDirection(wanted: Float64Array): Float64Array {
    const rows = Int32Array.from(this.rows);
    const step = new Float64Array(this.pattern.size);
    step.set(pick(wanted, rows));
    this.factor.solve(step);
    return spread(step, rows, wanted.length);
  }

  /** Lists the columns that these entries lie in, and writes each entry's node. */
  private numberColumns(column: Int32Array, nodes: Int32Array): void {
    const { rows, cols } = this;
    const nodeOfCol = new Int32Array(this.prover.system.A.cols);
    for (let k = 0; k < column.length; k++) nodes[k] = nodeOfCol[column[k]] ||= rows.length + cols.push(column[k]) - 1;
  }

  /** Each equation is divided by the sum of its terms' magnitudes. */
  private factorAt(magnitudes: Float64Array): void {
    const { y, rows, cols, cones, coefficients } = this;
    const { size, first, second } = this.pattern;
    const { regularisation, pivots } = SETTINGS[this.precision];
    const firstCone = rows.length + cols.length;
    const diagonal = new Float64Array(size).fill(-regularisation).fill(1, 0, rows.length);
    const values = new Float64Array(first.length);
    for (let k = 0; k < coefficients.length; k++) {
      const term = coefficients[k] * y[rows[first[k]]];
      values[k] = term && term / magnitudes[cols[second[k] - rows.length]];
    }
    const terms = new Float64Array(y.length);
    cones.forEach((block, k) => {
      const room = Math.max(0, relativeRoom(block, y, terms));
      // A cone's equation gives way by its room, and a mere trace of room is not worth a residual in any column.
      const give = Math.max(room, Math.min(CONE_SOFTNESS * room, TRACE));
      diagonal[firstCone + k] = -(CONE_SOFTNESS * regularisation + give * give);
    });
    for (let k = coefficients.length; k < first.length; k++) values[k] = terms[rows[first[k]]];
    this.factor.factor(diagonal, values, pivots);
  }
}
