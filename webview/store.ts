/** What the page knows: the host's state, and the person's own, which outlives the page when it is hidden. */
import type { Spot } from '../src/analysis/diagnostics';
import { unpack } from '../src/analysis/panel/packed';
import type { ExplanationView, ResultView } from '../src/analysis/panel/views';
import type { Sorting } from './change-order';
import type { FromPanel, PanelState } from '../src/analysis/panel/messages';

declare function acquireVsCodeApi(): {
  postMessage(message: FromPanel): void;
  getState(): Partial<ViewState> | undefined;
  setState(state: ViewState): void;
};

export interface HostState extends Omit<PanelState, 'result' | 'explanation'> {
  result: ResultView | null;
  explanation: ExplanationView | null;
}

export interface ViewState {
  /** Sections that the person has opened or folded, by id. */
  open: Record<string, boolean>;
  sorting: Sorting;
  filter: string;
  /** The system's row that is selected in the table. */
  selected: number | null;
  /** Identifies the cone in the picture. */
  pictured: string | null;
  tableScroll: number;
  pageScroll: number;
}

const editor = acquireVsCodeApi();

export const host: HostState = {
  mode: 'model',
  file: '',
  running: [],
  progress: null,
  stale: false,
  editable: true,
  error: null,
  notice: null,
  system: null,
  arrays: null,
  result: null,
  explanation: null,
  timings: [],
  choices: {},
  choicesFile: null,
  benchmark: [],
};

export const view: ViewState = {
  open: {},
  sorting: { by: 'change', descending: true },
  filter: '',
  selected: null,
  pictured: null,
  tableScroll: 0,
  pageScroll: 0,
  ...editor.getState(),
};

let draw = (): void => undefined;

export function onChange(listener: () => void): void {
  draw = listener;
}

export function redraw(): void {
  draw();
}

export function receive({ result, explanation, ...plain }: Partial<PanelState>): void {
  Object.assign(host, plain);
  if (result !== undefined) host.result = result && unpack(result);
  if (explanation !== undefined) host.explanation = explanation && unpack(explanation);
  draw();
}

export function setView(change: Partial<ViewState>): void {
  editor.setState(Object.assign(view, change));
  draw();
}

export function send(message: FromPanel): void {
  editor.postMessage(message);
}

export function reveal(place: Spot): void {
  send({ type: 'reveal', place });
}
