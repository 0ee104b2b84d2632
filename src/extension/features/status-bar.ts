import * as vscode from 'vscode';
import type { Services } from '../services';
import { statusOf } from './model-status';
import { activeModel } from '../target';

/** The verdict of the model in front, which also decides what the palette offers. */
export function registerStatusBar(services: Services): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('conefix.verdict', vscode.StatusBarAlignment.Left, 10);
  item.name = 'conefix verdict';
  let hadModel = false;

  const update = (): void => {
    const model = activeModel(services);
    if (hadModel !== (model !== undefined))
      void vscode.commands.executeCommand('setContext', 'conefix.hasModel', (hadModel = !hadModel));
    if (!model) return item.hide();
    const { icon, label, sentence, command } = statusOf(model.revision);
    item.text = `$(${icon}) ${label}`;
    item.tooltip = sentence;
    item.accessibilityInformation = { label: `conefix: ${sentence}` };
    item.command = command;
    item.show();
  };

  update();
  const { tabGroups } = vscode.window;
  const { models, panels } = services;
  const events = [
    models.onChange,
    models.onProgress,
    panels.onFocus,
    tabGroups.onDidChangeTabs,
    tabGroups.onDidChangeTabGroups,
  ];
  return vscode.Disposable.from(item, ...events.map((event) => event(update)));
}
