import { afterEach, expect, it, vi } from 'vitest';
import { stderr } from '../../src/cli/output';
import { withProgress } from '../../src/cli/progress';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

async function shownOn(isTTY) {
  const written = [];
  let now = 0;
  vi.stubEnv('TERM', 'xterm');
  const terminal = { columns: 80, write: (text) => written.push(text) };
  vi.spyOn(stderr, 'terminal', 'get').mockReturnValue(isTTY ? terminal : undefined);
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  await withProgress((onProgress) => {
    for (const iteration of [1, 2, 3]) {
      now += 60;
      onProgress?.({ method: 'reduced', iteration, lower: 1, upper: 2 });
    }
  });
  return written;
}

it('shows the bounds on a terminal now and then, and clears its line', async () => {
  expect(await shownOn(true)).toEqual(['\r\x1b[K120 ms  reduced, iteration 2: between 1 and 2', '\r\x1b[K']);
});

it('is silent on a pipe', async () => {
  expect(await shownOn(false)).toEqual([]);
});
