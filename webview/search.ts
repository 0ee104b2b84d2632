/** A search over the discrete conditions while it runs: what is known so far, and a Stop that keeps it. */
import { formatNumber } from '../src/analysis/numbers';
import { type Content, tag, type Tag } from '../src/analysis/report/markup';
import { percent } from '../src/analysis/report/sections/parts';
import { host, isSettled } from './store';
import { isSearching, run, stopButton } from './strip';
import { button, spinner } from './toolkit';

export function searchBox(): Content {
  if (!isSearching()) return host.isCutShort && isSettled() && !host.error && searchAgain();
  const { lower = 0, upper = null } = (host.interim && host.result?.bounds) || {};
  const floor = lower > 0 ? `. Its bound so far: none below ${formatNumber(lower, 4)}.` : '…';
  const words =
    upper === null
      ? 'Searching for a point that meets the discrete conditions too…'
      : `Searching for a smaller change than ${formatNumber(upper, 4)}${floor}`;
  const isBannerOld = host.stale && host.result !== null;
  const relaxation = isBannerOld && `Without its discrete conditions the model is now ${host.relaxation}. `;
  const closed = upper !== null && tag('span.fill', { style: `width:${percent(lower / upper)}` });
  return tag(
    'div.search',
    { id: 'search' },
    spinner(),
    tag('div', {}, tag('p', {}, relaxation, words), closed && tag('span.bar', { 'aria-hidden': 'true' }, closed)),
    stopButton('correct'),
  );
}

function searchAgain(): Tag {
  const again = button('Search Again', 'secondary', { 'data-action': 'correct', onclick: run('correct') });
  return tag(
    'div.search',
    { id: 'cut-short' },
    tag('div', {}, 'The search was cut short. A longer one may do better.'),
    again,
  );
}
