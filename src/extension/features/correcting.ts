import type * as vscode from 'vscode';
import { inBackground, withProgress } from '../notifications';
import type { OpenModel } from '../models/open-model';
import type { Revision } from '../models/revision';
import type { Services } from '../services';
import { setting } from '../settings';
import { progressWords } from './model-status';
import { askForArrays } from './steering';

export function check({ models }: Services, model: OpenModel): Promise<Revision> {
  const onMessage: vscode.Event<string> = (report) =>
    models.onProgress(
      (busy) => busy === model && model.revision.progress && report(progressWords(model.revision.progress)),
    );
  const cancel = (): void => model.revision.cancel('correct');
  return withProgress({ title: `Correcting ${model.name}`, cancel, onMessage }, model.check());
}

/** The result shows as soon as there is one, and the timings follow it. */
export async function correct(services: Services, model: OpenModel): Promise<void> {
  services.panels.show(model);
  let revision = await check(services, model);
  const arrays = revision.outcome?.kind === 'failed' && revision.outcome.arrays;
  if (arrays && (await askForArrays(services, model, arrays))) revision = model.revision;
  if (revision.checked && revision.timings.length === 0 && setting('compareMethods', model.uri))
    inBackground(revision.compare());
}

export async function explain(services: Services, model: OpenModel): Promise<void> {
  const page = services.panels.show(model);
  const revision = await check(services, model);
  if (!revision.checked) return;
  const cancel = (): void => revision.cancel('explain');
  await withProgress({ title: `Looking for conflicts in ${model.name}`, cancel }, revision.explain());
  page.scrollTo('conflicts');
}

export function cancel({ revision }: OpenModel): void {
  for (const task of ['correct', 'explain', 'compare'] as const) revision.cancel(task);
}
