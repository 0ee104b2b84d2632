import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/lib/project.mjs';
import { times } from './text.mjs';

const page = join(root, 'docs/performance.md');

/** Replaces what stands between `<!-- NAME -->` and `<!-- /NAME -->`. */
export async function publish(name, text) {
  const old = readFileSync(page, 'utf8');
  const [opening, closing] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [from, to] = [old.indexOf(opening), old.indexOf(closing)];
  if (from < 0 || to < from) throw new Error(`docs/performance.md has no ${opening} before a ${closing}.`);
  const prettier = await import('prettier');
  const updated = `${old.slice(0, from)}${opening}\n\n${text}\n\n${old.slice(to)}`;
  writeFileSync(page, await prettier.format(updated, { ...(await prettier.resolveConfig(page)), filepath: page }));
}

const CHART = { width: 820, left: 370, right: 760, line: 20 };

/** Bars from 1x on a logarithmic axis. Each group is `{ title, entries: [{ name, ratio }] }`. */
export function publishChart(groups) {
  const { width, left, right, line } = CHART;
  const powers = groups.flatMap(({ entries }) => entries.map(({ ratio }) => Math.log2(ratio)));
  const [least, most] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const place = (ratio) => Math.round(left + ((Math.log2(ratio) - least) / (most - least)) * (right - left));
  const label = (x, y, text, style = '') =>
    `<text x="${x}" y="${y}" ${style}>${text.replace(/[<&]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</text>`;

  const marks = [];
  let y = 2.5 * line;
  for (const { title, entries } of groups) {
    marks.push(label(12, (y += 1.5 * line), title, 'font-weight="bold"'));
    for (const { name, ratio } of entries) {
      const [from, to] = [place(Math.min(1, ratio)), place(Math.max(1, ratio))];
      const fill = ratio >= 1 ? '#2a72b5' : '#c9601b';
      marks.push(label(24, (y += line), name), label(to + 5, y, times(ratio)));
      marks.push(`<rect x="${from}" y="${y - 11}" width="${Math.max(1, to - from)}" height="13" fill="${fill}"/>`);
    }
  }
  const axis = Array.from({ length: most - least + 1 }, (_, k) => 2 ** (least + k)).flatMap((ratio) => [
    `<path d="M${place(ratio)} ${3 * line}V${y + 8}" stroke="${ratio === 1 ? '#555' : '#e4e4e4'}"/>`,
    label(place(ratio), 2.6 * line, times(ratio), 'text-anchor="middle"'),
  ]);
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${y + line}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    label(
      12,
      1.2 * line,
      "The fastest peer's first solve over conefix's: to the right, conefix is faster",
      'font-size="15"',
    ),
    ...axis,
    ...marks,
    '</svg>\n',
  ];
  writeFileSync(join(root, 'docs/performance.svg'), svg.join('\n'));
}
