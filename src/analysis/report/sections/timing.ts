import type { Timing } from '../../../core/result';
import { countOf, formatNumber, formatSeconds } from '../../numbers';
import { METHOD_WORDS, PAPER_RATIO_WORDS, timingSentence, timingSpread } from '../../panel/timing-words';
import type { SystemView } from '../../panel/views';
import { type Content, tag, type Tag } from '../markup';
import { note, percent, type Section } from './parts';

export const TIMED_METHODS = ['full', 'reduced', 'direct'] as const;

/** The scale ends at this multiple of the longest median, so that one stray run cannot flatten the bars. */
const WIDEST_SPREAD = 2;

export function timingSection(
  { conditions }: SystemView,
  timings: readonly Timing[],
  isRunning = false,
  controls?: Content,
): Section {
  const longest = Math.min(
    Math.max(...timings.map(({ slowest }) => slowest)),
    WIDEST_SPREAD * Math.max(...timings.map(({ seconds }) => seconds)),
  );
  const sentence = timingSentence(timings);
  const row = (method: Timing['method']): Tag => {
    const timing = timings.find((each) => each.method === method);
    const hasRun = timing !== undefined && timing.status !== 'skipped';
    return tag(
      'li',
      { 'data-method': method, class: !timing && isRunning && 'pending' },
      tag('span.name', {}, method),
      tag('span.bar', { 'aria-hidden': 'true' }, hasRun && spreadBar(timing, longest)),
      tag('span.number', {}, hasRun ? formatSeconds(timing.seconds) : '–'),
      tag('span.traits.method', {}, METHOD_WORDS[method]),
      tag('span.traits', {}, timing ? timingFacts(timing) : isRunning ? 'to come' : 'not timed'),
    );
  };
  return {
    id: 'timing',
    title: 'Full against reduced',
    aside: isRunning ? 'running' : timings.some(({ runs }) => runs > 1) ? 'medians' : undefined,
    body: [
      sentence && tag('p.sentence', {}, `${sentence}.`),
      (isRunning || timings.length > 0) &&
        tag('ul.timings', { 'aria-busy': String(isRunning) }, TIMED_METHODS.map(row)),
      conditions.length > 0 && note('The methods are timed on the relaxation, without the discrete conditions.'),
      sentence && note(PAPER_RATIO_WORDS),
      controls,
    ],
  };
}

/** The median as a bar, and a whisker from the fastest run to the slowest. */
function spreadBar({ method, seconds, runs, fastest, slowest }: Timing, longest: number): Content {
  const whisker = `left:${percent(fastest / longest)};width:${percent((Math.min(slowest, longest) - fastest) / longest)}`;
  return [
    tag('span.fill', { class: method, style: `width:${percent(seconds / longest)}` }),
    runs > 1 && tag('span.whisker', { style: whisker, class: slowest > longest && 'cut' }),
  ];
}

function timingFacts(timing: Timing): string {
  const { status, variables, iterations, distance, reason } = timing;
  if (status === 'skipped') return `skipped: ${reason ?? 'it does not apply'}`;
  const outcome =
    distance === null ? status + (reason ? `: ${reason}` : '') : `distance\u00a0${formatNumber(distance, 7)}`;
  return [timingSpread(timing), countOf(variables, 'variable'), countOf(iterations, 'iteration'), outcome].join(' · ');
}
