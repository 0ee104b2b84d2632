import { fileURLToPath } from 'node:url';
import { afterEach, describe, expect, it } from 'vitest';
import { InputError } from '../../src/core/errors';
import { Cancelled, Superseded } from '../../src/extension/interruptions';
import { EDITOR_RULES, SolverPool } from '../../src/extension/worker/pool';
import { StopFlag } from '../../src/extension/worker/stop-flag';

const script = fileURLToPath(new URL('stand-in-worker.cjs', import.meta.url));
const FOR_EVER = 1e9;
let pool;

function usePool(rules = {}) {
  pool = new SolverPool(script, { ...EDITOR_RULES, graceMs: FOR_EVER, spareMs: FOR_EVER, ...rules });
}

/** `output` is the id of the thread. `begun` gives the function that lets a `wait` job end. */
function start(name, key, extra = {}) {
  const stop = new AbortController();
  let begin;
  const begun = new Promise((resolve) => (begin = resolve));
  const read = () => new Promise((finish) => begin(() => finish({ kind: 'missing' })));
  const output = pool.run({ name, subject: { key }, signal: stop.signal, read, onEvent: begin, ...extra });
  output.catch(() => undefined);
  return { output, begun, abort: (reason) => stop.abort(reason) };
}

const threadOf = (key, extra) => start('answer', key, extra).output;

afterEach(() => pool.dispose());

describe('the pool of solver threads', () => {
  it('sends a job to the thread that knows its model', async () => {
    usePool();
    const [a, b] = await Promise.all([threadOf('a'), threadOf('b')]);
    expect(a).not.toBe(b);
    expect([await threadOf('b'), await threadOf('a')]).toEqual([b, a]);
  });

  it('stops a cancelled job in the middle of its work', async () => {
    usePool({ size: 1, graceMs: 1 });
    const job = start('spin', 'a');
    await job.begun;
    job.abort(new Cancelled());
    await expect(job.output).rejects.toThrow(Cancelled);
    expect(await threadOf('a', { canWait: () => true })).toBeGreaterThan(0);
  });

  it('has a search wind down on Stop or Cancel, and keeps its thread', async () => {
    usePool();
    const stop = new StopFlag();
    const stopped = start('search', 'a', { stop });
    await stopped.begun;
    stop.raise('user');
    const thread = await stopped.output;
    const cancelled = start('search', 'a');
    await cancelled.begun;
    cancelled.abort(new Cancelled());
    expect(await threadOf('a')).toBe(thread);
  });

  it('keeps all heaps within the budget, by waiting and by ending idle threads', async () => {
    usePool();
    const huge = { fileBytes: 1e9 };
    const first = start('wait', 'a', huge);
    const finish = await first.begun;
    let ran = false;
    const second = threadOf('b', huge).then((thread) => ((ran = true), thread));
    await threadOf('small');
    expect(ran).toBe(false);
    finish();
    expect(await second).toBe(await first.output);

    pool.dispose();
    usePool();
    const smalls = await Promise.all([...'abcde'].map((key) => threadOf(key)));
    await threadOf('f', huge);
    expect(await threadOf('e')).toBe(smalls[4]);
    expect(await threadOf('a')).not.toBe(smalls[0]);
  });

  it('tries a larger heap for a model that runs out of its own', async () => {
    usePool();
    const thread = await start('grow', 'a').output;
    expect(await threadOf('a')).toBe(thread);
  });

  it('waits for a brief job instead of reading the model anew', async () => {
    usePool();
    const brief = start('wait', 'a', { isBrief: true });
    const finish = await brief.begun;
    const next = threadOf('a');
    finish();
    expect(await next).toBe(await brief.output);
  });

  it('lets a superseded job finish, and keeps its thread for the next', async () => {
    usePool();
    const thread = await threadOf('a');
    const job = start('wait', 'a');
    const finish = await job.begun;
    job.abort(new Superseded());
    await expect(job.output).rejects.toThrow(Superseded);
    const next = threadOf('a');
    finish();
    expect(await next).toBe(thread);
  });

  it('ends a superseded job that outlasts its grace', async () => {
    usePool({ graceMs: 1 });
    const thread = await threadOf('a');
    const job = start('spin', 'a');
    await job.begun;
    job.abort(new Superseded());
    expect(await threadOf('a')).not.toBe(thread);
  });

  it('holds back only the jobs that can wait', async () => {
    usePool({ size: 1 });
    await start('spin', 'a').begun;
    let [canWait, ran] = [true, false];
    const patient = threadOf('b', { canWait: () => canWait }).then(() => (ran = true));
    await threadOf('c');
    await threadOf('c');
    expect(ran).toBe(false);
    canWait = false;
    pool.dispatch();
    expect(await patient).toBe(true);
  });

  it('keeps a thread after bad input, and replaces one that died', async () => {
    usePool();
    const thread = await threadOf('a');
    await expect(start('refuse', 'a').output).rejects.toThrow(new InputError('bad input'));
    expect(await threadOf('a')).toBe(thread);
    await expect(start('crash', 'a').output).rejects.toThrow('the solver stopped unexpectedly: out of bounds');
    await expect(start('starve', 'a').output).rejects.toThrow(/needs more than the 2 GiB/);
    expect(await threadOf('a')).not.toBe(thread);
  });

  it('ends a thread when the last of its models is closed', async () => {
    usePool();
    const thread = await threadOf('a');
    await threadOf('b');
    pool.forget('a');
    expect(await threadOf('b')).toBe(thread);
    pool.forget('b');
    expect(await threadOf('b')).not.toBe(thread);
  });
});
