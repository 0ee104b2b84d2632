import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { CLASH, FEASIBLE, useCommandLine } from './run';

const workspace = useCommandLine();

describe('correct', () => {
  it('leads with the verdict, then the changes and the proof', () => {
    const { status, stdout, stderr } = workspace({ 'a.csv': CLASH }).run('correct a.csv');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^Infeasible: the least change to the right-hand sides is 1\.41\n/);
    expect(stdout).toMatch(/2 +least +3 +2 +-1\n[^]*Proof/);
    expect(stdout).toMatch(/3 +most +1 +2 +\+1\n/);
  });

  it.each([
    ['', Math.SQRT2],
    ['--norm l1', 2],
    ['--norm=linf --method full', 1],
    ['--hard le*', 2],
    ['--weight most=9 --weight *=3 --weight most=4', 4.8],
    ['--margin 0.5 --tolerance 1e-9 --time-limit 60', 3 / Math.SQRT2],
  ])('with "%s" finds %d', (flags, distance) => {
    const result = workspace({ 'a.csv': CLASH }).json(`correct a.csv ${flags}`);
    expect(result.distance).toBeCloseTo(distance, 6);
    expect(result.seconds.read).toBeGreaterThan(0);
  });

  it('takes b and the cones from flags', () => {
    const { json } = workspace({ 'm.txt': '1\n1\n', 'v.txt': '0\n4\n' });
    expect(json('correct m.txt --b v.txt --cones zero:2').distance).toBeCloseTo(Math.sqrt(8), 6);
  });

  it('frees the bounds on request', () => {
    const { json } = workspace({ 'a.lp': 'Minimize\n x\nSubject To\n c: x >= 3\nBounds\n x <= 1\nEnd\n' });
    expect(json('correct a.lp').distance).toBeCloseTo(2, 6);
    expect(json('correct a.lp --relax-bounds').distance).toBeCloseTo(Math.SQRT2, 6);
  });

  it('says which case of Theorem 1 held', () => {
    const { run } = workspace({ 'a.csv': '0,1\n1,0\n1,2\n', 'polar.csv': '0,1\n1,0\n' });
    expect(run('correct a.csv').stdout).toContain('Case 1 of Theorem 1');
    expect(run('correct polar.csv --method reduced').stdout).toContain('Case 2 of Theorem 1');
  });

  it('writes the correction over its input, or gzipped, and leaves no other file', () => {
    const { run, read, folder } = workspace({ 'a.csv': CLASH });
    run('correct a.csv --hard most --out b.csv.gz');
    run('correct a.csv --hard most --out a.csv');
    expect(read('a.csv')).toBe(CLASH.replace('>=,3', '>=,1'));
    expect(String(gunzipSync(readFileSync(join(folder, 'b.csv.gz'))))).toBe(read('a.csv'));
    expect(readdirSync(folder).sort()).toEqual(['a.csv', 'b.csv.gz']);
  });

  it('names hard rows that conflict, exits with 1 and writes nothing', () => {
    const { run, folder } = workspace({ 'a.csv': CLASH });
    const { status, stdout, stderr } = run('correct a.csv --hard * --out b.csv');
    expect(status).toBe(1);
    expect(stdout).toMatch(/Constraints in conflict[^]*least +x ≥ 3/);
    expect(stderr).toContain('b.csv was not written');
    expect(readdirSync(folder)).toEqual(['a.csv']);
  });

  it('exits with 3 and gives the reason when time runs out', () => {
    const { status, stdout } = workspace({ 'a.csv': CLASH }).run('correct a.csv --norm l1 --time-limit 1e-9');
    expect(status).toBe(3);
    expect(stdout).toMatch(/^Undecided: .*time/);
  });

  it('finds the best objective among the least corrections, and can write that one', () => {
    const { run, read } = workspace({ 'a.lp': 'Maximize\n x\nSubject To\n least: x >= 3\n most: x <= 1\nEnd\n' });
    const { stdout } = run('correct a.lp --norm l1 --optimize --slack 0.5 --out-optimum b.lp');
    expect(stdout).toMatch(/maximum of the objective among the least corrections is 4\./);
    expect(Number(/most: x <= (\S+)/.exec(read('b.lp'))[1])).toBeCloseTo(4, 5);
  });

  it('writes a report in which names stay text', () => {
    const { run, read } = workspace({ 'a.csv': CLASH.replace('least', '<img src=x>') });
    expect(run('correct a.csv --report r.html').status).toBe(0);
    expect(read('r.html')).toContain('the least change to the right-hand sides is 1.41');
    expect(read('r.html')).not.toContain('<img');
  });
});

describe('check', () => {
  it('prints located diagnostics and exits with 1', () => {
    const { status, stdout } = workspace({ 'a.csv': CLASH }).run('check a.csv --hard least');
    expect(status).toBe(1);
    expect(stdout).toBe(
      'a.csv:3:1: error: Infeasible: the least change to the right-hand sides is 2\na.csv:3:11: warning: most loosens from 1 to 3 (+2)\n',
    );
  });

  it('checks every file, and exits with the worst code', () => {
    const { run } = workspace({ 'ok.csv': FEASIBLE, 'a.csv': CLASH, 'bad.csv': '' });
    expect(run('check ok.csv')).toMatchObject({ status: 0, stdout: '' });
    expect(run('check a.csv ok.csv').status).toBe(1);
    expect(run('check bad.csv a.csv')).toMatchObject({ status: 2, stdout: expect.stringContaining('Infeasible') });
  });
});

describe('explain', () => {
  const TWO = 'name,x,y,cone,b\nleast,1,0,>=,3\nmost,1,0,<=,1\nidle,1,1,<=,99\nlow,0,1,>=,7\nhigh,0,1,<=,2\n';

  it('lists independent conflicts apart', () => {
    const { run, json } = workspace({ 'a.csv': TWO });
    const names = json('explain a.csv').conflicts.map(({ members }) => members.map(({ name }) => name).sort());
    expect(names.sort()).toEqual([
      ['high', 'low'],
      ['least', 'most'],
    ]);
    expect(run('explain a.csv')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Conflict 2[^]*Irreducible/),
    });
  });

  it('saves the conflict asked for, but never over the model', () => {
    const { run, json, read } = workspace({ 'a.csv': TWO });
    const { conflicts } = json('explain a.csv --conflict 2 --out c.soc.json');
    const saved = JSON.parse(read('c.soc.json'));
    expect(saved.rowNames.sort()).toEqual(conflicts[1].members.map(({ name }) => name).sort());
    expect(run('explain a.csv --out ./a.csv').status).toBe(2);
    expect(read('a.csv')).toBe(TWO);
  });
});

describe('generate, convert and compare', () => {
  it('makes the same system from the same seed, on which the methods agree', () => {
    const { run, json, read } = workspace();
    for (const [seed, name] of [
      [4, 'a'],
      [4, 'b'],
      [5, 'c'],
    ])
      run(`generate --rows 20 --cols 5 --seed ${seed} --out ${name}.csv`);
    expect(read('a.csv')).toBe(read('b.csv'));
    expect(read('a.csv')).not.toBe(read('c.csv'));
    const timings = json('compare a.csv');
    expect(timings.map(({ method }) => method)).toEqual(['direct', 'reduced', 'full']);
    for (const { distance } of timings) expect(distance).toBeCloseTo(timings[0].distance, 6);
    expect(run('compare a.csv --norm l1').stdout).toMatch(/^(Reduced is|No clear difference)[^]*direct +skipped/);
  });

  it('converts the shaped system', () => {
    const { run, read } = workspace({ 'a.csv': CLASH });
    expect(run('convert a.csv b.soc.json --hard most --weight least=2')).toMatchObject({ status: 0, stdout: '' });
    expect(JSON.parse(read('b.soc.json'))).toMatchObject({ b: [3, -1], hard: [1], weights: [2, 1] });
  });
});

describe('saved choices', () => {
  const files = {
    'm/a.csv': CLASH,
    '.conefix.json': '{"version":1,"files":{"m/a.csv":{"norm":"l1","weight":{"*":2}}}}',
  };

  it('are used and announced, yield to flags, and can be ignored', () => {
    const { run, json } = workspace(files);
    expect(run('check m/a.csv').stderr).toContain('Using weight, norm from .conefix.json');
    expect(json('correct m/a.csv').distance).toBeCloseTo(4, 6);
    expect(json('correct m/a.csv --norm linf').distance).toBeCloseTo(2, 6);
    expect(json('correct m/a.csv --no-choices').distance).toBeCloseTo(Math.SQRT2, 6);
  });
});

describe('output', () => {
  const rows = Array.from({ length: 3000 }, (_, i) => `${'name'.repeat(20)}${i},1,=,${i}\n`);
  const long = { 'a.csv': `name,x,cone,b\n${rows.join('')}` };

  it('is whole on a pipe, and capped for people unless all is asked for', () => {
    const { run, json } = workspace(long);
    expect(json('correct a.csv').changes).toHaveLength(3000);
    expect(run('correct a.csv').stdout).toContain('and 2980 more');
    expect(run('correct a.csv --all').stdout.split('\n').length).toBeGreaterThan(3000);
  });

  it('may be cut off by its reader, and the file is still written', async () => {
    const { cli, folder, read } = workspace(long);
    const child = spawn(process.execPath, [cli, 'correct', 'a.csv', '--json', '--out', 'b.csv'], { cwd: folder });
    child.stdout.destroy();
    const [stderr, [code]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    expect([code, stderr.join('')]).toEqual([0, 'Wrote b.csv\n']);
    expect(read('b.csv')).toContain('=,1499.5\n');
  });

  it('makes control characters in names harmless', () => {
    const name = 'a\x1b[2J\n\x9b\u202eb';
    const system = { A: [[0]], b: [1], cones: [{ type: 'nonneg', size: 1 }], rowNames: [name] };
    const { run, json } = workspace({ 'a.soc.json': JSON.stringify(system) });
    for (const line of ['correct', 'check', 'explain', 'correct --json', 'check --hard none']) {
      const { stdout, stderr } = run(`${line} a.soc.json`);
      expect(stdout + stderr).toContain('a\\u001b[2J');
      expect([...'\x1b\x9b\u202e'].filter((character) => (stdout + stderr).includes(character))).toEqual([]);
    }
    expect(json('correct a.soc.json').changes[0].name).toBe(name);
  });
});
