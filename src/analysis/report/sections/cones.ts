import type { ConeType } from '../../../core/cones';
import { countOf, formatNumber } from '../../numbers';
import type { ConeView, ResultView } from '../../panel/views';
import { type Content, tag, type Tag } from '../markup';
import { conePicture } from './cone-picture';
import { bar, nameAt, note, numberCell, type Reveal, type Section, table } from './parts';

export const CONE_WORDS: Record<ConeType, string> = {
  zero: 'equal to zero',
  nonneg: 'nonnegative',
  soc: 'second-order',
  rsoc: 'rotated',
};

export interface ConeControls {
  readonly reveal?: Reveal;
  /** The index of the cone in the picture; by default the most violated one. */
  readonly pictured?: number;
  readonly picture?: (index: number) => void;
}

/** Where all rows are linear and none are named as a group, the residuals only repeat the changes. */
export function hasConesToShow({ cones }: ResultView): boolean {
  return cones.some(({ place }) => place);
}

export function conesSection({ cones, moreCones, repair }: ResultView, controls: ConeControls = {}): Section {
  const pictured = controls.pictured ?? cones.findIndex(({ point }) => point);
  const shown: ConeView | undefined = cones[pictured];
  const hasChoice = cones.filter(({ point }) => point).length > 1;
  const largest = cones[0].before;
  const isViolated = ({ before, after }: ConeView): boolean => repair !== undefined && before > 2 * after;

  const picker = ({ name, point }: ConeView, index: number): Content =>
    hasChoice &&
    controls.picture &&
    tag('input', {
      type: 'radio',
      name: 'pictured',
      'aria-label': `Picture ${name}`,
      title: 'Show in the picture',
      disabled: !point,
      checked: index === pictured,
      onchange: () => controls.picture?.(index),
    });
  const row = (cone: ConeView, index: number): Tag => {
    const traits = `${cone.place ? `${CONE_WORDS[cone.type]} · ` : ''}${countOf(cone.size, 'row')}`;
    return tag(
      'tr',
      {},
      tag(
        'th',
        { scope: 'row' },
        picker(cone, index),
        nameAt(cone.name, cone.place, controls.reveal),
        ' ',
        tag('span.traits', {}, traits),
      ),
      tag('td.wide', {}, bar(isViolated(cone) ? cone.before / largest : 0, 'fault')),
      isViolated(cone) ? numberCell(formatNumber(cone.before)) : numberCell(formatNumber(cone.before, 2), 'quiet'),
      numberCell(formatNumber(cone.after, 2), 'quiet'),
    );
  };
  const headings = ['Distance from the cone', ['', 'wide'], ['Before', 'number'], ['After', 'number']] as const;
  return {
    id: 'cones',
    title: 'Cone residuals',
    aside: repair ? `largest ${formatNumber(largest)}` : 'all hold',
    body: [
      shown?.point && shown.corrected && conePicture(shown.name, shown.point, shown.corrected, isViolated(shown)),
      tag('div.scrolls', {}, table('Cone residuals', headings, cones.map(row))),
      moreCones > 0 &&
        note(`${countOf(moreCones, 'more cone has', 'more cones have')} residuals no larger than these.`),
    ],
  };
}
