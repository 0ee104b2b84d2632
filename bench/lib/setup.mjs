import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { findOnPath, node, root, run } from '../../scripts/lib/project.mjs';

export const benchFolder = join(root, 'bench');
export const cacheFolder = join(benchFolder, '.cache');
export const cliPath = join(cacheFolder, 'dist/cli.js');

/** Builds the command line and the engine from the present source, and returns the engine. */
export async function buildProduct() {
  mkdirSync(cacheFolder, { recursive: true });
  node(['scripts/build.mjs', '--outdir', join(cacheFolder, 'dist'), 'cli']);
  const { build } = await import('esbuild');
  const outfile = join(cacheFolder, 'engine.cjs');
  const watched = { path: join(benchFolder, 'lib/watched-sparse.mjs') };
  await build({
    entryPoints: [join(benchFolder, 'engine.mjs')],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: ['h5wasm', 'iconv-lite', 'highs'],
    plugins: [{ name: 'watch', setup: (hooks) => hooks.onResolve({ filter: /linalg\/sparse$/ }, () => watched) }],
    logLevel: 'warning',
  });
  return createRequire(import.meta.url)(outfile);
}

/** The command that runs one of bench/peers, in a virtual environment that is made on first use. */
export function peerCommand(name, ...args) {
  const folder = join(benchFolder, '.venv');
  const program = join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  const requirements = join(benchFolder, 'peers/requirements.txt');
  const installed = join(folder, 'requirements.txt');
  const wanted = readFileSync(requirements, 'utf8');
  if (!existsSync(installed) || readFileSync(installed, 'utf8') !== wanted) {
    const python = findOnPath('python3') ?? findOnPath('python');
    if (!python) throw new Error('The other solvers need Python 3.11 or later on the PATH.');
    console.log('Installing the other solvers in bench/.venv');
    run(python, ['-m', 'venv', folder]);
    run(program, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', requirements]);
    writeFileSync(installed, wanted);
  }
  // These would hold OpenBLAS to an older processor's kernels.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  return { program, args: [join(benchFolder, 'peers', name), ...args], env };
}

/** Runs a task of bench/peers/baselines.py, and returns what it reports. */
export function baseline(...task) {
  const { program, args, env } = peerCommand('baselines.py', ...task);
  return JSON.parse(run(program, args, { env, stdio: 'pipe' }).stdout);
}

export function describeMachine(engine) {
  const processor = `${cpus()[0]?.model.trim() ?? process.arch}, ${availableParallelism()} cores`;
  const fused = engine.usesFusedMultiplyAdd() ? 'with' : 'without';
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `Measured on ${processor}, ${memory}, ${type()}, Node ${process.versions.node} (${fused} fused multiply-add).`;
}
