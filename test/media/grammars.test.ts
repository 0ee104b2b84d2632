import { existsSync, readFileSync } from 'node:fs';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { describe, expect, it } from 'vitest';

await oniguruma.loadWASM(readFileSync('node_modules/vscode-oniguruma/release/onig.wasm'));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) =>
    JSON.parse(readFileSync(`media/syntaxes/${scope.split('.')[1]}.tmLanguage.json`, 'utf8')),
});

/** The coloured tokens of the last line, as `text:kind`, by the tokenizer that VS Code uses. */
async function colours(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const lines = text.split('\n');
  const { tokens } = lines.reduce((before, line) => grammar.tokenizeLine(line, before?.ruleStack), undefined);
  return tokens
    .filter(({ scopes }) => scopes.length > 1 && !/operator|punctuation/.test(scopes[1]))
    .map(
      ({ startIndex, endIndex, scopes }) =>
        `${lines.at(-1).slice(startIndex, endIndex).trim()}:${scopes[1].split('.')[1]}`,
    )
    .join(' ');
}

describe.each([
  [
    'cbf',
    [
      ['# VAR 3', '# VAR 3:line'],
      ['OBJACOORD', 'OBJACOORD:control'],
      ['L+ 2', 'L+:type 2:numeric'],
      ['0 -2.5e-3', '0:numeric -2.5e-3:numeric'],
    ],
  ],
  [
    'mps',
    [
      ['ROWS\n* N COST', '* N COST:line'],
      ['NAME  RHS 2', 'NAME:control RHS 2:unquoted'],
      ['ROWS\n G  ROW 1', 'G:type ROW 1:name'],
      ['ROWS\n G  A\nRHS', 'RHS:control'],
      ['RHS\n    RHS  R1  -1.5D+02', 'RHS:other -1.5D+02:numeric'],
      ["COLUMNS\n M1 'MARKER' 'INTORG'", "M1:other 'MARKER':quoted 'INTORG':quoted"],
      ['ROWS\nDELAYEDROWS\n L d', 'L:type d:name'],
      ['BOUNDS\n UP BND X2 4', 'UP:type 4:numeric'],
      ['OBJSENSE\n  MAX', 'MAX:language'],
    ],
  ],
  [
    'lp',
    [
      ['subject to \\ end', 'subject to:control \\ end:line'],
      ['Maximize', 'Maximize:control'],
      ['Semi Continuous', 'Semi Continuous:control'],
      [' end: 2e3 x1 + 3flow[1,2] >= -.5', 'end:name 2e3:numeric x1:other 3:numeric flow[1,2]:other .5:numeric'],
      [' [ x^2 ] <= stock', 'x:other 2:numeric stock:other'],
      [' -inf <= inflow', 'inf:language inflow:other'],
      [' end <= 4', 'end:other 4:numeric'],
    ],
  ],
])('%s', (language, cases) => {
  it.each(cases)('colours %j', async (text, expected) => {
    expect(await colours(language, text)).toBe(expected);
  });
});

it('has every file under media that the manifest names', () => {
  const paths = readFileSync('package.json', 'utf8').match(/media\/[\w./-]+/g);
  expect(paths).toContain('media/syntaxes/lp.tmLanguage.json');
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});
