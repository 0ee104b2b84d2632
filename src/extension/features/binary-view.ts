import * as vscode from 'vscode';
import { looksLikeMat, MAT_SIGNATURE_BYTES } from '../../formats/mat/signature';
import { BINARY_VIEWS, headOf, tabsOf, uriOfTab } from '../documents';
import { attempt } from '../notifications';
import { ModelPage, type PageSetup } from '../panel/model-page';

/** The read-only editor of binary and gzipped files. */
export function registerBinaryView(setup: PageSetup): vscode.Disposable {
  const provider: vscode.CustomReadonlyEditorProvider = {
    openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
    resolveCustomEditor: ({ uri }, panel) => void new ModelPage(panel, setup.models.track(uri), 'binary', setup),
  };
  const options = { supportsMultipleEditorsPerDocument: true };
  return vscode.Disposable.from(
    ...Object.values(BINARY_VIEWS).map((id) => vscode.window.registerCustomEditorProvider(id, provider, options)),
    takeOverMatlabFiles(),
  );
}

/** VS Code picks an editor by name alone, and Unity's `.mat` is text. So the view takes only what proves to be MATLAB's. */
function takeOverMatlabFiles(): vscode.Disposable {
  /** Until they are closed, so that the user can reopen one as text. */
  const seen = new Set<string>();
  const consider = async (tab: vscode.Tab): Promise<void> => {
    const uri = uriOfTab(tab);
    if (!uri || !/\.mat$/i.test(uri.path) || seen.has(uri.toString())) return;
    seen.add(uri.toString());
    if (!(tab.input instanceof vscode.TabInputText) || !looksLikeMat(await headOf(uri, MAT_SIGNATURE_BYTES))) return;
    const asText = (): vscode.Tab[] => tabsOf(uri).filter(({ input }) => input instanceof vscode.TabInputText);
    const now = asText().at(0);
    if (!now?.isActive || now.isDirty) return;
    const shown = { viewColumn: now.group.viewColumn, preview: now.isPreview };
    await vscode.commands.executeCommand('vscode.openWith', uri, BINARY_VIEWS.offered, shown);
    await vscode.window.tabGroups.close(asText(), true);
  };
  const { tabGroups } = vscode.window;
  for (const tab of tabGroups.all.flatMap(({ tabs }) => tabs)) void attempt(() => consider(tab));
  return tabGroups.onDidChangeTabs(({ opened, closed }) => {
    for (const uri of closed.map(uriOfTab)) if (uri && tabsOf(uri).length === 0) seen.delete(uri.toString());
    for (const tab of opened) void attempt(() => consider(tab));
  });
}
