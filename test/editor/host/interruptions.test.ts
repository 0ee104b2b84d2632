import assert from 'node:assert/strict';
import { Worker } from 'node:worker_threads';
import * as vscode from 'vscode';
import { marketSplit, PLAN_LP, PLAN_VERDICT } from '../samples.mjs';
import {
  afterThisTest,
  becomesFeasible,
  configure,
  errorIs,
  eventually,
  lenses,
  lensIs,
  open,
  problems,
  replace,
  run,
  said,
  tabs,
  type,
  useWorkspace,
} from './helpers';

/** Makes the next job of this name last until it is released, by holding back its answer. */
function stall(name) {
  let [worker, answer, reached] = [];
  const stalled = new Promise((resolve) => (reached = resolve));
  const post = replace(Worker.prototype, 'postMessage', function (message) {
    if (message.type === 'job' && message.name === name) worker ??= this; // eslint-disable-line @typescript-eslint/no-this-alias
    post.call(this, message);
  });
  const emit = replace(Worker.prototype, 'emit', function (event, ...args) {
    if (this !== worker || answer || args[0]?.type !== 'done') return emit.call(this, event, ...args);
    answer = args[0];
    const ended = new Promise((resolve) => worker.once('exit', resolve));
    reached({ worker, ended, release: () => emit.call(worker, 'message', answer) });
  });
  return stalled;
}

/** Every message that the file is marked with from now on. */
function recordProblems(uri) {
  const seen = new Set();
  const listener = vscode.languages.onDidChangeDiagnostics(() =>
    problems(uri).forEach(({ message }) => seen.add(message)),
  );
  afterThisTest(() => listener.dispose());
  return seen;
}

describe('interruptions', () => {
  useWorkspace();

  it('starts no worker for a file that is no model', async () => {
    const started = [];
    const note = (worker) => started.push(worker);
    process.on('worker', note);
    afterThisTest(() => process.off('worker', note));
    await lenses((await open('data.csv', '1,2\n')).uri);
    assert.equal(started.length, 0);
  });

  for (const command of ['explain', 'correct']) {
    it(`on ${command}, shows a large file's conflict before its correction, from one worker`, async () => {
      const jobs = [];
      const post = replace(Worker.prototype, 'postMessage', function (message) {
        if (message.type === 'job' || message.type === 'warmUp') jobs.push([message.name ?? message.type, this]);
        post.call(this, message);
      });
      await configure('check.maxSizeMB', 1e-5);
      const { uri } = await open('plan.lp', PLAN_LP);
      await lensIs(uri, /^Check this large file/);
      const stalled = stall('check');
      const explaining = run(`conefix.${command}`);
      const { release } = await stalled;
      assert.deepEqual(
        problems(uri).map(({ code }) => code),
        ['conflict'],
      );
      release();
      await explaining;
      await errorIs(uri, PLAN_VERDICT);
      const names = jobs.map(([name]) => name).filter((name) => name !== 'warmUp');
      assert.deepEqual(names.slice(0, 2), ['explain', 'check']);
      assert.equal(new Set(jobs.slice(0, 3).map(([, worker]) => worker)).size, 1);
    });
  }

  it('keeps a search short that nobody asked for, and offers a longer one', async () => {
    await configure('check.searchSeconds', 0.5);
    const { uri } = await open('split.lp', marketSplit());
    await eventually(async () => assert.match((await lenses(uri)).join(), /Search again|check again/));
  });

  it('never shows the result for a text that was edited during the solve', async () => {
    const stalled = stall('check');
    const document = await open('plan.lp', PLAN_LP);
    const seen = recordProblems(document.uri);
    const { release } = await stalled;
    await type(document, '140', '130');
    release();
    await errorIs(document.uri, /17\.3$/);
    assert.ok(!seen.has(PLAN_VERDICT));
  });

  it('applies the correction of the text as it is, after an edit during the solve', async () => {
    const stalled = stall('check');
    const document = await open('plan.lp', PLAN_LP);
    await stalled;
    const applying = run('conefix.apply');
    await type(document, '140', '130');
    await applying;
    assert.match(document.getText(), /x <= 70[^]*y <= 50[^]*>= 120/);
  });

  it('does not apply edits that were being worked out when the text changed', async () => {
    const stalled = stall('documentEdits');
    const document = await open('plan.lp', PLAN_LP);
    const applying = run('conefix.apply');
    const { release } = await stalled;
    await type(document, 'cost', 'total_cost');
    release();
    await applying;
    assert.equal(document.getText(), PLAN_LP.replace('cost', 'total_cost'));
    assert.match(said[0], /^The model has changed/);
  });

  it('ends the worker on Cancel, and checks again when asked', async () => {
    const stalled = stall('check');
    const { uri } = await open('plan.lp', PLAN_LP);
    const { ended } = await stalled;
    await run('conefix.cancel');
    await ended;
    await lensIs(uri, /^The check was stopped/);
    assert.deepEqual([problems(uri), said], [[], []]);
    await run('conefix.check');
    await errorIs(uri, PLAN_VERDICT);
  });

  it('shows the bounds reached in its progress, whose Cancel ends the worker', async () => {
    const [reports, cancelling] = [[], new vscode.CancellationTokenSource()];
    replace(vscode.window, 'withProgress', (_, task) =>
      task({ report: (step) => reports.push(step) }, cancelling.token),
    );
    const stalled = stall('check');
    await open('plan.lp', PLAN_LP);
    const correcting = run('conefix.correct');
    const { worker, ended } = await stalled;
    await eventually(() => {
      worker.emit('message', { type: 'event', event: { progress: { iteration: 7, lower: 20, upper: 25 } } });
      assert.equal(reports.at(-1)?.message, 'iteration 7, the least change is between 20 and 25');
    });
    cancelling.cancel();
    await Promise.all([ended, correcting]);
    assert.deepEqual(said, []);
  });

  it('goes on checking during a comparison, and after it is cancelled', async () => {
    const stalled = stall('compare');
    const { uri } = await open('plan.lp', PLAN_LP);
    await run('conefix.correct');
    const { ended } = await stalled;
    const other = await open('other.lp', PLAN_LP.replace('140', '130'));
    await errorIs(other.uri, /17\.3$/);
    await run('conefix.cancel', uri);
    await ended;
    await errorIs(uri, PLAN_VERDICT);
    await type(other, '130', '100');
    await becomesFeasible(other.uri);
  });

  it('checks one model while the check of another takes for ever', async () => {
    const stalled = stall('check');
    await open('slow.lp', PLAN_LP);
    await stalled;
    await errorIs((await open('plan.lp', PLAN_LP)).uri, PLAN_VERDICT);
  });

  it('ends the work and the panel of a file that is closed', async () => {
    const stalled = stall('check');
    const { uri } = await open('plan.lp', PLAN_LP);
    const correcting = run('conefix.correct');
    const { ended } = await stalled;
    await eventually(() => assert.equal(tabs().length, 2));
    await vscode.window.tabGroups.close(tabs().find(({ label }) => label === 'plan.lp'));
    await Promise.all([ended, correcting]);
    await eventually(() => assert.deepEqual(tabs(), []));
    assert.deepEqual([problems(uri), said], [[], []]);
  });

  it('takes the marks off a file that is deleted', async () => {
    const { uri } = await open('plan.lp', PLAN_LP);
    await errorIs(uri, PLAN_VERDICT);
    await vscode.workspace.fs.delete(uri);
    await eventually(() => assert.deepEqual(problems(uri), []));
  });

  it('reports a worker that dies, and starts another', async () => {
    const stalled = stall('check');
    const { uri } = await open('plan.lp', PLAN_LP);
    await (await stalled).worker.terminate();
    await errorIs(uri, 'the solver stopped unexpectedly');
    await run('conefix.check');
    await errorIs(uri, PLAN_VERDICT);
  });

  it('applies a result whose worker has died since', async () => {
    const stalled = stall('check');
    const { uri } = await open('plan.lp', PLAN_LP);
    const { worker, release } = await stalled;
    release();
    await errorIs(uri, PLAN_VERDICT);
    await worker.terminate();
    await run('conefix.apply');
    await becomesFeasible(uri);
  });

  it('refuses a model that is too large, and carries on', async () => {
    const huge = await open('huge.cbf', 'VER\n3\n\nVAR\n1000000000000 1\nF 1000000000000\n');
    await errorIs(huge.uri, /limit/);
    await errorIs((await open('plan.lp', PLAN_LP)).uri, PLAN_VERDICT);
  });
});
