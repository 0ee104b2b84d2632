import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { diagnose } from '../../src/analysis/diagnostics';
import { diagnoseScriptConflicts, mergeByStatement } from '../../src/analysis/script/diagnostics';
import { correctModel, explainModel } from '../../src/diagnosis';
import { readModel } from '../../src/formats';

const PATH = resolve('/run/plan.conefix-links.json');
const SCRIPT = resolve('/run/plan.jl');

const MODEL = `min
 x1
st
 need1: x1 >= 30
 need2: x2 >= 30
 need3: x3 >= 0
 peak: x1 + x2 - spare <= 40
bounds
 spare <= 5
end
`;

const NEEDS = { constraints: ['need1', 'need2', 'need3'], indexNames: ['t'], indices: [[1], [2], [3]] };
const LINKS = {
  version: 1,
  model: 'plan.lp',
  solve: { file: 'plan.jl', line: 20 },
  links: [
    { file: 'plan.jl', line: 7, column: 5, length: 12, lastLine: 9, ...NEEDS },
    { file: 'parts/limits.jl', line: 3, constraints: ['peak'] },
    { file: 'plan.jl', line: 2, variables: ['spare'] },
  ],
};

function read(links = LINKS, model = MODEL) {
  const files = { [PATH]: JSON.stringify(links, null, 1), [resolve('/run/plan.lp')]: model };
  return readModel(PATH, {}, { read: async (path) => files[path] });
}

async function conflictMarks(links, text = MODEL) {
  const model = await read(links, text);
  const marks = diagnoseScriptConflicts(model, await explainModel(model.system), () => 'Too much.');
  return Object.fromEntries(marks.map((mark) => [mark.place.line, mark]));
}

const withLinks = (...links) => ({ ...LINKS, links });

describe('a link file', () => {
  it('puts rows and bounds in the program, and what has no link on the solve', async () => {
    const { system, links, rowPlace } = await read();
    const placeOf = (name) => rowPlace([...system.rowNames].indexOf(name));
    expect(placeOf('need2')).toEqual({ file: SCRIPT, line: 7, column: 5, length: 12 });
    expect(links.lastLine(placeOf('need2'))).toBe(9);
    expect(['peak', 'spare.upper', 'x1.lower'].map((name) => placeOf(name).line)).toEqual([3, 2, 20]);
    expect([...system.origins.line.subarray(0, 4)]).toEqual([7, 7, 7, 3]);
    expect(links.files).toEqual([SCRIPT, resolve('/run/parts/limits.jl')]);
  });

  it.each([
    [{ ...LINKS, version: 2 }, /version 2 of the link file is newer than this conefix/],
    [{ ...LINKS, solve: undefined }, /"solve" is missing/],
    [{ ...LINKS, model: 'plan.conefix-links.json' }, /not another link file/],
    [withLinks({ file: 'a', line: 0, constraints: [] }), /"line" must be a whole number, 1 or more/],
    [withLinks({ file: 'a', line: 1 }), /either "constraints" or "variables"/],
    [withLinks({ file: 'a', line: 1, ...NEEDS, indices: [[1]] }), /"indices" must have 3 entries/],
    [withLinks({ file: 'a', line: 1, ...NEEDS, indices: [[1], [2], []] }), /an index must have 1 value/],
  ])('is refused at its fault: %#', async (links, message) => {
    const place = { file: PATH, line: expect.any(Number) };
    await expect(read(links)).rejects.toMatchObject({ message: expect.stringMatching(message), place });
  });

  it('names its model where that is missing', async () => {
    await expect(read({ ...LINKS, model: 'gone.lp' })).rejects.toMatchObject({
      message: expect.stringContaining('gone.lp'),
      place: { file: SCRIPT, line: 20 },
    });
  });
});

describe('the marks of a generated model', () => {
  it('tell the conflict once, and say which instances of each statement it takes', async () => {
    const marks = await conflictMarks(LINKS);
    expect(Object.keys(marks)).toEqual(['2', '3', '7']);
    expect(Object.values(marks).filter(({ severity }) => severity === 'error')).toHaveLength(1);
    expect(marks[7].message).toContain('2 of the 3 constraints made here: t = 1, 2');
    expect(marks[2].message).toBe('In the conflict: spare.upper');
    expect(marks[2].related.map(({ place }) => place.line).sort()).toEqual([2, 3, 7]);
  });

  it('write several indices as tuples, and use names where one statement made several families', async () => {
    const at = { file: 'plan.jl', line: 7 };
    const pairs = { ...NEEDS, indexNames: ['site', 't'], indices: [1, 2, 3].map((t) => ['hull', t]) };
    expect((await conflictMarks(withLinks({ ...at, ...pairs })))[7].message).toContain(
      '(site, t) = (hull, 1), (hull, 2)',
    );
    const both = withLinks({ ...at, ...NEEDS }, { ...at, constraints: ['peak'] });
    expect((await conflictMarks(both))[7].message).toContain('3 of the 4 constraints made here: need1, need2, peak');
  });

  it("do not count a library's rows as the user's", async () => {
    const marks = await conflictMarks(withLinks({ file: 'plan.jl', line: 3, constraints: [], added: ['peak'] }));
    expect(marks[3].message).toContain('rows that the library added here');
  });

  it('put integrality where the variable was made', async () => {
    const links = withLinks({ file: 'plan.jl', line: 2, variables: ['n', 'm'] });
    const marks = await conflictMarks(links, 'min\n m\nst\n half: 2 n = 1\ngeneral\n n m\nend\n');
    expect(marks[2].message).toContain('the integrality of 1 of the 2 variables made here');
  });

  it('fold the changes of one statement into one', async () => {
    const model = await read();
    const all = diagnose(model, model.system, await correctModel(model.system), Infinity);
    const changes = mergeByStatement(model, all).filter(({ code }) => code === 'change');
    expect(changes.map(({ place }) => place.line).sort()).toEqual([3, 7]);
    expect(changes.find(({ place }) => place.line === 7).message).toMatch(
      /2 of the 3 constraints made here: t = 1, 2$/,
    );
  });
});
