// Usage: node test/released/record.mjs CHECKOUT
// Has a built checkout of a release write a file of each format that users store, and notes what it read in them and
// which names it offered. Run it once for each release; the folder that it makes is never edited.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { commandLineOf, declarationsOf } from './surface.mjs';

const PLAN = `Maximize
 profit: 3 chairs + 5 tables - 2 overtime + 10
Subject To
 wood: 2 chairs + 6 tables <= 90
 hours: 4 chairs + 3 tables - overtime <= 70
 orders: chairs + tables >= 40
 sets: chairs - 4 tables = 2
 dust: [ chairs ^ 2 + 2 tables ^ 2 ] <= 400
Bounds
 overtime <= 8
 1 <= tables
End
`;

const CHOICES = {
  'plan.soc.json': {
    hard: ['sets'],
    weight: { 'h*': 2, orders: 0.5 },
    relaxBounds: true,
    margin: 0.25,
    norm: 'l1',
    method: 'full',
    tolerance: 1e-9,
    timeLimit: 60,
    optimize: true,
    slack: 0.01,
  },
  'plain.txt': { cones: 'nonneg:2', b: 'limits.txt' },
  'data/arrays.mat': { side: 'dual', aName: 'G', bName: 'h' },
};

const release = resolve(process.argv[2]);
const require = createRequire(join(release, 'package.json'));
const folder = fileURLToPath(new URL(require('./package.json').version, import.meta.url));
const cli = (words) => [process.execPath, [join(release, 'dist/cli.js'), ...words], { cwd: folder, encoding: 'utf8' }];
const run = (words) => spawnSync(...cli(words)).stdout;
const write = (name, text) => writeFileSync(join(folder, name), text);
mkdirSync(folder);

write('plan.lp', PLAN);
write('plain.txt', '1\n-1\n');
write('limits.txt', '3\n-1\n');
const models = ['plan.soc.json', 'plan.mof.json', 'plan.csv', 'plan.tsv', 'plan.soc.json.gz'];
for (const name of models) execFileSync(...cli(['convert', 'plan.lp', name, '--hard', 'wood', '--weight', 'orders=3']));
for (const name of ['random.soc.json', 'random.cbf', 'random.txt']) {
  execFileSync(...cli(['generate', '--rows', '6', '--cols', '2', '--out', name]));
  models.push(name);
}

// Only the editor writes the choices file, so its function is taken from the release's source.
const writer = join(folder, 'choices.cjs');
const source = { contents: "export * from './src/formats/choices';", resolveDir: release };
buildSync({ stdin: source, bundle: true, platform: 'node', mainFields: ['module', 'main'], outfile: writer });
const choicesText = Object.entries(CHOICES).reduce((text, [model, choices]) => {
  const b = choices.b && join(folder, choices.b);
  return require(writer).withChoices(text, join(folder, '.conefix.json'), join(folder, model), { ...choices, b });
}, undefined);
write('.conefix.json', choicesText);
rmSync(writer);

const systems = {};
for (const name of models) {
  execFileSync(...cli(['convert', name, 'read.soc.json', '--no-choices']));
  systems[name] = JSON.parse(readFileSync(join(folder, 'read.soc.json'), 'utf8'));
}
rmSync(join(folder, 'read.soc.json'));
const distanceOf = (name) => JSON.parse(run(['correct', name, '--json'])).distance;
const distances = Object.fromEntries([...models, 'plain.txt'].map((name) => [name, distanceOf(name)]));
const names = { ...declarationsOf(release), exports: Object.keys(require('./dist/index.js')) };
const expected = { systems, distances, choices: CHOICES, names, ...commandLineOf(run) };
write('expected.json', `${JSON.stringify(expected, undefined, 1)}\n`);
