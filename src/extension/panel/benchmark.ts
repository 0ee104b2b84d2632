import * as vscode from 'vscode';
import type { BenchmarkRow } from '../../analysis/panel/messages';
import { Cancelled } from '../interruptions';
import { Page } from './page';
import type { SolverPool } from '../worker/pool';
import type { JobOutput } from '../worker/jobs';
import type { JobEvent } from '../worker/protocol';

/** The five sizes of the paper's Table 1, beside its published figures. */
export class Benchmark {
  private page: Page | undefined;
  private stop: AbortController | undefined;

  constructor(
    private readonly pool: SolverPool,
    private readonly extensionUri: vscode.Uri,
  ) {}

  async run(): Promise<void> {
    const page = (this.page ??= this.open());
    page.panel.reveal();
    if (this.stop) return;
    const { signal } = (this.stop = new AbortController());
    const job = { subject: { key: 'benchmark', path: '', settings: {} }, input: undefined, signal };
    const read = async (): Promise<{ kind: 'missing' }> => ({ kind: 'missing' });
    page.update({ mode: 'benchmark', running: ['benchmark'], error: null });
    try {
      const table = (await this.pool.run({ ...job, read, name: 'paperTable' })) as JobOutput<'paperTable'>;
      let rows: BenchmarkRow[] = table.map((row) => ({ ...row, timings: [] }));
      page.update({ benchmark: rows });
      const onEvent = (event: JobEvent): void => {
        if (!('timing' in event)) return;
        rows = rows.map((row, size) =>
          size === event.size ? { ...row, timings: [...row.timings, event.timing] } : row,
        );
        page.update({ benchmark: rows });
      };
      await this.pool.run({ ...job, read, name: 'benchmark', onEvent });
    } catch (error) {
      if (!(error instanceof Cancelled)) page.update({ error: { message: (error as Error).message } });
    } finally {
      this.stop = undefined;
      page.update({ running: [] });
    }
  }

  dispose(): void {
    this.page?.panel.dispose();
  }

  private open(): Page {
    const panel = vscode.window.createWebviewPanel(
      'conefix.benchmark',
      "The Paper's Benchmark",
      vscode.ViewColumn.Active,
    );
    const cancel = (): void => this.stop?.abort(new Cancelled());
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, 'media', 'icon.png');
    panel.onDidDispose(() => {
      this.page = undefined;
      cancel();
    });
    return new Page(panel, this.extensionUri, ({ type }) =>
      type === 'run' ? void this.run() : type === 'cancel' && cancel(),
    );
  }
}
