import { FEW_REPEATS, measureOurs, measurePeer } from '../lib/measure.mjs';
import { corpusProblems, manyCones, NO_CORPUS, NO_MATCH } from '../lib/problems.mjs';
import { count, digits, duration, megabytes, outcomeText, table, times } from '../lib/text.mjs';

const NAMES = { scs: 'SCS', 'scs-dense': 'SCS, dense solver', clarabel: 'Clarabel', ecos: 'ECOS', highs: 'HiGHS' };
const LEAST_NONZEROS = 10_000;

/** A peer is stopped after `ceiling` seconds, or at `lag` times the fastest right answer, but not before `floor`. */
const DENSE_LIMIT = { ceiling: 60, lag: 8, floor: 1 };
const SPARSE_LIMIT = { ceiling: 20, lag: 2, floor: 0.3 };

function formsFor(solver, { system, norm }) {
  if (solver === 'highs') return system.cones.some(({ type }) => type.endsWith('soc')) ? [] : ['simplex', 'interior'];
  if (norm === 'l1') return ['sum'];
  const forms = solver === 'ecos' ? ['epigraph'] : ['quadratic', 'epigraph'];
  return system.cones.length === 1 && system.cones[0].type === 'soc' ? ['reduced', ...forms] : forms;
}

async function contest(problem, solvers, { ceiling, lag, floor }, repeats) {
  const ours = await measureOurs(problem, repeats);
  const peers = {};
  let fastest = Infinity;
  for (const solver of solvers) {
    const forms = formsFor(solver, problem);
    if (forms.length === 0) continue;
    const limit = Math.min(ceiling, Math.max(floor, lag * fastest));
    const peer = (peers[solver] = await measurePeer(solver, forms, problem.distance ?? ours.distance, limit));
    if (peer.right) fastest = Math.min(fastest, peer.seconds);
  }
  /** The least of the peers' times over ours, where both sides are right. */
  const ratio = (field, among = solvers) => {
    const theirs = among.flatMap((solver) => (peers[solver]?.right ? peers[solver][field] : []));
    return ours.right && theirs.length > 0 ? Math.min(...theirs) / ours[field] : undefined;
  };
  console.log(`${problem.name}: ${outcomeText(ours)}${ratio('seconds') ? `, ${times(ratio('seconds'))}` : ''}`);
  return { name: problem.name, ours, peers, ratio };
}

function detailRow(label, outcome) {
  const { right, form, method, settled, cold, peakBytes, busy } = outcome;
  if (!right) return [label, '', outcomeText(outcome), '', '', '', ''];
  return [
    label,
    form ?? method,
    outcomeText(outcome),
    duration(settled),
    duration(cold),
    megabytes(peakBytes),
    digits(busy, 2),
  ];
}

export async function dense({ engine, only }) {
  const problems = [
    { name: 'One cone, 1000 x 700', system: engine.generateSystem(1000, 700, 1) },
    { name: '200 cones of 10, 2000 x 300', system: manyCones(engine, 2000, 300) },
  ];
  const defaults = ['scs', 'clarabel', 'ecos'];
  const [parts, entries] = [[], []];
  for (const problem of problems.filter(({ name }) => name.includes(only))) {
    const { name, ours, peers, ratio } = await contest(problem, [...defaults, 'scs-dense'], DENSE_LIMIT);
    if (!ratio('seconds', defaults)) throw new Error(`${name}: conefix and the peers have no right answer in common.`);
    const rows = Object.entries(peers).map(([solver, outcome]) => detailRow(NAMES[solver], outcome));
    const header = [name, 'Form', 'First solve', 'Settled', 'Cold process', 'Peak memory', 'Busy cores'];
    const against = (among) =>
      `${times(ratio('seconds', among))} on the first solve and ${times(ratio('settled', among))} once settled`;
    const summary = `Against the fastest peer the ratio is ${against()}. Against the fastest at its default settings it is ${against(defaults)}.`;
    entries.push(
      { name, ratio: ratio('seconds') },
      { name: `${name}, default settings`, ratio: ratio('seconds', defaults) },
    );
    parts.push(table(header, [detailRow('conefix', ours), ...rows]), summary);
  }
  if (parts.length === 0) return { skipped: NO_MATCH };
  return { text: parts.join('\n\n'), bars: { title: 'Dense, l2', entries } };
}

async function sparse(context, norm, solvers) {
  if (!context.corpus) return { skipped: NO_CORPUS };
  const [results, rows] = [[], []];
  for await (const problem of corpusProblems(context, 'sparse', norm)) {
    const nonzeros = context.engine.countNonzeros(problem.system.A);
    if (nonzeros < LEAST_NONZEROS) continue;
    const result = await contest(problem, solvers, SPARSE_LIMIT, FEW_REPEATS);
    const { name, ours, peers, ratio } = result;
    results.push(result);
    rows.push([
      name,
      count(nonzeros),
      outcomeText(ours),
      ...solvers.map((solver) => (peers[solver] ? outcomeText(peers[solver]) : '')),
      ...['seconds', 'next', 'cold'].map((field) => (ratio(field) ? times(ratio(field)) : '')),
      megabytes(ours.peakBytes),
    ]);
  }
  if (results.length === 0) return { skipped: NO_MATCH };
  const header = [
    'Model',
    'Nonzeros',
    'conefix',
    ...solvers.map((solver) => NAMES[solver]),
    'Ratio',
    'Solves 2 to 4',
    'Cold process',
    'Our peak memory',
  ];
  const entries = results.map(({ name, ratio }) => ({ name, ratio: ratio('seconds') })).filter(({ ratio }) => ratio);
  return {
    text: `${table(header, rows)}\n\n${summarise(results, solvers)}`,
    bars: { title: `Sparse, ${norm}`, entries },
  };
}

function summarise(results, solvers) {
  const ratiosOf = (field, among) => results.flatMap(({ ratio }) => ratio(field, among) ?? []);
  const mean = (ratios) => times(Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length));
  const firsts = ratiosOf('seconds');
  if (firsts.length === 0) return 'No model has a ratio.';
  const unsolved = results.filter(({ ours }) => !ours.right).length;
  const alone = results.length - firsts.length - unsolved;
  const withoutScs = solvers.filter((solver) => solver !== 'scs');
  const means = (among) =>
    `${mean(ratiosOf('seconds', among))} on the first solve and ${mean(ratiosOf('next', among))} on solves 2 to 4`;
  return [
    `Over ${firsts.length} models the geometric mean is ${means()}.`,
    `The lowest ratios are ${times(Math.min(...firsts))} and ${times(Math.min(...ratiosOf('next')))}. Without SCS the means are ${means(withoutScs)}.`,
    alone > 0 && `On ${alone} more, no peer was right in time.`,
    unsolved > 0 && `conefix gave no right answer on ${unsolved}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const l2 = (context) => sparse(context, 'l2', ['clarabel', 'ecos', 'scs']);
export const l1 = (context) => sparse(context, 'l1', ['highs', 'clarabel', 'ecos', 'scs']);
