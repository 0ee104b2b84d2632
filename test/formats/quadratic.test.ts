import { describe, expect, it } from 'vitest';
import { Random } from '../../src/core/random';
import { slackAt } from '../../src/core/system';
import { read as readLp } from '../../src/formats/lp';
import { harness } from './model-text';

const { read, rows, refusal, rewritten } = harness(readLp, 'model.lp');

const model = (row, bounds = '') => `Subject To\n q: ${row}\nBounds\n x free\n y free\n ${bounds}\nEnd`;
const signed = (value) => `${value < 0 ? '-' : '+'} ${Math.abs(value)}`;

/** The room that the first row, a convex one, has at the point. */
function roomAt(system, point) {
  const [{ size }] = system.cones;
  const v = slackAt(system, [...system.variableNames].map(point)).subarray(0, size);
  const tail = v.subarray(2).reduce((sum, entry) => sum + entry ** 2, 0);
  return v[0] - tail / (2 * v[1]);
}

describe('convex quadratic rows', () => {
  it.each([
    ['[ x^2 + 2 x * y + y^2 ] <= 4', 'q: rsoc(4, 8!, 4x 4y!)'],
    ['y + 1 - [ 9 x^2 ] >= -3', 'q: rsoc(y 4, 8!, 12x!)'],
    ['[ x^2 ] - y <= 0', 'q: rsoc(y, 0.5!, x!)'],
    ['[ x^2 ] <= 1e6', 'q: rsoc(1000000, 524288!, 1024x!)'],
    ['x + [ x * y - y * x ] = 2', 'q: x = 2'],
  ])('reads %s', (row, expected) => expect(rows(model(row))[0]).toBe(expected));

  it('moves only the limit, with the sign of the file', () => {
    const { origins } = read(model('1 - [ x^2 ] >= 3')).system;
    expect([origins.stated[0], origins.sign[0]]).toEqual([3, 1]);
  });

  it('finds the rank of a singular, badly scaled matrix written with 13 digits', () => {
    const random = new Random(3);
    for (let run = 0; run < 40; run++) {
      const size = 2 + random.below(30);
      const rank = 1 + random.below(size);
      const scales = Array.from({ length: size }, () => 10 ** (random.below(9) - 4));
      const factor = Array.from({ length: rank }, () => scales.map((scale) => scale * random.normal()));
      const entry = (i, j) => Number(factor.reduce((sum, row) => sum + row[i] * row[j], 0).toPrecision(13));
      const terms = scales.flatMap((_, i) => scales.map((_, j) => `${signed(entry(i, j))} v${i} * v${j}`));
      const { system } = read(model(`[ ${terms.join(' ')} ] <= 1`));
      expect(system.cones[0].size).toBe(rank + 2);
      const point = scales.map((scale) => random.normal() / scale);
      const value = factor.reduce((sum, row) => sum + row.reduce((dot, f, j) => dot + f * point[j], 0) ** 2, 0);
      expect(roomAt(system, (name) => point[name.slice(1)] ?? 0)).toBeCloseTo(1 - value, 6);
    }
  });

  it('factors a dense core together with what hangs on it', () => {
    const random = new Random(5);
    const size = 140;
    const names = Array.from({ length: 2 * size + 20 }, (_, i) => `v${i}`);
    const pairs = [0, size].flatMap((from) =>
      Array.from({ length: size }, (_, i) => Array.from({ length: i }, (_, j) => [from + i, from + j])).flat(),
    );
    for (let i = 2 * size; i < names.length; i++) pairs.push([i, i - 1], [i, random.below(size)]);
    const terms = [...pairs.map(([i, j]) => [i, j, random.normal()]), ...names.map((_, i) => [i, i, size])];
    const { system } = read(
      model(`[ ${terms.map(([i, j, value]) => `${signed(value)} v${i} * v${j}`).join(' ')} ] <= 1`),
    );
    const point = names.map(() => random.normal());
    const value = terms.reduce((sum, [i, j, factor]) => sum + factor * point[i] * point[j], 0);
    expect(roomAt(system, (name) => point[name.slice(1)] ?? 0)).toBeCloseTo(1 - value, 6);
  });

  it('refuses a core that is past the limit before it factors anything', () => {
    const size = 4200;
    const terms = Array.from({ length: size }, (_, i) =>
      Array.from({ length: 65 }, (_, k) => `+ v${i} * v${(i + k + 1) % size}`).join(' '),
    );
    expect(refusal(model(`[ ${terms.join(' ')} ] <= 1`))).toMatch(/^2 \[q\] .*than the limit of 4000/);
  });

  it('keeps the factor of a long chain and of a star sparse', () => {
    const size = 6000;
    for (const partner of [(i) => i + 1, () => size]) {
      const terms = Array.from({ length: size }, (_, i) => `+ v${i}^2 - 2 v${i} * v${partner(i)} + v${partner(i)}^2`);
      const { system } = read(model(`[ ${terms.join(' ')} ] <= 1`));
      expect(system.cones[0].size).toBe(size + 2);
      expect(system.A.rowStart[size + 2]).toBe(2 * size);
      expect(roomAt(system, () => 5)).toBeCloseTo(1, 8);
    }
  });
});

describe('rows that spell a cone', () => {
  it.each([
    ['[ x^2 + y^2 - t^2 ] <= 0', '', 'q: soc(t!, x!, y!)'],
    ['[ 4 t^2 - x^2 ] >= 0', '-inf <= t <= 0', 'q: soc(-2t!, x!)'],
    ['[ x^2 - 2 s * t ] <= 0', '', 'q: rsoc(s!, t!, x!)'],
    ['[ x^2 - 2 s * y ] <= 0', 's >= 1', 'q: rsoc(s!, y!, x!)'],
    ['[ 2 s * t ] >= 9', '', 'q: rsoc(s!, t!, 3!)'],
    ['-2 x - 4 t + [ x^2 - t^2 ] <= 3', 't >= -2', 'q: soc(t 2!, x -1!)'],
    ['-2 s + [ x^2 - 2 s * t ] <= 0', '', 'q: rsoc(s!, t 1!, x!)'],
    ['[ x^2 - s^2 - 2 s * t - t^2 ] <= 0', '', 'q: soc(s t!, x!)'],
    ['[ x^2 - 2 x * t - 3 t^2 ] <= 0', '', 'q: soc(2t!, x -t!)'],
    ['[ x^2 - y^2 ] <= 0\n sign: 2 y >= 1', '', 'q: soc(y!, x!)'],
  ])('reads %s', (row, bounds, expected) => expect(rows(model(row, bounds))[0]).toBe(expected));

  it('allows for a constant that was rounded', () => {
    const text = model('-0.666666666667 x + [ x^2 - t^2 ] <= -0.111111111111');
    expect(read(text).system.cones[0]).toEqual({ type: 'soc', size: 2, name: 'q' });
  });

  it('keeps the sign that the cone depends on when writing back', () => {
    const text = model('[ x^2 - t^2 ] <= 0', 't >= 5');
    expect(rewritten(text, { 't.lower': -1e-9 })).toBe(text.replace('5', '0'));
    const { rowNames, bounds } = read(model('[ x^2 - 2 s * y ] <= 0', 's >= 1\n x <= 3')).system;
    expect([...rowNames].filter((_, row) => bounds[row])).toEqual(['x.upper']);
  });
});

describe('nonconvex rows', () => {
  it.each([
    ['[ x^2 ] = 1', /quadratic equality/],
    ['1 <= [ x^2 ] <= 2', /two limits/],
    ['[ s^2 + t^2 ] >= 1', /not negative semidefinite/],
    ['[ s * t ] <= 1', /not positive semidefinite/],
    ['[ x^2 - t^2 ] <= 1', /spells no second-order cone/],
    ['y + [ x^2 - t^2 ] <= 0', /spells no second-order cone/],
    ['[ 1e8 x^2 - 1e-8 y^2 ] <= 1', /not positive semidefinite/],
    ['[ x^2 + 2.00001 x * y + y^2 ] <= 1', /not positive semidefinite/],
    ['[ x^2 - y^2 ] <= 0', /sign of "y"/],
    ['[ x^2 - t * y ] <= 0', /sign of "t" and "y"/],
    ['2 t + [ x^2 - t^2 ] <= 1', /sign of "t"/],
  ])('refuses %s by name', (row, cause) => {
    expect(refusal(model(row))).toMatch(/^2 \[q\] the row "q" is nonconvex/);
    expect(refusal(model(row))).toMatch(cause);
  });
});
