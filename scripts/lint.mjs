import { installDependencies, node, runAll, script, toolPath } from './lib/project.mjs';

await script(async () => {
  installDependencies();
  // The source imports the compiled kernels.
  node(['scripts/kernels.mjs']);
  const { forbidImportCycles } = await import('./lib/import-cycles.mjs');
  runAll({
    'Import cycles': forbidImportCycles,
    ESLint: () => node([toolPath('eslint'), '--max-warnings', '0', '.']),
    Prettier: () => node([toolPath('prettier'), '--check', '.']),
    TypeScript: () => node([toolPath('typescript', 'tsc')]),
  });
});
