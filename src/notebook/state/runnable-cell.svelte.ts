import type { GenericSchema } from 'valibot';
import { scansOf, type EngineEvent } from '../../engine';
import type { RunOptions, Shufflebook } from '../../host/api';
import type { PythonCells } from '../../host/python/python-cells';
import type { Problem } from '../common/problem';
import type { FormatOf } from '../document/display';
import type { RunningCell } from '../document/notebook-file';
import type { Variables } from '../document/variables';
import { EditableCell } from './editable-cell.svelte';
import { RunLog } from './run-log';
import { Run } from './run.svelte';
import { StoredDocument } from './stored-document';
import type { Workspace } from './workspace.svelte';

export interface CellOutput {
  readonly events: EngineEvent[];
  readonly inputVersions: Record<string, string>;
  /** The upstream fingerprint at the time of the run. */
  readonly context?: string;
}

export type Staleness = 'source' | 'tables' | 'upstream';

/** What a cell gets from its notebook. */
export interface CellEnvironment {
  /** Its source as it was shipped, if it was. */
  readonly shipped: string | undefined;
  /** Changes whenever a cell that it depends on does. */
  readonly fingerprint: string;
  readonly variables: Variables;
  readonly formatOf: FormatOf;
  /** For a chart: whether its rows may be in an order that their author chose. */
  readonly ordered: boolean;
  /** The prefix of its stored documents' keys. */
  readonly key: string;
  /** The notebook's own session of the engine. */
  session(engine: Shufflebook): Shufflebook;
  python(): Promise<PythonCells>;
  /** Whether what it defined is still there. */
  readonly hasRunInSession: boolean;
  /** Readies the views and settings that the cell sees, in that session. */
  enter(engine: Shufflebook, signal?: AbortSignal): Promise<void>;
  /** Makes the cell's result a view, if it has a name. */
  publish(session: Shufflebook): Promise<void>;
  succeeded(): void;
}

/** What all cells that run have in common: an editable definition, and the last good output. */
export abstract class RunnableCell<C extends RunningCell, Output extends CellOutput> extends EditableCell<C> {
  readonly run: Run;
  output = $state.raw<Output>();
  /** Why the last run gave no output. */
  failure = $state.raw<{ kind: 'stopped' } | { kind: 'failed'; problem: Problem; source: string }>();
  /** The source of its last run since the page opened. */
  ranSource?: string;
  /** The notebook sets it as it opens the cell. */
  declare environment: CellEnvironment;
  private stored?: StoredDocument<unknown>;
  private leaving: Promise<void> = Promise.resolve();
  private ranFingerprint = $state<string>();
  private readonly fingerprint = $derived.by(() => this.environment.fingerprint);

  constructor(
    cell: C,
    readonly workspace: Workspace,
  ) {
    super(cell);
    this.run = new Run(workspace.engine);
  }

  abstract execute(): Promise<void>;
  /** Whether the notebook may run it unasked. */
  abstract get automatic(): boolean;
  /** What is stored now, which another tab may have written. */
  protected abstract readOutput(): Promise<Output | undefined>;
  /** `undefined` deletes. */
  protected abstract writeOutput(output: Output | undefined): Promise<void>;
  protected abstract matchesSource(output: Output): boolean;

  get edited(): boolean {
    return this.source !== this.environment.shipped;
  }

  /** Whether its text, as it is, has run: since the page opened, or to give the restored output. */
  get hasRun(): boolean {
    if (this.ranSource !== undefined) return this.ranSource === this.source;
    return this.output !== undefined && this.matchesSource(this.output);
  }

  get problem(): Problem | undefined {
    return this.failure?.kind === 'failed' ? this.failure.problem : undefined;
  }

  /** The error's place, for as long as the text is the one that failed. */
  get errorAt(): Problem['position'] {
    return this.failure?.kind === 'failed' && this.failure.source === this.source
      ? this.problem?.position
      : undefined;
  }

  get staleness(): Staleness | undefined {
    if (!this.output) return undefined;
    if (this.workspace.changedSince(this.output.inputVersions)) return 'tables';
    if (!this.matchesSource(this.output)) return 'source';
    return (this.output.context ?? this.ranFingerprint ?? this.fingerprint) === this.fingerprint
      ? undefined
      : 'upstream';
  }

  async restore(): Promise<void> {
    const output = await this.workspace.guard(this.readOutput());
    // The page is usable before the engine starts, so the user may have run the cell already.
    if (output && !this.output) this.showStored(output);
  }

  /** Drops what its last run left, for when its text is replaced from outside. */
  clear(): void {
    this.run.discard();
    this.output = this.failure = this.ranSource = undefined;
  }

  /** As `clear`, and deletes the stored output too. */
  forget(): void {
    this.clear();
    void this.workspace.save(this.writeOutput(undefined));
  }

  /** Shows the stored output if it matches the source, and the cell's own output is missing or stale. */
  async catchUp(): Promise<void> {
    const output = await this.workspace.guard(this.readOutput());
    const wanted = !this.run.running && (!this.output || this.staleness);
    if (output && wanted && this.matchesSource(output)) this.showStored(output);
  }

  /** Called when the cell is removed. Deletes the stored output, but keeps it in memory for Undo. */
  leave(): void {
    this.run.stop();
    this.leaving = this.workspace.save(this.restore().then(() => this.writeOutput(undefined)));
  }

  /** Stores its output again, after Undo or in a copy of the notebook. */
  rejoin(): Promise<void> {
    return this.workspace.save(this.leaving.then(() => this.output && this.writeOutput(this.output)));
  }

  /** Its one stored document, which moves when the notebook goes on as a copy. */
  protected document<T>(part: string, schema: GenericSchema<unknown, T>): StoredDocument<T> {
    const key = `${this.environment.key}/${part}`;
    if (this.stored?.key !== key) this.stored = new StoredDocument(this.workspace.engine, key, schema);
    return this.stored as StoredDocument<T>;
  }

  private showStored(output: Output): void {
    this.output = output;
    if (!this.run.running) this.run.records = new RunLog().add(output.events).records();
  }

  /** The versions of the tables that the text or its plans name. The plans reveal those behind views. */
  protected inputVersions(source: string, events: readonly EngineEvent[]): Record<string, string> {
    const scanned = events.flatMap(({ kind, record }) => {
      if (kind !== 'query') return [];
      return record.planTree ? scansOf(record.planTree).map(({ name }) => name) : record.plan;
    });
    const words = [source, ...scanned]
      .join(' ')
      .toLowerCase()
      .split(/[^\p{L}\p{N}_]+/u);
    const named = this.workspace.tables.filter((table) => words.includes(table.name));
    return Object.fromEntries(named.map((table) => [table.name, table.version]));
  }

  protected async attempt<T>(
    call: (engine: Shufflebook, options: RunOptions) => Promise<T>,
    toOutput: (value: T, events: EngineEvent[], fingerprint: string) => Output,
  ): Promise<void> {
    const { source, fingerprint } = this;
    this.failure = undefined;
    this.ranSource = source;
    const outcome = await this.run.start(async (engine, options) => {
      await this.environment.enter(engine, options.signal);
      return call(this.environment.session(engine), options).finally(() => this.workspace.refreshTables());
    });
    if (outcome.kind === 'failed') this.failure = { ...outcome, source };
    if (outcome.kind === 'stopped') this.failure = outcome;
    if (outcome.kind !== 'done') return;
    this.ranFingerprint = fingerprint;
    this.output = toOutput(outcome.value, outcome.events, fingerprint);
    const saving = this.rejoin();
    this.environment.succeeded();
    await saving;
  }
}
