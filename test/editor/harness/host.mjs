import { copyFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { makeFolder, root, startWorkbench } from './index.mjs';
import { QUIET_SETTINGS } from './workbench.mjs';

const SUITE_TIMEOUT_MS = 10 * 60_000;

/** Runs mocha test files in VS Code's extension host, on an empty folder. `where` is auto, desktop or server. */
export async function runHostTests(files, where) {
  const testsPath = await bundleTests(files);
  const folder = makeFolder();
  const executable = where === 'server' ? undefined : await desktopVSCode(where === 'desktop');
  console.log(`Running in ${executable ? 'desktop VS Code' : 'the VS Code server'}.`);
  await (executable ? runOnDesktop(executable, folder, testsPath) : runOnServer(folder, testsPath));
}

async function bundleTests(files) {
  // Inside the extension's folder, so that the bundles find mocha and get the very API object that the extension has.
  const cache = join(root, '.cache');
  mkdirSync(cache, { recursive: true });
  const outdir = mkdtempSync(join(cache, 'conefix-host-'));
  process.on('exit', () => rmSync(outdir, { recursive: true, force: true }));
  await build({
    entryPoints: files,
    outdir,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    external: ['vscode', 'mocha', 'h5wasm'],
    logLevel: 'warning',
  });
  const entry = join(outdir, 'index.js');
  copyFileSync(fileURLToPath(new URL('host-entry.cjs', import.meta.url)), entry);
  return entry;
}

/** The path of desktop VS Code, or undefined where it cannot be shown or downloaded. */
async function desktopVSCode(required) {
  if (process.env.CONEFIX_VSCODE) return process.env.CONEFIX_VSCODE;
  try {
    if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
      throw new Error('there is no display');
    // The download retries for a long time, so a quick question comes first.
    await fetch('https://update.code.visualstudio.com/api/releases/stable', { signal: AbortSignal.timeout(5000) });
    return await downloadAndUnzipVSCode({ cachePath: join(root, '.vscode-test') });
  } catch (error) {
    if (required) throw error;
    console.log(`Desktop VS Code cannot be had: ${error.message}.`);
    return undefined;
  }
}

function runOnDesktop(vscodeExecutablePath, folder, extensionTestsPath) {
  const profile = makeFolder({ 'User/settings.json': JSON.stringify(QUIET_SETTINGS) });
  const launchArgs = [folder, `--user-data-dir=${profile}`, `--extensions-dir=${makeFolder()}`];
  return runTests({ vscodeExecutablePath, extensionDevelopmentPath: root, extensionTestsPath, launchArgs });
}

async function runOnServer(folder, testsPath) {
  const workbench = await startWorkbench({ folder, developmentPath: root, testsPath });
  try {
    const code = await Promise.race([workbench.testsEnded, sleep(SUITE_TIMEOUT_MS, 'timeout', { ref: false })]);
    if (code !== 0) throw new Error(`The extension-host tests ${code === 'timeout' ? 'did not end' : 'failed'}.`);
  } finally {
    await workbench.stop();
  }
}
