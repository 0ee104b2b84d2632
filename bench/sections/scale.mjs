import { measureOurs } from '../lib/measure.mjs';
import { corpusProblems, grid, NO_CORPUS, NO_MATCH } from '../lib/problems.mjs';
import { count, digits, megabytes, outcomeText, table } from '../lib/text.mjs';

const NO_REPEATS = { least: 0, most: 0, seconds: 0, longest: 0 };

export async function large(context) {
  const { engine, corpus, only } = context;
  const rows = [];
  const add = async (problem) => {
    const { A } = problem.system;
    const outcome = await measureOurs(problem, NO_REPEATS);
    const size = [`${count(A.rows)} x ${count(A.cols)}`, count(engine.countNonzeros(A))];
    rows.push([problem.name, ...size, outcome.status ?? '', outcomeText(outcome), megabytes(outcome.peakBytes)]);
  };
  const name = 'One cone, dense';
  if (name.includes(only)) await add({ name, system: engine.generateSystem(10_000, 2000, 1) });
  if (corpus) for await (const problem of corpusProblems(context, 'scale', 'l2')) await add(problem);
  else console.log(`The sparse part is skipped: ${NO_CORPUS}.`);
  if (rows.length === 0) return { skipped: NO_MATCH };
  const header = ['Model', 'Size', 'Nonzeros', 'Verdict', 'Time', 'Peak memory'];
  return { text: table(header, rows) };
}

export async function growth({ engine, only }) {
  const results = [];
  for (const size of ['1e4', '1e5', '1e6'].filter((name) => name.includes(only))) {
    const system = grid(engine, Number(size));
    const outcome = await measureOurs({ system }, NO_REPEATS);
    if (!outcome.right) throw new Error(`The grid of ${size} nonzeros was not solved: ${outcomeText(outcome)}.`);
    results.push({ ...outcome, nonzeros: system.A.values.length });
  }
  if (results.length === 0) return { skipped: NO_MATCH };
  const rows = results.map((result) => [
    count(result.nonzeros),
    count(result.largestFactor.nonzeros),
    digits(result.largestFactor.flops / 1e6),
    result.iterations,
    outcomeText(result),
    megabytes(result.peakBytes),
  ]);
  const header = ['Nonzeros of A', 'Nonzeros of the factor', 'MFLOP per factor', 'Iterations', 'Time', 'Peak memory'];
  return { text: table(header, rows) };
}
