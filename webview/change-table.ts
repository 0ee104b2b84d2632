/** The table of changes: sortable, filterable, and as light at a million rows as at ten. */
import { countOf, formatChange, formatNumber } from '../src/analysis/numbers';
import type { ChangeColumns } from '../src/analysis/panel/views';
import { type Content, tag, type Tag } from '../src/analysis/report/markup';
import { placeOf, stepOf, stepWords } from '../src/analysis/report/sections/changes';
import { icon, note } from '../src/analysis/report/sections/parts';
import { droppedColumns, widthsOf } from './change-columns';
import { filterChanges, sortChanges, type Sorting } from './change-order';
import { textField } from './fields';
import { remembered } from './patch';
import { ROW_HEIGHT, RowWindow } from './row-window';
import { steeringButtons, weightEditor } from './steering';
import { reveal, setView, view } from './store';

const COLUMNS: readonly [Sorting['by'], string][] = [
  ['name', 'Name'],
  ['line', 'Line'],
  ['from', 'From'],
  ['to', 'To'],
  ['change', 'Change'],
];
const FEWEST_TO_FILTER = 9;
/** In pixels: the widest that the page gets, and what its margins and the scroll bar take. */
const PAGE = { widest: 860, margins: 46 };
/** About the width of a digit, in the font's size. Where it is wider, the names give way. */
const DIGIT = 0.57;

const sorted = remembered(sortChanges);
const filtered = remembered(filterChanges);
const positionOf = remembered((changes: ChangeColumns, order: Int32Array, row: number | null) =>
  row === null ? -1 : order.findIndex((index) => changes.row[index] === row),
);

const widths = remembered(widthsOf);

function layout(changes: ChangeColumns): { dropped: string; style: string } {
  const digit = DIGIT * parseFloat(getComputedStyle(document.body).fontSize);
  const room = (Math.min(PAGE.widest, document.body.clientWidth) - PAGE.margins) / digit;
  const dropped = droppedColumns(widths(changes), room).map((column) => `without-${column}`);
  const sizes = Object.entries(widths(changes)).map(([column, width]) => `--${column}:${width}ch`);
  return { dropped: dropped.join(' '), style: [`--row-height:${ROW_HEIGHT}px`, ...sizes].join(';') };
}

function focusTable(): void {
  document.getElementById('change-grid')?.focus({ preventScroll: true });
}

/** Steps along the buttons of the selected row; to the left of the first is the table itself. */
function focusAction(step: number): void {
  const stops = [...document.querySelectorAll<HTMLElement>('#change-grid, #change-grid [aria-selected=true] button')];
  stops[Math.max(0, stops.indexOf(document.activeElement as HTMLElement)) + step]?.focus();
}

/** Indices into the changes, as the table lists them. */
function orderOf(changes: ChangeColumns): Int32Array {
  return filtered(changes, sorted(changes, view.sorting), view.filter);
}

function scroller(): HTMLElement | null {
  return document.getElementById('change-rows');
}

/** A new or unfolded table starts at the top, while its rows are drawn for the remembered position. */
export function restoreTableScroll(): void {
  const rows = scroller();
  if (rows && rows.scrollTop === 0 && view.tableScroll > 0) rows.scrollTop = view.tableScroll;
}

/** Selects a change, brings it into sight and goes to its line. */
export function goToChange(changes: ChangeColumns, index: number): void {
  if (!orderOf(changes).includes(index)) setView({ filter: '' });
  select(changes, orderOf(changes).indexOf(index));
  reveal(placeOf(changes, index));
}

function select(changes: ChangeColumns, position: number): void {
  const order = orderOf(changes);
  const tableScroll = new RowWindow(order.length).scrollTo(position, view.tableScroll);
  setView({ selected: changes.row[order[position]], tableScroll });
  scroller()?.scrollTo({ top: tableScroll });
}

function rearrange(change: { sorting: Sorting } | { filter: string }): void {
  setView({ ...change, tableScroll: 0 });
  scroller()?.scrollTo({ top: 0 });
}

export function changeTable(changes: ChangeColumns): Content {
  const order = orderOf(changes);
  const rowWindow = new RowWindow(order.length);
  const { from, to, offset } = rowWindow.at(view.tableScroll);
  const selected = positionOf(changes, order, view.selected);
  const rows = Array.from({ length: to - from }, (_, i) => tableRow(changes, order[from + i], from + i, selected));
  const { dropped, style } = layout(changes);
  const grid = tag(
    'div.grid',
    {
      id: 'change-grid',
      class: dropped,
      role: 'grid',
      tabindex: 0,
      'aria-label': 'Changes. Up and Down select a row, Enter goes to its line, and Right reaches its actions.',
      'aria-rowcount': order.length + 1,
      'aria-activedescendant': selected >= from && selected < to && `change-${selected}`,
      style,
      onkeydown: (event: KeyboardEvent) => navigate(event, changes, selected),
    },
    tag('div.heading', { role: 'row', 'aria-rowindex': 1 }, COLUMNS.map(heading), steeringHeading()),
    tag(
      'div.rows',
      { id: 'change-rows', role: 'rowgroup', tabindex: -1, style: `height:${rowWindow.height}px`, onscroll },
      tag(
        'div.extent',
        { role: 'none', style: `height:${rowWindow.contentHeight}px` },
        tag('div', { role: 'none', style: `transform:translateY(${offset}px)` }, rows),
      ),
    ),
  );
  return [
    (changes.row.length >= FEWEST_TO_FILTER || view.filter !== '') && filterBar(order.length),
    grid,
    order.length === 0 && note('Nothing that moves has such a name.'),
    weightEditor('changes'),
  ];
}

function onscroll(event: Event): void {
  setView({ tableScroll: (event.target as HTMLElement).scrollTop });
}

function filterBar(matches: number): Tag {
  return tag(
    'div.filter',
    {},
    textField('filter', {
      type: 'search',
      value: view.filter,
      placeholder: 'Filter by name',
      'aria-label': 'Filter the changes by name',
      oninput: (event: Event) => rearrange({ filter: (event.target as HTMLInputElement).value }),
    }),
    tag('span.aside', { role: 'status' }, view.filter !== '' && countOf(matches, 'match', 'matches')),
  );
}

function heading([by, label]: (typeof COLUMNS)[number]): Tag {
  const isSorted = view.sorting.by === by;
  const descending = isSorted ? !view.sorting.descending : by === 'change';
  return tag(
    'div',
    {
      class: by,
      role: 'columnheader',
      'aria-sort': isSorted && (view.sorting.descending ? 'descending' : 'ascending'),
    },
    tag(
      'button',
      { 'data-sort': by, onclick: () => rearrange({ sorting: { by, descending } }) },
      label,
      icon('chevron'),
    ),
  );
}

function steeringHeading(): Tag {
  return tag('div.steering', { role: 'columnheader' }, 'Steer');
}

function tableRow(changes: ChangeColumns, index: number, position: number, selected: number): Tag {
  const { from, to } = formatChange(changes.from[index], changes.to[index]);
  const [name, line, weight] = [changes.name[index], changes.line[index], changes.weight[index]];
  const cell = (kind: string, text: string, title = text): Tag =>
    tag('div', { class: kind, role: 'gridcell', title }, text);
  const subject = { owner: 'changes', row: changes.row[index], name, weight, park: focusTable };
  // Only the selected row is in the tab order; otherwise Tab would walk through the whole table.
  const tabStops = position === selected ? 'all' : 'none';
  const onclick = (event: Event): void => {
    if ((event.target as Element).closest('button')) return select(changes, position);
    focusTable();
    goToChange(changes, index);
  };
  return tag(
    'div.row',
    {
      id: `change-${position}`,
      role: 'row',
      'data-row': changes.row[index],
      'aria-rowindex': position + 2,
      'aria-selected': String(position === selected),
      onclick,
    },
    tag(
      'div.name',
      { role: 'gridcell', title: name },
      tag('bdi', {}, name),
      weight !== 1 && tag('span.traits', { title: 'Weight' }, `× ${formatNumber(weight)}`),
    ),
    cell('line', line > 0 ? String(line) : '', 'Go to this line'),
    cell('from', from, String(changes.from[index])),
    cell('to', to, String(changes.to[index])),
    cell(stepOf(changes, index) > 0 ? 'change rise' : 'change fall', stepWords(changes, index)),
    tag('div.steering', { role: 'gridcell' }, steeringButtons(subject, tabStops)),
  );
}

function navigate(event: KeyboardEvent, changes: ChangeColumns, selected: number): void {
  const order = orderOf(changes);
  if (order.length === 0 || event.altKey) return;
  if (event.key === 'Enter' && event.target === event.currentTarget && selected >= 0)
    return goToChange(changes, order[selected]);
  if (event.key === 'ArrowRight' || event.key === 'ArrowLeft') return focusAction(event.key === 'ArrowRight' ? 1 : -1);
  const { pageRows } = new RowWindow(order.length);
  const steps: Record<string, number | undefined> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: pageRows,
    PageUp: -pageRows,
    Home: -Infinity,
    End: Infinity,
  };
  const step = steps[event.key];
  if (step === undefined) return;
  event.preventDefault();
  focusTable();
  select(changes, Math.max(0, Math.min(order.length - 1, selected + step)));
}
