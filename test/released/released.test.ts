import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { findChoices } from '../../src/formats/choices';
import { diskHost } from '../../src/formats/files/disk';
import { writeNative } from '../../src/formats/native/write';
import * as library from '../../src/index';
import { useCommandLine } from '../cli/run';
import { commandLineOf, declarationsOf } from './surface.mjs';

const workspace = useCommandLine();
const versions = readdirSync('test/released').filter((name) => /^\d/.test(name));

it('has the first release on record', () => expect(versions).toContain('0.1.0'));

describe.each(versions)('release %s', (version) => {
  const folder = resolve('test/released', version);
  const expected = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
  const missing = (released, now) => released.filter((name) => !now.includes(name));
  let command;
  beforeAll(() => {
    command = workspace(
      Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))])),
    );
  });

  it.each(Object.keys(expected.systems))('wrote %s, which opens whole and is written as it was', async (name) => {
    const system = await library.readSystem(join(folder, name));
    expect(JSON.parse(writeNative(system, 'out.soc.json').text)).toEqual(expected.systems[name]);
    expect(system.warnings).toEqual([]);
  });

  it.each(Object.entries(expected.choices))('wrote the choices for %s, which all still count', async (name, saved) => {
    const { choices } = await findChoices(join(folder, name), diskHost);
    expect(choices).toEqual({ ...saved, b: saved.b && join(folder, saved.b) });
  });

  it.each(Object.entries(expected.distances))('corrected %s by as much as now', (name, distance) => {
    expect(command.json(`correct ${name}`).distance).toBeCloseTo(distance, 5);
  });

  it('had no command, flag or JSON field that has gone or changed its type', () => {
    const now = commandLineOf((words) => command.run(words).stdout);
    for (const [name, flags] of Object.entries(expected.flags)) expect(missing(flags, now.flags[name])).toEqual([]);
    for (const [line, fields] of Object.entries(expected.fields)) {
      const nullable = now.fields[line].map((field) => field.replace(/: \w+$/, ': null'));
      expect(missing(fields, [...now.fields[line], ...nullable]), line).toEqual([]);
    }
  });

  it.each(Object.keys(expected.names))('had no %s that have gone', (kind) => {
    const now = { ...declarationsOf('.'), exports: Object.keys(library) };
    expect(missing(expected.names[kind], now[kind])).toEqual([]);
  });
});
