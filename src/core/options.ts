export const NORMS = ['l2', 'l1', 'linf'] as const;
export type Norm = (typeof NORMS)[number];

export const METHODS = ['auto', 'full', 'reduced', 'direct'] as const;
export type Method = (typeof METHODS)[number];

export const DEFAULT_TOLERANCE = 1e-8;
export const DEFAULT_SLACK = 1e-4;

/** Choices that change the system. A pattern is the name of a row or cone, or a glob with `*` and `?`. */
export interface ShapeOptions {
  hard?: string | readonly string[];
  /** `PATTERN=W` strings, or an object from pattern to weight. Later entries win. */
  weight?: string | readonly string[] | Readonly<Record<string, number>>;
  /** Only these rows and bounds may move. `bounds` stands for all bounds, and `hard` wins. */
  only?: string | readonly string[];
  relaxBounds?: boolean;
  /** Drops the discrete conditions. */
  relaxIntegers?: boolean;
  /** Room that each inequality and cone that may move must have. */
  margin?: number;
}

export interface Progress {
  readonly method: string;
  readonly iteration: number;
  /** An estimate of the distance from below, and a proven bound from above, which is Infinity until the hard rows hold. */
  readonly lower: number;
  readonly upper: number;
}

export interface SolveOptions {
  method?: Method;
  norm?: Norm;
  tolerance?: number;
  /** In seconds. */
  timeLimit?: number;
  optimize?: boolean;
  slack?: number;
  /** Move as few constraints as possible, and those by the least norm. */
  fewest?: boolean;
  /** Asked wherever the time limit is. Once it says yes, the work ends with the best that it has. */
  isStopped?: () => boolean;
  onProgress?: (progress: Progress) => void;
}
