// ESLint's plug-ins pass over imports of types, and a circle through types binds files together just as much.
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { root } from './project.mjs';

/** Throws if files of the source import each other in a circle. */
export function forbidImportCycles() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const importsOf = (file) =>
    ts
      .preProcessFile(readFileSync(file, 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .flatMap(({ fileName }) => ts.resolveModuleName(fileName, file, options, ts.sys).resolvedModule ?? [])
      .map(({ resolvedFileName }) => resolvedFileName);

  const cycles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file]);
    if (trail.includes(file) || done.has(file)) return;
    for (const next of new Set(importsOf(file))) visit(next, [...trail, file]);
    done.add(file);
  };
  for (const file of fileNames) visit(file, []);
  const lines = cycles.map((cycle) => cycle.map((file) => relative(root, file)).join(' -> '));
  if (lines.length > 0) throw new Error(`These files import each other in a circle:\n${lines.join('\n')}`);
}
