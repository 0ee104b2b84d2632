// Usage: node scripts/package.mjs [--out FILE.vsix] [--no-build]
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { installDependencies, node, script, toolPath, vsixPath } from './lib/project.mjs';

await script(() => {
  const { values } = parseArgs({ options: { out: { type: 'string' }, 'no-build': { type: 'boolean' } } });
  const out = resolve(values.out ?? vsixPath);
  installDependencies();
  if (!values['no-build']) node(['scripts/build.mjs']);
  // Everything is bundled. VS Code drops the relative links and pictures of a README, so it gets a page without any.
  const flags = ['--no-dependencies', '--allow-missing-repository', '--readme-path', 'media/extension-page.md'];
  node([toolPath('@vscode/vsce', 'vsce'), 'package', ...flags, '--out', out], { stdio: 'pipe' });
  console.log(`Packaged ${out}`);
});
