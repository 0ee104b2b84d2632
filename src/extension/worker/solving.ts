/** The jobs that solve. */
import { type Diagnostic, diagnose, diagnoseConflicts, diagnoseError } from '../../analysis/diagnostics';
import { inEditorWords } from '../../analysis/editor-words';
import { type Membership, membershipOf } from '../../analysis/hovers';
import { type MoveOutcome, moveOutcome, withOnlyRow } from '../../analysis/move-only';
import {
  conflictSentence,
  type ExplanationView,
  explanationView,
  pack,
  type Packed,
  systemView,
} from '../../analysis/panel';
import { tabulate } from '../../analysis/tabulate';
import { verdictLabel, verdictSentence } from '../../analysis/verdict';
import { InputError } from '../../core/errors';
import type { Progress } from '../../core/options';
import type { Explanation } from '../../core/result';
import { compareMethods, generateSystem, PAPER_TABLE } from '../../correction';
import { correctModel, explainModel } from '../../diagnosis';
import { readModel } from '../../formats';
import { VariableChoiceError } from '../../formats/arrays/choice-error';
import type { Checked, Failed, Proposal } from './protocol';
import { serialize, type Serialized } from './serialized';
import type { Session } from './session';

const PROGRESS_INTERVAL_MS = 100;
const SMALL_ENTRIES = 20_000;
const BENCHMARK_SEED = 1;

export interface Explained {
  readonly status: Explanation['status'];
  readonly diagnostics: readonly Diagnostic[];
  readonly membership: Membership;
  readonly view: Packed<ExplanationView>;
  readonly explanation: Serialized<Explanation>;
}

export async function check(session: Session, { mostListed }: { mostListed: number }): Promise<Checked | Failed> {
  try {
    const started = performance.now();
    const { model, system, options, ...choices } = await session.load();
    const read = (performance.now() - started) / 1000;
    const editable = !model.binary && !model.gzipped;
    if (!editable) session.emit({ system: systemView(system) });
    const result = await correctModel(system, { ...options, onProgress: reporter(session) }, session.memory);
    result.seconds.read = read;
    return {
      kind: 'checked',
      ...choices,
      status: result.status,
      norm: result.norm,
      changeCount: result.changes.length,
      sentence: verdictSentence(system, result),
      label: verdictLabel(result),
      isSmall: system.A.values.length <= SMALL_ENTRIES,
      diagnostics: diagnose(model, system, result, mostListed),
      rows: tabulate(model, system, result),
      result: serialize(result),
      paths: model.paths,
      editable,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return failure(session, error);
  }
}

export async function moveOnly(session: Session, row: number): Promise<MoveOutcome & Proposal> {
  const { system, options } = await session.load();
  const result = await correctModel(withOnlyRow(system, row), { ...options, method: 'auto', optimize: false });
  return { ...moveOutcome(system, row, result), result: serialize(result), onlyRow: row };
}

export async function explain(session: Session): Promise<Explained> {
  const { model, system, options } = await session.load();
  const explanation = await explainModel(system, options);
  return {
    status: explanation.status,
    diagnostics: diagnoseConflicts(model, explanation, (conflict) => conflictSentence(system, conflict)),
    membership: membershipOf(system.b.length, explanation),
    view: pack(explanationView(model, system, explanation)),
    explanation: serialize(explanation),
  };
}

export async function compare(session: Session): Promise<void> {
  const { system, options } = await session.load();
  compareMethods(system, { ...options, optimize: false }, (timing) => session.emit({ timing }));
}

export function paperTable(): typeof PAPER_TABLE {
  return PAPER_TABLE;
}

export function benchmark(session: Session): void {
  PAPER_TABLE.forEach(({ rows, cols }, size) =>
    compareMethods(generateSystem(rows, cols, BENCHMARK_SEED), {}, (timing) => session.emit({ timing, size })),
  );
}

async function failure(session: Session, error: InputError): Promise<Failed> {
  const { path } = session.subject;
  // The choices may be the fault, and the user can only mend what they can see.
  const choices = await session.findChoices().catch(() => undefined);
  // Arrays that were picked wrongly are offered again.
  const question: unknown = choices?.own.aName
    ? await readModel(path, {}, session.host).catch((asked) => asked)
    : undefined;
  const arrays = [error, question].find((fault) => fault instanceof VariableChoiceError)?.variables;
  const diagnostic = { ...diagnoseError(error, path), message: inEditorWords(error.message) };
  return { kind: 'failed', ...choices, diagnostics: [diagnostic], arrays };
}

/** A quick solve reports nothing at all. */
function reporter(session: Session): (progress: Progress) => void {
  let last = performance.now();
  return (progress) => {
    if (performance.now() - last < PROGRESS_INTERVAL_MS) return;
    last = performance.now();
    session.emit({ progress });
  };
}
