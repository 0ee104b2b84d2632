// Usage: node scripts/screenshots.mjs
// Remakes media/screenshots from the examples, with the packaged extension in real VS Code.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeFolder, packagedExtension, startWorkbench } from '../test/editor/harness/index.mjs';
import { root, script } from './lib/project.mjs';

/** `ready` is the last thing that the panel comes to show. */
const SHOTS = [
  { picture: 'panel.png', example: 'bakery.lp', theme: 'dark', height: 900, ready: '#other-ways [data-way=family]' },
  { picture: 'cone.png', example: 'random.soc.csv', theme: 'light', height: 1025, ready: '#timing .sentence' },
];

const SETTINGS = {
  'window.title': 'conefix',
  'breadcrumbs.enabled': false,
  'editor.minimap.enabled': false,
  'editor.wordWrap': 'on',
  'editor.fontSize': 13,
  'editor.scrollBeyondLastLine': false,
  'remote.autoForwardPorts': false,
};

async function take({ picture, example, theme, height, ready }) {
  const folder = makeFolder({ [example]: readFileSync(join(root, 'examples', example)) });
  const size = { viewport: { width: 1440, height }, scale: 1.5 };
  const workbench = await startWorkbench({ folder, vsix: packagedExtension(), theme, settings: SETTINGS, ...size });
  try {
    await workbench.openFile(example);
    await workbench.palette('View: Close Primary Side Bar');
    await workbench.palette('Correct Infeasible SOC System');
    const panel = workbench.webview();
    await panel.locator(ready).first().waitFor({ state: 'attached' });
    await workbench.palette('Notifications: Clear All Notifications');
    await panel.locator('body').evaluate(() => window.scrollTo(0, 0));
    await workbench.page.mouse.move(size.viewport.width / 2, 0);
    // Scroll bars take a moment to fade.
    await workbench.page.waitForTimeout(1500);
    await workbench.screenshot(join(root, 'media', 'screenshots', picture));
    console.log(`Wrote media/screenshots/${picture}`);
  } finally {
    await workbench.stop();
  }
}

await script(async () => {
  for (const shot of SHOTS) await take(shot);
});
