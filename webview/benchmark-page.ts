/** The five sizes of the paper's Table 1, measured here, beside the published figures. */
import { countOf, formatNumber, formatSeconds } from '../src/analysis/numbers';
import { clearRatio, PAPER_RATIO_WORDS, provenTiming, timingSpread } from '../src/analysis/panel/timing-words';
import { type Content, tag, type Tag } from '../src/analysis/report/markup';
import { bar, grouped, icon, note, numberCell } from '../src/analysis/report/sections/parts';
import { TIMED_METHODS } from '../src/analysis/report/sections/timing';
import { banner } from '../src/analysis/report/sections/verdict';
import type { Timing } from '../src/core/result';
import type { BenchmarkRow } from '../src/analysis/panel/messages';
import { host } from './store';
import { cancelButton, isRunning, run } from './strip';
import { button, spinner } from './toolkit';

export function benchmarkPage(): Content {
  const { benchmark, error } = host;
  const done = benchmark.filter(({ timings }) => timings.length === TIMED_METHODS.length).length;
  const progress = tag('span', {}, `${done} of ${countOf(benchmark.length, 'size')} done`);
  const heading = (text: string, kind = 'number'): Tag => tag('th', { scope: 'col', class: kind }, text);
  const group = (text: string, colspan: number, kind: string): Tag =>
    tag('th', { scope: 'colgroup', colspan, class: kind }, text);
  const head = tag(
    'thead',
    {},
    tag('tr.sources', {}, tag('td'), group('Measured here', 4, 'here'), group('Published, 2011', 2, 'published')),
    tag(
      'tr',
      {},
      heading('Method', ''),
      heading('', 'wide'),
      ['Time', 'Iterations', 'Distance'].map((text) => heading(text)),
      ['Time', 'Distance'].map((text) => heading(text, 'number published')),
    ),
  );
  return [
    banner(
      'plain',
      'target',
      'The paper’s benchmark: full against reduced, on five random systems',
      'From Table 1 of M. Salahi, “Optimal Correction of Infeasible Systems in the Second Order Conic Linear Setting” (2011).',
    ),
    tag(
      'div.actions',
      {},
      isRunning('benchmark')
        ? tag('div.activity', {}, spinner(), progress, cancelButton('benchmark'))
        : button(done > 0 ? 'Run Again' : 'Run', 'primary', { 'data-action': 'benchmark', onclick: run('benchmark') }),
    ),
    error && tag('p.notice.error', {}, icon('warning'), tag('span', {}, error.message)),
    tag(
      'div.sideways',
      {},
      tag('table', { id: 'benchmark', 'aria-label': 'Benchmark' }, head, benchmark.map(sizeRows)),
    ),
    note(
      'Full is the paper’s model (6) and reduced its model (13), with the same solver and tolerance; direct is the closed ',
      'form. The published times are those of SeDuMi 1.05 on the author’s machine. The paper’s matrices are unpublished, so ',
      'ours are other draws from the same family: the distances should be alike, not equal. Our times are medians.',
    ),
    note(PAPER_RATIO_WORDS),
  ];
}

function sizeRows({ rows, cols, fullSeconds, reducedSeconds, distance, timings }: BenchmarkRow): Tag {
  const published: Partial<Record<Timing['method'], number>> = { full: fullSeconds, reduced: reducedSeconds };
  const longest = Math.max(...timings.map(({ seconds }) => seconds));
  const methodRow = (method: Timing['method']): Tag => {
    const timing = timings.find((each) => each.method === method);
    const seconds = published[method];
    return tag(
      'tr',
      { 'data-method': method, class: !timing && isRunning('benchmark') && 'pending' },
      tag('th', { scope: 'row' }, method),
      tag('td.wide', {}, bar(timing ? timing.seconds / longest : 0, method)),
      tag('td.number', { title: timing && timingSpread(timing) }, timing ? formatSeconds(timing.seconds) : '–'),
      numberCell(timing ? grouped(timing.iterations) : '', 'quiet'),
      numberCell(timing ? (timing.distance?.toFixed(4) ?? timing.status) : ''),
      numberCell(seconds === undefined ? '' : `${seconds} s`, 'published'),
      numberCell(seconds === undefined ? '' : distance.toFixed(4), 'published'),
    );
  };
  const ratioWords = (ratio: number | undefined): string =>
    ratio === undefined ? 'no clear difference' : `full ÷ reduced = ${formatNumber(ratio, 2)}`;
  const [full, reduced] = [provenTiming(timings, 'full'), provenTiming(timings, 'reduced')];
  return tag(
    'tbody',
    {},
    tag(
      'tr.size',
      {},
      tag('th', { scope: 'rowgroup' }, `${grouped(rows)} × ${grouped(cols)}`),
      tag('td.number.quiet', { colspan: 4 }, full && reduced && ratioWords(clearRatio(full, reduced))),
      tag('td.number.quiet.published', { colspan: 2 }, ratioWords(fullSeconds / reducedSeconds)),
    ),
    TIMED_METHODS.map(methodRow),
  );
}
