import * as vscode from 'vscode';
import { tabsOf } from '../documents';
import type { Offer } from '../models/offer';
import type { Revision } from '../models/revision';

/** For a preview, the offer has the changes that it shows. */
export interface ReadOnlyText extends Offer {
  readonly text: string;
}

const SCHEMES = { preview: 'conefix-preview', unpacked: 'conefix-unpacked' };

/** Documents that are no file: a model as corrected, and the text inside a gzipped one. Each closes with its revision. */
export class ReadOnlyTexts {
  private readonly texts = new Map<string, ReadOnlyText>();
  private readonly providers = Object.values(SCHEMES).map((scheme) =>
    vscode.workspace.registerTextDocumentContentProvider(scheme, {
      provideTextDocumentContent: (uri) => this.find(uri)?.text ?? '',
    }),
  );

  /** The name keeps its ending, for the colouring. */
  uriFor(kind: keyof typeof SCHEMES, name: string, { id }: Revision, variant = ''): vscode.Uri {
    return vscode.Uri.from({ scheme: SCHEMES[kind], path: `/${name}`, query: [id, variant].join() });
  }

  /** So that a second look at the same changes opens no second tab. */
  uriOfText(revision: Revision, text: string): vscode.Uri | undefined {
    const same = [...this.texts].find(([, known]) => known.revision === revision && known.text === text);
    return same && vscode.Uri.parse(same[0]);
  }

  find(uri: vscode.Uri): ReadOnlyText | undefined {
    return this.texts.get(uri.toString());
  }

  add(uri: vscode.Uri, text: ReadOnlyText): void {
    if (this.find(uri)) return;
    this.texts.set(uri.toString(), text);
    text.revision.signal.addEventListener('abort', () => {
      this.texts.delete(uri.toString());
      void this.close(uri);
    });
  }

  dispose(): void {
    for (const provider of this.providers) provider.dispose();
  }

  private async close(uri: vscode.Uri): Promise<void> {
    // The user may be closing the same tab.
    await vscode.window.tabGroups.close(tabsOf(uri), true).then(undefined, () => undefined);
  }
}
