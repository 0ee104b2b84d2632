import { describe, expect, it } from 'vitest';
import { diagnose, diagnoseConflicts, diagnoseError } from '../../src/analysis/diagnostics';
import { inEditorWords } from '../../src/analysis/editor-words';
import { countOf, formatChange, formatNumber, listOf } from '../../src/analysis/numbers';
import { evidenceSentences, verdictLabel, verdictSentence } from '../../src/analysis/verdict';
import { explainSystem } from '../../src/diagnosis/conflicts';
import { CONE_CSV, longTable, PLAN_LP, PLAN_VERDICT } from '../editor/samples.mjs';
import { corrected, textAt } from './editor-samples';

async function diagnosticsOf(name, text, options = {}, most = undefined) {
  const { model, system, result } = await corrected(name, text, options);
  return diagnose(model, system, result, most);
}

describe('diagnostics', () => {
  it('give one error for the verdict and a warning on each number that moves', async () => {
    const [verdict, ...changes] = await diagnosticsOf('plan.lp', PLAN_LP);
    expect(verdict).toMatchObject({ severity: 'error', message: PLAN_VERDICT });
    expect(changes.map(({ severity, message, place }) => [textAt(PLAN_LP, place), severity, message]).sort()).toEqual([
      ['140', 'warning', 'demand loosens from 140 to 126.67 (-13.3)'],
      ['40', 'warning', 'plant_b loosens from 40 to 53.333 (+13.3)'],
      ['60', 'warning', 'plant_a loosens from 60 to 73.333 (+13.3)'],
    ]);
  });

  it('name a violated cone with its residual', async () => {
    const cones = (await diagnosticsOf('cone.csv', CONE_CSV)).filter(({ code }) => code === 'cone');
    expect(cones).toMatchObject([{ message: expect.stringMatching(/\(soc, 3 rows\).* is 1$/), place: { line: 1 } }]);
  });

  it('say nothing of a feasible model but its notes', async () => {
    const feasible = PLAN_LP.replace('140', '90');
    expect(await diagnosticsOf('plan.lp', feasible)).toEqual([]);
  });

  it('warn where only a relaxation is feasible', async () => {
    const { model, system, result } = await corrected('plan.lp', PLAN_LP.replace('140', '90'));
    const relaxed = { ...result, relaxed: ['integrality', 'SOS conditions'] };
    const message =
      'Relaxation feasible: checked without integrality and SOS conditions, so the whole model may not be';
    expect(diagnose(model, system, relaxed)).toMatchObject([{ code: 'verdict', severity: 'warning', message }]);
    expect(verdictLabel(relaxed)).toBe('Relaxation feasible');
  });

  it('show a limit that is written with a minus sign as looser', async () => {
    const text = 'name,x,cone,b,weight\nrisk,0,soc:r,-9,1\nexposure,1,soc:r,0,hard\nfloor,1,>=,10,hard\n';
    const change = (await diagnosticsOf('risk.csv', text)).find(({ code }) => code === 'change');
    expect(change.message).toBe('risk loosens from 9 to 10 (+1), written as -10');
  });

  it('only count tiny moves in a long list', async () => {
    const rows = [1000, 1, 1, 1].map((gap, i) => ` low${i}: x${i} <= 0\n high${i}: x${i} >= ${gap}\n`);
    const all = await diagnosticsOf('plan.lp', `Minimize\n x0\nSubject To\n${rows.join('')}End\n`, {}, 5);
    expect(all.map(({ code }) => code)).toEqual(['verdict', 'change', 'change', 'more']);
  });

  it('list the largest changes and count the rest', async () => {
    const { model, system, result } = await corrected('long.csv', longTable(40));
    const all = diagnose(model, system, result, 5);
    const rows = all.filter(({ code }) => code === 'change').map(({ row }) => row);
    const unlisted = result.r.filter((step, row) => step !== 0 && !rows.includes(row)).map(Math.abs);
    expect(rows).toHaveLength(5);
    expect(Math.max(...unlisted)).toBeLessThanOrEqual(Math.min(...rows.map((row) => Math.abs(result.r[row]))) + 1e-9);
    expect(all.at(-1)).toMatchObject({ severity: 'info', message: `${unlisted.length} more numbers move, by less` });
  });

  it('mark the hard rows of an uncorrectable model', async () => {
    const [verdict, ...rows] = await diagnosticsOf('plan.lp', PLAN_LP, { hard: ['plant_*', 'demand'] });
    expect(verdict.message).toMatch(/^Infeasible, and no change to the right-hand sides can help/);
    expect(rows.map(({ place }) => textAt(PLAN_LP, place)).sort()).toEqual(['demand', 'plant_a', 'plant_b']);
  });

  it('put a syntax error at its cell', async () => {
    const text = CONE_CSV.replace('1,0,1', '1,oops,1');
    const error = await corrected('cone.csv', text).catch((thrown) => thrown);
    expect(textAt(text, diagnoseError(error, 'cone.csv').place)).toBe('oops');
    expect(diagnoseError(new Error('lost'), 'cone.csv')).toMatchObject({
      message: 'lost',
      place: { file: 'cone.csv' },
    });
  });

  it('show each conflict once, with its members as related places', async () => {
    const text = PLAN_LP.replace('End', ' floor: z >= 6\nEnd');
    const { model, system } = await corrected('plan.lp', text);
    const explanation = explainSystem(system);
    const diagnostics = diagnoseConflicts(model, explanation, () => 'Why.');
    expect(diagnostics.map(({ message }) => message)).toEqual(['Conflict 1 of 2: Why.', 'Conflict 2 of 2: Why.']);
    const members = diagnostics.map(({ related }) => related.map(({ place }) => textAt(text, place)).sort());
    expect(members.sort()).toEqual([
      ['demand', 'plant_a', 'plant_b'],
      ['floor', 'spare'],
    ]);

    const unproven = { ...explanation, conflicts: [{ ...explanation.conflicts[0], irreducible: false }] };
    expect(diagnoseConflicts(model, unproven, () => 'Why.')[0].message).toMatch(/^Conflict: Why\. It was not proven/);
  });
});

describe('the verdict', () => {
  it('says how the distance was measured', async () => {
    const { system, result } = await corrected('plan.lp', PLAN_LP, { norm: 'l1', weight: { 'plant_*': 2 }, margin: 1 });
    expect(verdictSentence(system, result)).toBe(
      'Infeasible with a margin of 1: the least change to the right-hand sides is 43 (l1 norm, weighted)',
    );
    expect(verdictLabel(result)).toBe('Infeasible by 43');
  });

  it.each([
    [{ evidence: 'path', attained: false }, /^Apparently infeasible: .*never reached/, /Only the solver's path/],
    [{ evidence: 'search' }, /^Infeasible: the least/, /no certificate/],
    [{ optimal: false, bounds: { lower: 20, upper: 23.1 } }, /so far is 23.1, and none is below 20$/, /may exist/],
    [{ fewest: { count: 3, atLeast: 3 } }, /moving 3 constraints .* no fewer will do$/, /No fewer/],
    [{ fewest: { count: 3, atLeast: 2 } }, /at least 2 must move$/, /At least 2 constraints/],
    [{ edge: true }, /^Infeasible at the edge of the tolerance: /, /no smaller change/],
    [{ exact: true }, /^Infeasible: /, /exact arithmetic/],
    [{ relaxed: ['integrality'] }, /23.1 \(without integrality\)$/, /may need a larger change/],
  ])('claims no more than is known of %j', async (fields, sentence, evidence) => {
    const { system, result } = await corrected('plan.lp', PLAN_LP);
    expect(verdictSentence(system, { ...result, ...fields })).toMatch(sentence);
    expect(evidenceSentences({ ...result, ...fields }).join(' ')).toMatch(evidence);
  });

  it('gives the bounds and the reason when undecided', () => {
    const result = { status: 'undecided', changes: [], reason: 'time ran out', bounds: { lower: 1.5, upper: null } };
    expect(verdictSentence({ cones: [] }, result)).toBe(
      'Undecided: time ran out; the least change to the right-hand sides is at least 1.5',
    );
  });
});

describe('words and numbers', () => {
  it.each([
    [4.18345, '4.18'],
    [51229.39, '51229'],
    [999.96, '1000'],
    [-0.000123456, '-0.000123'],
    [1.2345e-7, '1.23e-7'],
    [3e12, '3e12'],
    [-0, '0'],
  ])('writes %d as %s', (value, text) => expect(formatNumber(value)).toBe(text));

  it('shows a small step in a large number', () => {
    expect(formatChange(1e6, 1e6 + 0.002)).toEqual({ from: '1000000', to: '1000000.002', by: '+0.002' });
  });

  it('shows a typed number whole, and shortens a computed one', () => {
    expect([formatChange(1234.567, 0).from, formatChange(1 / 3, 0).from]).toEqual(['1234.567', '0.33333']);
  });

  it('counts and lists', () => {
    expect([countOf(1, 'row'), countOf(1234567, 'row')]).toEqual(['1 row', '1,234,567 rows']);
    expect([listOf(['a']), listOf([...'abc']), listOf([...'abcdef'])]).toEqual([
      'a',
      'a, b and c',
      'a, b, c and 3 more',
    ]);
  });

  it('speaks of choices, not of flags', () => {
    expect(inEditorWords('name it with --b')).toBe('name it with the choice "b" (see "conefix: Open Choices File")');
    expect(inEditorWords('say so with --column')).toMatch(/^say so with the choice "columns"/);
    expect(inEditorWords('"--5" is not a number')).toBe('"--5" is not a number');
  });
});
