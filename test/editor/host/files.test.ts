import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import * as vscode from 'vscode';
import { arraysFile, HOSTILE_CSV, matlabFile, PLAN_CSV, PLAN_LP, PLAN_VERDICT, STEERED_VERDICT } from '../samples.mjs';
import {
  afterThisTest,
  becomesFeasible,
  chooseFix,
  errorIs,
  eventually,
  lensIs,
  open,
  problems,
  readText,
  replace,
  run,
  said,
  tabs,
  type,
  uriOf,
  useWorkspace,
  write,
} from './helpers';

const A_MTX = '%%MatrixMarket matrix array real general\n3 2\n0\n1\n0\n0\n0\n1\n';
const B_MTX = '%%MatrixMarket matrix array real general\n3 1\n7\n1\n1\n';
const distance = (value) => `Infeasible: the least change to b is ${value}`;

describe('saving and exporting', () => {
  useWorkspace();

  it('saves a corrected copy of the unsaved text, in the encoding of the file', async () => {
    const document = await open('plan.soc.csv', Buffer.from(`\ufeff${PLAN_CSV}`, 'utf16le'));
    await type(document, 'spare', 'réserve');
    let suggested;
    replace(vscode.window, 'showSaveDialog', async ({ defaultUri }) => (suggested = defaultUri));
    await run('conefix.saveCorrected');
    assert.equal(suggested.path, uriOf('plan-corrected.soc.csv').path);
    assert.match(readFileSync(suggested.fsPath, 'utf16le'), /^\ufeffname[^]*réserve/);
    await becomesFeasible((await open('plan-corrected.soc.csv')).uri);
  });

  it('exports the result, a table and a report in which names stay text', async () => {
    const { uri } = await open('names.soc.csv', HOSTILE_CSV);
    const [json, csv, html] = ['result.json', 'result.csv', 'report.html'].map(uriOf);
    await run('conefix.exportResult', uri, json);
    await run('conefix.exportResult', uri, csv);
    await run('conefix.exportReport', uri, html);
    assert.ok(Math.abs(JSON.parse(readText(json)).distance - 40 / Math.sqrt(3)) < 1e-6);
    assert.match(readText(csv), /1\+1/);
    assert.doesNotMatch(readText(csv), /(^|,)"?=1\+1/m);
    assert.ok(readText(html).includes('img src=x') && !readText(html).includes('<img'));
  });

  for (const ending of ['soc.csv', 'lp', 'mps']) {
    it(`saves a conflict as a .${ending} model that is infeasible by itself`, async () => {
      const { uri } = await open('plan.lp', PLAN_LP);
      await run('conefix.saveConflict', uri, uriOf(`conflict.${ending}`));
      const conflict = await open(`conflict.${ending}`);
      await errorIs(conflict.uri, PLAN_VERDICT);
      assert.doesNotMatch(conflict.getText(), /spare/);
    });
  }

  it('says why a file cannot be written', async () => {
    const { uri } = await open('plan.lp', PLAN_LP);
    await run('conefix.saveCorrected', uri, uriOf('nowhere/plan.lp'));
    assert.deepEqual(said, ['The file cannot be written: its folder does not exist.']);
  });
});

describe('pairs of files', () => {
  useWorkspace();

  it('marks and edits b when the command is run on A', async () => {
    const b = write('cone.b.mtx', B_MTX);
    const A = await open('cone.A.mtx', A_MTX);
    await run('conefix.check');
    await errorIs(A.uri, distance(7));
    assert.deepEqual(
      problems(b).map(({ message }) => message),
      ['row1 loosens from 7 to 0 (-7)'],
    );
    await run('conefix.apply');
    await becomesFeasible(A.uri);
    assert.equal((await vscode.workspace.openTextDocument(b)).getText(), B_MTX.replace('7', '0'));
    assert.equal(A.isDirty, false);
  });

  it("is one model, under A's name, when b is opened first", async () => {
    const choices = write('.conefix.json', '{ "version": 1 }');
    const A = write('cone.A.mtx', A_MTX);
    const b = await open('cone.b.mtx', B_MTX);
    await run('conefix.check');
    await type(b, '7', '5');
    await errorIs(A, distance(5));
    await chooseFix(b, '5', /^Correct again in l1/);
    assert.deepEqual(JSON.parse(readText(choices)).files, { 'cone.A.mtx': { norm: 'l1' } });
  });

  it('does not apply a correction for a b that has changed on disk', async () => {
    write('cone.b.mtx', B_MTX);
    const A = await open('cone.A.mtx', A_MTX);
    await run('conefix.check');
    const b = write('cone.b.mtx', B_MTX.replace('7\n1\n1', '-25\n1\n1'));
    await run('conefix.apply');
    assert.deepEqual(said, ['cone.A.mtx is feasible: nothing needs to change.']);
    assert.deepEqual([problems(A.uri), problems(b)], [[], []]);
  });

  it('saves both halves, and asks before replacing a b that the dialog did not name', async () => {
    write('cone.b.mtx', B_MTX);
    const { uri } = await open('cone.A.mtx', A_MTX);
    await run('conefix.saveCorrected', uri, uriOf('new.A.mtx'));
    assert.deepEqual([readText(uriOf('new.A.mtx')), readText(uriOf('new.b.mtx'))], [A_MTX, B_MTX.replace('7', '0')]);
    const other = write('other.b.mtx', 'precious');
    await run('conefix.saveCorrected', uri, uriOf('other.A.mtx'));
    assert.match(said.at(-1), /other\.b\.mtx, which exists/);
    assert.equal(readText(other), 'precious');
  });
});

describe('files that are not text on disk', () => {
  useWorkspace();

  it('opens a gzipped model in the read-only view, and corrects it in a copy', async () => {
    const uri = write('plan.lp.gz', gzipSync(PLAN_LP));
    await run('vscode.open', uri);
    await errorIs(uri, PLAN_VERDICT);
    assert.equal((tabs()[0].input as vscode.TabInputCustom).viewType, 'conefix.binaryView');
    replace(vscode.window, 'showSaveDialog', async ({ defaultUri }) => defaultUri);
    await run('conefix.apply');
    const copy = gunzipSync(readFileSync(uriOf('plan-corrected.lp.gz').fsPath));
    await becomesFeasible((await open('copy.lp', copy)).uri);
  });

  it("opens MATLAB's .mat in the read-only view", async () => {
    const uri = write('cone.mat', matlabFile());
    await run('vscode.open', uri);
    await errorIs(uri, distance(1));
    await eventually(() =>
      assert.deepEqual(
        tabs().map(({ input }) => (input as vscode.TabInputCustom).viewType),
        ['conefix.dataView'],
      ),
    );
  });

  it('asks which arrays are A and b, and asks again after a wrong answer', async () => {
    const choices = write('.conefix.json', '{ "version": 1 }');
    const uri = write('data.npz', arraysFile());
    const answers = ['design', 'other', 'design', 'target'];
    replace(vscode.window, 'showQuickPick', async (items) => {
      const answer = answers.shift();
      return items.find(({ label }) => label === answer);
    });
    await run('conefix.correct', uri);
    await errorIs(uri, /other/);
    await run('conefix.correct', uri);
    await errorIs(uri, distance(1));
    assert.deepEqual(JSON.parse(readText(choices)).files['data.npz'], { aName: 'design', bName: 'target' });
  });

  it('reads a document of another file system, and saves a copy there', async () => {
    const files = new Map([['/plan.lp', Buffer.from(PLAN_LP)]]);
    const readFile = ({ path }) => files.get(path) ?? assert.fail(vscode.FileSystemError.FileNotFound());
    const provider = vscode.workspace.registerFileSystemProvider('memory', {
      onDidChangeFile: new vscode.EventEmitter().event,
      watch: () => ({ dispose() {} }),
      stat: (uri) =>
        uri.path === '/'
          ? { type: vscode.FileType.Directory }
          : { type: vscode.FileType.File, mtime: 1, size: readFile(uri).length },
      readFile,
      ...Object.fromEntries(['readDirectory', 'createDirectory', 'delete', 'rename'].map((name) => [name, () => []])),
      writeFile: ({ path }, bytes) => void files.set(path, Buffer.from(bytes)),
    });
    afterThisTest(() => provider.dispose());
    const { document } = await vscode.window.showTextDocument(vscode.Uri.parse('memory:/plan.lp'));
    await run('conefix.check');
    await chooseFix(document, '140', /^Freeze demand/);
    await lensIs(document.uri, new RegExp(STEERED_VERDICT));
    await run('conefix.saveCorrected', document.uri, vscode.Uri.parse('memory:/copy.lp'));
    await eventually(() => assert.match(String(files.get('/copy.lp')), /x <= 80/));
  });
});
