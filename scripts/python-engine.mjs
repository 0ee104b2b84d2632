// Usage: node scripts/python-engine.mjs FOLDER
// Builds the command line there, for the Python package's wheel. python/hatch_build.py runs it.
import { installDependencies, node, script } from './lib/project.mjs';

await script(() => {
  installDependencies();
  node(['scripts/build.mjs', '--outdir', process.argv[2], 'cli']);
});
