import type { Models } from './models/models';
import type { Panels } from './panel/panels';
import type { ReadOnlyTexts } from './features/read-only-texts';

/** What the user's actions work with. */
export interface Services {
  readonly models: Models;
  readonly panels: Panels;
  readonly texts: ReadOnlyTexts;
}
