/** What the panel and the report show, as plain data that survives JSON. */
import type { ConeType } from '../../core/cones';
import type { Norm } from '../../core/options';
import type { Explanation, Optimum, ProofCheck, Result, Status } from '../../core/result';
import type { Suspect, SuspectList } from '../../core/suspect';
import type { Spot } from '../diagnostics';

export interface VerdictView {
  status: Status;
  /** One line, such as "Infeasible: the least change to b is 4.18". */
  headline: string;
  /** A word or three. */
  label: string;
  /** Whole sentences. */
  details: string[];
}

/** The numbers that move, largest first. Columns pack several times smaller than an object for each row. */
export interface ChangeColumns {
  row: number[];
  name: string[];
  from: number[];
  to: number[];
  weight: number[];
  /** With `file`, `column` and `length`, the place of the number; 0 where it has none. */
  line: number[];
  column: number[];
  length: number[];
  /** Index into `files`. */
  file: number[];
  files: string[];
}

/** A block of `A x - b` in the plane through it and its cone's axis, where the cone is `head >= |tail|`. */
export interface PlanePoint {
  head: number;
  tail: number;
}

/** A cone, or all the unnamed linear rows of one type, which have no place. */
export interface ConeView {
  name: string;
  place?: Spot;
  type: ConeType;
  size: number;
  before: number;
  after: number;
  /** For a cone that is not linear: the block under the old and the new b. */
  point?: PlanePoint;
  corrected?: PlanePoint;
}

export interface OptimumView {
  status: Optimum['status'];
  objective: number | null;
  sentence: string;
  /** The largest entries of x, and how many more there are. */
  variables: { name: string; value: number }[];
  moreVariables: number;
}

export interface SystemView {
  rows: number;
  cols: number;
  nonzeros: number;
  hardRows: number;
  cones: { type: ConeType; count: number; rows: number }[];
}

export interface ResultView extends Pick<Result, 'method' | 'iterations' | 'seconds' | 'warnings' | 'theorem'> {
  verdict: VerdictView;
  system: SystemView;
  norm: Norm;
  changes: ChangeColumns;
  /** The most violated first; `moreCones` counts the rest. */
  cones: ConeView[];
  moreCones: number;
  proof: ProofCheck[];
  /** When uncorrectable: the hard rows that conflict. */
  hardConflict?: ConflictView;
  optimum?: OptimumView;
}

export interface MemberView {
  name: string;
  place: Spot;
  kind: 'row' | 'bound' | 'cone';
  hard: boolean;
  /** The constraint written out, with the signs of the user's file. */
  text: string;
  share: number;
  /** What `text` is multiplied by, in the sum that bounds the members that the sentence singles out. */
  factor?: number;
}

/** Two limits on one quantity that leave no room between them: at most `ceiling`, yet at least `floor`. */
export interface Squeeze {
  ceiling: { value: string; by: string };
  floor: { value: string; by: string };
}

export interface ConflictView {
  irreducible: boolean;
  sentence: string;
  squeeze?: Squeeze;
  /** How to check the sentence by hand, where all members are linear. */
  check?: string;
  /** The members that the sentence singles out, then the largest shares; `moreMembers` counts the rest. */
  members: MemberView[];
  moreMembers: number;
}

export interface ExplanationView extends Pick<Explanation, 'status' | 'solves' | 'seconds'> {
  summary: string;
  conflicts: ConflictView[];
  moreConflicts: number;
}

export interface SuspectView extends Pick<Suspect, 'kind' | 'name' | 'variable' | 'reason' | 'likely' | 'conflict'> {
  place: Spot;
  /** Its constraint as it stands, written out. */
  constraint: string;
  from: string;
  to: string;
  /** The closest value that works, where that is known and is not `to`. */
  nearest?: string;
}

export interface SuspectsView extends Pick<SuspectList, 'status' | 'partial' | 'reason'> {
  /** The likeliest, in the order of the list. */
  suspects: SuspectView[];
}

/** The choices that take patterns. */
export type PatternOption = 'hard' | 'only' | 'weight';

export interface PatternMatches {
  option: PatternOption;
  text: string;
  /** Null where the model could not be read, so that nothing is known. */
  rows: number | null;
  completions: { pattern: string; rows: number }[];
}
