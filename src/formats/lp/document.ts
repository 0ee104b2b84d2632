import type { Program, Variable } from '../algebraic/program';
import type { Span } from '../text/source';
import type { Section } from './keywords';

/** A file as read: the model, and what writing back needs to know of the text. */
export interface LpDocument {
  readonly program: Program;
  /** The end of each section's last token. */
  readonly sectionEnds: Partial<Record<Section, number>>;
  /** Where each binary variable is listed as such. */
  readonly binaries: Map<Variable, Span[]>;
  /** Each variable's bounds as the Bounds section gives them, before a list of binaries narrows them. */
  readonly statedBounds: Map<Variable, Pick<Variable, 'lower' | 'upper'>>;
  /** What the file's statements begin with. */
  indent: string;
}
