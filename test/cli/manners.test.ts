import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { linkSync, readdirSync, watch } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { piecesOf } from '../../src/cli/json';
import { CLASH, FEASIBLE, useCommandLine } from './run';

const workspace = useCommandLine();

describe('a glob that no shell has expanded', () => {
  const files = { 'a.csv': CLASH, 'b[1].csv': CLASH, '.c.csv': CLASH, 'm/n/d.csv': CLASH, 'm/e.txt': FEASIBLE };
  const checked = (stdout) => stdout.match(/^.*?(?=:\d+:\d+: error)/gm).map((path) => path.replaceAll('\\', '/'));

  it('stands for the files that match', () => {
    const { run } = workspace(files);
    expect(checked(run('check *.csv').stdout)).toEqual(['a.csv', 'b[1].csv']);
    expect(checked(run('check b[?].* m/**/?.csv').stdout)).toEqual(['b[1].csv', 'm/n/d.csv']);
    expect(run('check *.lp').stderr).toContain('*.lp: error: there is no such file');
  });

  it('never makes an input the output', () => {
    const { run, read } = workspace(files);
    expect([run('convert *.csv').status, read('b[1].csv')]).toEqual([2, CLASH]);
  });
});

describe('the name -', () => {
  it('sends the model to standard output, and the words to standard error', () => {
    const { run, folder } = workspace({ 'a.csv': CLASH });
    const { stdout, stderr } = run('correct a.csv --hard most --out -');
    expect([stdout, stderr]).toEqual([CLASH.replace('>=,3', '>=,1'), expect.stringMatching(/^Infeasible/)]);
    expect(JSON.parse(run('convert a.csv -').stdout).b).toEqual([3, -1]);
    expect(run('explain a.csv --out - --format lp').stdout).toMatch(/^Minimize\n[^]*most: x <= 1\n/);
    expect(run('generate --rows 2 --cols 1 --out - --format .csv').stdout).toMatch(/,/);
    expect(readdirSync(folder)).toEqual(['a.csv']);
  });

  it.each([
    ['correct a.csv --json --out -', /only one thing/],
    ['correct A.txt --cones zero:2 --out -', /two files/],
    ['convert a.csv - --format doc', /--format must be one of/],
    ['convert a.csv b.cbf --format csv', /own name gives its format/],
  ])('is refused in %s', (line, message) => {
    const { status, stdout, stderr } = workspace({ 'a.csv': CLASH, 'A.txt': '1\n1\n', 'b.txt': '0\n4\n' }).run(line);
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
  });
});

it('does not convert a file over itself, under any name', () => {
  const { run, read, folder } = workspace({ 'a.csv': CLASH });
  linkSync(join(folder, 'a.csv'), join(folder, 'same.csv'));
  for (const name of ['a.csv', './a.csv', 'same.csv']) expect(run(`convert a.csv ${name}`).status).toBe(2);
  expect(read('a.csv')).toBe(CLASH);
});

it.each([
  ['with a mark', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['without a mark', (text) => Buffer.from(text, 'utf16le')],
])('reads a choices file in UTF-16, %s', (_, encoded) => {
  const choices = encoded('{"version": 1, "files": {"ä.csv": {"only": ["most"]}}}');
  expect(workspace({ 'ä.csv': CLASH, '.conefix.json': choices }).json('correct ä.csv').changes).toMatchObject([
    { to: expect.closeTo(3, 6) },
  ]);
});

it('takes the roles of columns from flags, beside the saved ones', () => {
  const { run, json } = workspace({
    'a.csv': 'name,x,u,v,cone,b\nleast,1,1,1,>=,3\nmost,1,0,0,<=,1\n',
    '.conefix.json': '{"version": 1, "files": {"a.csv": {"columns": {"u": "ignore"}}}}',
  });
  expect([json('correct a.csv').status, json('correct a.csv --column v=ignore').status]).toEqual([
    'feasible',
    'infeasible',
  ]);
  expect(run('correct a.csv').stdout).toMatch(/^Feasible.*\nRead as /);
  expect(run('correct a.csv --column v').stderr).toMatch(/KEY=ROLE/);
  expect(run('correct a.csv --column v=cost').stderr).toMatch(/role must be variable, /);
});

it.skipIf(process.platform === 'win32')('leaves no temporary file when Ctrl-C comes during a write', async () => {
  const { cli, folder } = workspace();
  const child = spawn(process.execPath, [cli, ...'generate --rows 1500 --cols 1000 --out a.csv'.split(' ')], {
    cwd: folder,
  });
  const watcher = watch(folder, () => child.kill('SIGINT') && watcher.close());
  await once(child, 'close');
  watcher.close();
  expect(readdirSync(folder).filter((name) => name !== 'a.csv')).toEqual([]);
});

it('writes JSON in pieces that make up the usual text', () => {
  const long = Array.from({ length: 10_000 }, (_, k) => ({ k, name: `"${k}` }));
  const value = { none: undefined, empty: [], nothing: {}, far: Infinity, nested: { long, x: [NaN, null] } };
  const pieces = [...piecesOf(value)];
  expect(pieces.join('')).toBe(JSON.stringify(value));
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(pieces.join('').length / 2);
});
