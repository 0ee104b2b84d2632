import { diagnoseError } from '../../analysis/diagnostics';
import type { SystemView } from '../../analysis/panel';
import type { Task } from '../../analysis/panel/messages';
import type { Way } from '../../analysis/panel/way';
import type { Progress } from '../../core/options';
import type { Status, Timing } from '../../core/result';
import type { FamilyRepair } from '../../core/suspect';
import { Cancelled, Superseded } from '../interruptions';
import type { JobInput, JobName, JobOutput } from '../worker/jobs';
import type { PooledJob, SolverPool } from '../worker/pool';
import type {
  Checked,
  ChoicesInForce,
  Correction,
  Explained,
  Failed,
  JobEvent,
  Subject,
  Suspected,
  Viewed,
} from '../worker/protocol';
import { StudyQueue } from './study-queue';
import { type Running, Tasks } from './tasks';

export interface RevisionSetup {
  readonly pool: SolverPool;
  readonly subject: Subject;
  readonly mostListed: number;
  /** How long a search that nobody asked for may take. */
  readonly unaskedSeconds: number;
  readonly studiesUnasked: boolean;
  readonly inherited?: Legacy;
  readonly read: PooledJob['read'];
  fileBytes(): Promise<number>;
  /** Whether the work may stand in line behind that of other models. */
  canWait(): boolean;
  onChange(): void;
  onProgress(): void;
}

/** What a revision leaves to the next. The findings still hold where that has the same system, as after a change of norm. */
export interface Legacy {
  readonly systemKey?: string;
  readonly explained?: Explained;
  readonly suspects?: Suspected;
  readonly chosen?: Way;
}

export type Study = Exclude<Task, 'correct' | 'benchmark'>;
export type Move = JobOutput<'moveOnly'>;
type JobOptions = Partial<Pick<PooledJob, 'signal' | 'stop' | 'onEvent' | 'canWait'>>;

const BRIEF_JOBS: readonly JobName[] = ['viewOfResult', 'matchPattern', 'documentEdits', 'choicesFile'];
const FAMILY = 'family ';

let revisions = 0;

/**
 * One state of a model's text and choices, with all that has been worked out from it. Any change ends the revision
 * and all its work, and the next one starts empty: that is why nothing stale can show.
 */
export class Revision {
  readonly id = ++revisions;
  outcome: Checked | Failed | undefined;
  /** Why there is no outcome, where none is coming. */
  held: { reason: 'cancelled' | 'disabled' } | { reason: 'large'; bytes: number } | undefined;

  /** The files of the program that generated the model, if one did. */
  sources: readonly string[] = [];

  // What is known while the check is under way.
  found: ChoicesInForce | undefined;
  /** The shapes of a binary or gzipped model. */
  system: SystemView | undefined;
  progress: Progress | undefined;
  isSearching = false;
  relaxation: { readonly status: Status } | undefined;
  /** The best correction that the search has found so far. */
  interim: Viewed<Checked> | undefined;

  // What the studies have found, or found so far.
  explained: Explained | undefined;
  suspects: Suspected | undefined;
  fewest: Viewed<Correction> | undefined;
  families: readonly FamilyRepair[] | undefined;
  timings: readonly Timing[] = [];
  /** The way to fix the model that the user has picked, if they have. */
  chosen: Way | undefined;

  private readonly ending = new AbortController();
  private readonly tasks = new Tasks<Task | `${typeof FAMILY}${string}`>(() => this.setup.onChange());
  private readonly unasked = new StudyQueue<Study>((study) => this.perform(study, false));
  private readonly completed = new Set<Study>();
  private readonly familyCorrections = new Map<string, Viewed<Correction>>();
  private readonly moves = new Map<number, Move>();
  private systemKey: string | undefined;
  private fileBytes: Promise<number> | undefined;

  constructor(private readonly setup: RevisionSetup) {
    this.chosen = setup.inherited?.chosen;
  }

  get checked(): Checked | undefined {
    return this.outcome?.kind === 'checked' ? this.outcome : undefined;
  }

  get running(): Task[] {
    return [...this.tasks.names.filter((name): name is Task => !name.startsWith(FAMILY)), ...this.unasked.waiting];
  }

  /** Aborted when the revision ends. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  /** The way that hints and squiggles follow. Until the user picks one, a likely slip that repairs the model leads. */
  get selected(): Way {
    const { suspects = [], partial } = this.suspects?.list ?? {};
    return this.chosen ?? (suspects.at(0)?.likely && !partial ? { kind: 'suspect', index: 0 } : { kind: 'least' });
  }

  /** The correction of the selected family, once it is known. */
  get family(): (Viewed<Correction> & { pattern: string }) | undefined {
    const { selected } = this;
    const correction = selected.kind === 'family' && this.familyCorrections.get(selected.pattern);
    return correction ? { ...correction, pattern: selected.pattern } : undefined;
  }

  get legacy(): Legacy {
    const chosen = this.chosen?.kind === 'least' ? this.chosen : undefined;
    if (this.systemKey === undefined) return { ...this.setup.inherited, chosen };
    const explained = this.completed.has('explain') ? this.explained : undefined;
    const suspects = this.completed.has('suspects') ? this.suspects : undefined;
    return { systemKey: this.systemKey, explained, suspects, chosen };
  }

  /** Like every method that waits, it rejects with `Superseded` or `Cancelled` when its answer is no longer wanted. */
  async run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    options: JobOptions = {},
  ): Promise<JobOutput<Name>> {
    const { pool, subject, read } = this.setup;
    const signal = options.signal ? AbortSignal.any([this.signal, options.signal]) : this.signal;
    const fileBytes = await (this.fileBytes ??= this.setup.fileBytes());
    const onEvent = (event: JobEvent): void => {
      if (signal.aborted) return;
      if ('systemKey' in event && this.systemKey === undefined) {
        this.sources = event.sources;
        this.inherit(event.systemKey);
      }
      options.onEvent?.(event);
    };
    const isBrief = BRIEF_JOBS.includes(name);
    const output = await pool.run({ ...options, name, input, subject, read, signal, fileBytes, isBrief, onEvent });
    signal.throwIfAborted();
    return output as JobOutput<Name>;
  }

  async check(isAsked = true): Promise<void> {
    if (this.outcome) return;
    this.held = undefined;
    await this.tasks.perform('correct', isAsked, (running) => this.correct(running));
  }

  /** For a study that the user asked for. One that is complete is not done again, but for the timings. */
  async start(study: Study): Promise<void> {
    this.unasked.strike(study);
    if (study === 'compare' || !this.completed.has(study)) await this.perform(study, true);
  }

  /** Spends a little time on a conflict before a correction that will take long. The check reports any fault. */
  async explainBriefly(): Promise<void> {
    this.unasked.strike('explain');
    if (!this.explained) await this.perform('explain', false).catch(() => undefined);
  }

  /** Starts what a panel shows without being asked. A conflict is often quick to find even where the correction is not. */
  studyForPanel(): void {
    this.unasked.add(
      this.worthwhile(this.checked?.isQuick ? ['explain', 'suspects', 'fewest', 'families'] : ['explain']),
    );
  }

  /** The methods are timed last, so that no other study competes with them for the processor. */
  compareAfterStudies(): void {
    this.studyForPanel();
    this.unasked.add(['compare']);
  }

  /** Resolves once the way's changes are known. */
  async select(way: Way): Promise<void> {
    this.chosen = way;
    this.setup.onChange();
    if (way.kind === 'family') await this.solveFamily(way.pattern);
    else if (way.kind === 'fewest' && !this.fewest) await this.start('fewest');
  }

  /** What is known of a way now. A suspect is no correction. */
  correctionFor(way: Way): Correction | undefined {
    switch (way.kind) {
      case 'least':
        return this.checked;
      case 'fewest':
        return this.fewest;
      case 'family':
        return this.familyCorrections.get(way.pattern);
      case 'suspect':
        return undefined;
    }
  }

  /** Works the way out if need be. A search that has shown an answer is stopped, since that is the one that is meant. */
  async settle(way: Way): Promise<void> {
    if (way.kind === 'least' && this.interim) await this.stop('correct');
    else if (way.kind === 'fewest') await (this.fewest ? this.stop('fewest') : this.start('fewest'));
    else if (way.kind === 'family') await this.solveFamily(way.pattern);
  }

  /** Resolves once the study is neither under way nor waiting to start. */
  async ended(study: Study): Promise<void> {
    while (this.running.includes(study)) {
      await this.tasks.nextEnd();
      this.signal.throwIfAborted();
    }
  }

  knownMove(row: number): Move | undefined {
    return this.moves.get(row);
  }

  async moveOnly(row: number, signal: AbortSignal): Promise<Move> {
    const move = this.moves.get(row) ?? (await this.run('moveOnly', row, { signal }));
    this.moves.set(row, move);
    return move;
  }

  /** For a fault of the worker's, which takes the place of the result. */
  fail(error: unknown): void {
    this.outcome = { kind: 'failed', diagnostics: [diagnoseError(error, this.setup.subject.path)] };
    this.setup.onChange();
  }

  hold(held: Revision['held']): void {
    this.held = held;
    this.setup.onChange();
  }

  /** Ends a search, and keeps the best that it has found. Whoever started it hears of a failure. */
  async stop(task: Task): Promise<void> {
    await this.tasks.stop(task).catch(() => undefined);
  }

  cancel(task: Task): void {
    if (task !== 'correct' && task !== 'benchmark') this.unasked.strike(task);
    if (this.tasks.cancel(task)) return;
    if (task === 'correct' && !this.outcome) this.held = { reason: 'cancelled' };
    this.setup.onChange();
  }

  cancelAll(): void {
    this.unasked.clear();
    this.cancel('correct');
    for (const name of this.tasks.names) this.tasks.cancel(name);
  }

  end(reason: Superseded | Cancelled): void {
    this.unasked.clear();
    this.ending.abort(reason);
  }

  private async correct(running: Running): Promise<void> {
    const { mostListed, unaskedSeconds, studiesUnasked, canWait, onChange, onProgress } = this.setup;
    const { signal, stop } = running;
    const onEvent = (event: JobEvent): void => {
      if ('progress' in event) this.progress = event.progress;
      if ('found' in event) this.found = event.found;
      if ('system' in event) this.system = event.system;
      if ('relaxation' in event) this.relaxation = event.relaxation;
      if ('interim' in event) this.interim = event.interim as Viewed<Checked>;
      if ('searching' in event) {
        this.isSearching = true;
        running.limitUnasked(unaskedSeconds);
      }
      // The code lens follows a search, but not each iteration of a solve.
      if (this.isSearching && !('progress' in event)) onChange();
      onProgress();
    };
    try {
      this.outcome = await this.run('check', { mostListed }, { signal, stop, onEvent, canWait });
    } catch (error) {
      if (error instanceof Superseded) throw error;
      if (!(error instanceof Cancelled)) return this.fail(error);
      // A search that does not answer Stop in time is cancelled, and what it last sent stands.
      if (this.interim && !this.signal.aborted) this.outcome = this.interim;
      else {
        this.held = { reason: 'cancelled' };
        throw error;
      }
    } finally {
      this.isSearching = false;
      this.progress = this.relaxation = this.interim = undefined;
    }
    if (studiesUnasked && this.checked?.isQuick && !signal.aborted)
      this.unasked.add(this.worthwhile(['explain', 'suspects']));
  }

  /** One cone is its own conflict, and hard rows that conflict leave no correction to choose among. */
  private worthwhile(studies: readonly Study[]): readonly Study[] {
    const { status, isPaperCase } = this.checked ?? {};
    if (status === 'uncorrectable') return studies.filter((study) => study === 'explain' || study === 'suspects');
    return status === 'infeasible' && !isPaperCase ? studies : [];
  }

  private perform(study: Study, isAsked: boolean): Promise<void> {
    return this.tasks.perform(study, isAsked, async (running) => {
      const { signal, stop } = running;
      const canWait = (): boolean => !running.isAsked && this.setup.canWait();
      const onEvent = (event: JobEvent): void => {
        if ('systemKey' in event && study !== 'compare') return running.limitUnasked(this.setup.unaskedSeconds);
        if ('explained' in event) this.explained = event.explained;
        else if ('interim' in event) this.fewest = event.interim;
        else if ('timing' in event) this.timings = [...this.timings, event.timing];
        else return;
        this.setup.onChange();
      };
      const isDecided = await this.study(study, { signal, stop, canWait, onEvent });
      if (isDecided && stop.cause === undefined) this.completed.add(study);
    });
  }

  /** Returns whether the study came to a verdict. */
  private async study(study: Study, options: JobOptions): Promise<boolean> {
    const { mostListed } = this.setup;
    switch (study) {
      case 'explain':
        this.explained = await this.run('explain', undefined, options);
        return this.explained.status !== 'undecided';
      case 'suspects':
        this.suspects = await this.run('suspects', this.checked?.result, options);
        return this.suspects.list.status !== 'undecided';
      case 'fewest':
        this.fewest = await this.run('fewest', { mostListed }, options);
        return this.fewest.status !== 'undecided';
      case 'families':
        this.families = await this.run('families', this.checked?.result, options);
        return true;
      case 'compare':
        this.timings = [];
        await this.run('compare', undefined, options);
        return true;
    }
  }

  private async solveFamily(pattern: string): Promise<void> {
    if (this.familyCorrections.has(pattern)) return;
    await this.tasks.perform(`${FAMILY}${pattern}`, true, async ({ signal, stop }) => {
      const input = { pattern, mostListed: this.setup.mostListed };
      this.familyCorrections.set(pattern, await this.run('family', input, { signal, stop }));
    });
  }

  private inherit(systemKey: string): void {
    this.systemKey = systemKey;
    const { inherited } = this.setup;
    if (inherited?.systemKey !== systemKey) return;
    [this.explained, this.suspects] = [inherited.explained, inherited.suspects];
    for (const study of [this.explained && 'explain', this.suspects && 'suspects'] as const) {
      if (!study) continue;
      this.unasked.strike(study);
      this.completed.add(study);
    }
    this.setup.onChange();
  }
}
