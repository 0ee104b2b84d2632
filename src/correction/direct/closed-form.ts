// The optimum lies on the line x0 + s h, where x0 fits the tail by least squares and h is the ascent. Along it
// the head is `height + s slope^2`, and the tail's norm is `hypot(misfit, s slope)`.
import { rotate } from '../../core/cones';
import { forEachEntry } from '../../core/matrix';
import type { System } from '../../core/system';
import { dot, norm2 } from '../../core/vector';
import type { Candidate } from '../../proof/candidate';
import type { ConeFactor, Fit } from './fit';

/** The rounding in a computed sum, against the magnitudes of its terms. */
const TERM_ERROR = 8 * Number.EPSILON;
/** Only a slope this near to 1 is worth the pass over A that tells whether rounding could explain the rest. */
const NEARLY_LEVEL = 1e-4;
/** A factor that knows a slope of 1 no better than this leaves the case to the next. */
const COARSE = 1e-12;
/** An optimum that lies this many times its distance away has that distance hidden by rounding. */
const OUT_OF_REACH = 1e9;
/** How near to a distance that is never attained the point comes: against the distance, and against the misfit. */
const APPROACH = { distance: 4e-6, misfit: 1e-6 };

class Line {
  readonly height: number;
  readonly misfit: number;
  readonly slope: number;

  constructor(
    readonly factor: ConeFactor,
    readonly start: Fit,
    headOffset: number,
    private readonly rotated: boolean,
  ) {
    this.height = dot(factor.head, start.x) - headOffset;
    this.misfit = norm2(start.w);
    this.slope = norm2(factor.ascent.w);
  }

  pointAt(step: number, direction = this.factor.ascent.x): Float64Array {
    return this.start.x.map((value, j) => value + step * direction[j]);
  }

  /** The head less the tail's norm. It is concave in the step. */
  roomAt(step: number): number {
    return this.height + step * this.slope ** 2 - Math.hypot(this.misfit, step * this.slope);
  }

  /** A vector in the system's own rows, from its head and the shares of the two images in its tail. */
  vector(head: number, ofStart: number, ofAscent: number): Float64Array {
    const { w } = this.factor.ascent;
    const vector = this.start.w.map((value, i) => ofStart * value + ofAscent * w[i]);
    vector[0] = head;
    if (this.rotated) rotate(vector, 0);
    return vector;
  }
}

/** Undefined where the factor is too coarse to decide; `isLast` says that no finer one follows. */
export function closedForm(
  system: System,
  rotated: boolean,
  factor: ConeFactor,
  isLast: boolean,
): Candidate | undefined {
  const d = system.b.slice();
  if (rotated) rotate(d, 0);
  const headOffset = d[0];
  const start = factor.fit(d.fill(0, 0, 1));
  if (!start) return undefined;
  const line = new Line(factor, start, headOffset, rotated);
  const { height, misfit, slope } = line;
  const size = misfit + Math.abs(height);

  if (height > 2 * misfit) return { x: start.x };
  if (factor.escape) return { x: line.pointAt(2 * size, factor.escape) };
  if (Math.abs(slope - 1) < NEARLY_LEVEL) {
    const { error } = factor.ascent;
    const doubt = roundingOf(system, line);
    if (!isLast && error > COARSE && Math.abs(slope - 1) < 100 * error) return undefined;
    if (Math.abs(slope - 1) <= doubt.slope + 2 * error) return level(line, doubt.height + 2 * start.error);
  }
  return slope > 1 ? withRoom(line, size, Infinity) : shallow(line);
}

/** A feasible point, no farther out than it takes to have the `room` asked for. */
function withRoom(line: Line, room: number, farthest: number): Candidate {
  let step = 0;
  while (step < farthest && line.roomAt(step) < room) {
    step = Math.min(farthest, 2 * step || Math.max(Number.MIN_VALUE, (room - line.roomAt(0)) / line.slope ** 2));
  }
  return { x: line.pointAt(step) };
}

/** The tail outgrows the head, so the room has a greatest value. */
function shallow(line: Line): Candidate {
  const { height, misfit, slope } = line;
  const flatness = Math.sqrt((1 - slope) * (1 + slope));
  const best = misfit / flatness;
  const shortfall = misfit * flatness - height;
  if (shortfall <= 0) return withRoom(line, -shortfall / 2, best);
  if (-height / (1 + slope ** 2) >= best) return atApex(line);

  const y = line.vector(1, -flatness / misfit, -1);
  // A system on its boundary has a small shortfall too, but there the height all but makes up for it.
  const outOfReach = flatness < NEARLY_LEVEL && best > OUT_OF_REACH * shortfall && shortfall > NEARLY_LEVEL * height;
  if (outOfReach) return approach(line, shortfall, y, best);
  // From the formula, because the projection of `A x - b` would cancel most of its digits.
  const r = y.map((value) => (-shortfall / 2) * value);
  return { x: line.pointAt(best), r, y };
}

/** The nearest point lies in the opposite cone, and all of it is the correction. */
function atApex(line: Line): Candidate {
  const step = -line.height / (1 + line.slope ** 2);
  const r = line.vector(-step, 1, step);
  return { x: line.pointAt(step), r, y: r.map((value) => -value) };
}

/** At a slope of 1 the room rises towards `height`, and reaches it only if the tail can be fitted exactly. */
function level(line: Line, noise: number): Candidate {
  const { height, misfit } = line;
  if (height > noise) return withRoom(line, height / 2, misfit ** 2 / height + misfit + height);
  if (misfit <= noise) return height < -noise ? atApex(line) : { x: line.start.x };
  const exposing = line.vector(1, 0, -1);
  if (height < -noise) return approach(line, -height, exposing, Infinity);
  return {
    ...approach(line, Math.max(0, -height), undefined, Infinity),
    ray: { exposing, separating: line.vector(0, -1, 0) },
  };
}

function approach(line: Line, shortfall: number, y: Float64Array | undefined, farthest: number): Candidate {
  const { misfit } = line;
  const excess = Math.max(APPROACH.distance * shortfall, APPROACH.misfit * misfit);
  // The tail's norm exceeds the step by about misfit^2 / (2 step). The apex is nearer for any shorter step.
  const step = Math.min(farthest, Math.max(shortfall / 2, (misfit / (2 * excess)) * misfit));
  return { x: line.pointAt(step), y, attained: false };
}

/** How far rounding in the data could move the slope and the height, to first order. */
function roundingOf({ A, b }: System, line: Line): { slope: number; height: number } {
  const { start, factor } = line;
  const influence = line.vector(1, 0, -1);
  const residual = line.vector(0, 1, 0);
  let slope = 1;
  let height = b.reduce((sum, value, i) => sum + Math.abs(influence[i] * value), 0);
  forEachEntry(A, (i, j, value) => {
    const rise = Math.abs(value * factor.ascent.x[j]);
    slope += Math.abs(influence[i]) * rise;
    height += Math.abs(influence[i] * value * start.x[j]) + Math.abs(residual[i]) * rise;
  });
  return { slope: TERM_ERROR * slope, height: TERM_ERROR * height };
}
