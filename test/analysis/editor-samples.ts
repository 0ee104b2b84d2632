import { resolve } from 'node:path';
import { shapeSystem } from '../../src/core/shape';
import { correctModel } from '../../src/diagnosis';
import { readModel } from '../../src/formats';

/** Reads and corrects a text as the editor's worker does. */
export async function corrected(name, text, options = {}) {
  const path = resolve(name);
  const model = await readModel(path, options, { read: async (asked) => (asked === path ? text : undefined) });
  const system = shapeSystem(model.system, options);
  return { path, model, system, result: await correctModel(system, options) };
}

export function textAt(text, { line, column, length }) {
  return text.split('\n')[line - 1].slice(column - 1, column - 1 + length);
}
