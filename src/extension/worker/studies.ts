/** The jobs that follow from a check: why the model is infeasible, which number is to blame, and how the methods compare. */
import { membershipOf } from '../../analysis/hovers';
import { conflictSentence, explanationView, pack, suspectsView } from '../../analysis/panel';
import { diagnoseScriptConflicts } from '../../analysis/script/diagnostics';
import { locateSuspects } from '../../analysis/suspect-marks';
import type { Explanation, Result } from '../../core/result';
import type { FamilyRepair } from '../../core/suspect';
import { compareMethods, generateSystem, PAPER_TABLE } from '../../correction';
import { compareModel, explainModel } from '../../diagnosis';
import { familyRepairs } from '../../diagnosis/families';
import { findSuspects } from '../../diagnosis/suspects';
import { withSuspectLines } from '../../formats';
import type { Explained, Suspected } from './protocol';
import { deserialize, serialize, type Serialized } from './serialized';
import type { Loaded, Session } from './session';
import { withLastLines } from './statements';

const BENCHMARK_SEED = 1;
/** The first conflict is sent at once. Each sending holds all so far, so later ones are gathered for this long. */
const CONFLICT_INTERVAL_MS = 500;

export async function explain(session: Session): Promise<Explained> {
  const loaded = await session.load();
  let lastSent = -Infinity;
  const onConflict = (soFar: Explanation): void => {
    if (performance.now() - lastSent < CONFLICT_INTERVAL_MS) return;
    session.emit({ explained: explainedOf(loaded, soFar) });
    lastSent = performance.now();
  };
  const explanation = await explainModel(loaded.system, { ...loaded.options, onConflict });
  return explainedOf(loaded, session.withStopReason(explanation));
}

export async function suspects(session: Session, checked: Serialized<Result> | undefined): Promise<Suspected> {
  const { model, system, options, choices } = await session.load();
  const { hard, only } = choices;
  const result = checked && deserialize(checked);
  const found = await findSuspects(system, { ...options, fewest: false, optimize: false, hard, only, result });
  const list = withSuspectLines(model, session.withStopReason(found));
  return {
    list,
    marks: withLastLines(model, locateSuspects(model, list)),
    view: pack(suspectsView(model, system, list)),
  };
}

export async function families(session: Session, checked: Serialized<Result> | undefined): Promise<FamilyRepair[]> {
  const { system, options, choices } = await session.load();
  const { hard, only } = choices;
  const result = checked && deserialize(checked);
  return familyRepairs(system, { ...options, fewest: false, optimize: false, hard, only, result });
}

export async function compare(session: Session): Promise<void> {
  const { system, options } = await session.load();
  compareModel(system, { ...options, optimize: false }, (timing) => session.emit({ timing }));
}

export function paperTable(): typeof PAPER_TABLE {
  return PAPER_TABLE;
}

export function benchmark(session: Session): void {
  PAPER_TABLE.forEach(({ rows, cols }, size) =>
    compareMethods(generateSystem(rows, cols, BENCHMARK_SEED), {}, (timing) => session.emit({ timing, size })),
  );
}

function explainedOf({ model, system }: Loaded, explanation: Explanation): Explained {
  const diagnostics = diagnoseScriptConflicts(model, explanation, (each) => conflictSentence(system, each));
  return {
    status: explanation.status,
    diagnostics: withLastLines(model, diagnostics),
    membership: membershipOf(explanation),
    view: pack(explanationView(model, system, explanation)),
    explanation: serialize(explanation),
  };
}
