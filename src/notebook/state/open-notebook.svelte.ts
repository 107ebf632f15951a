import { t } from '#messages';
import type { Shufflebook } from '../../host/api';
import { boundAbove, upstreamFingerprint, upstreamOf, writesTables } from '../document/dependencies';
import { formatsAt, orderedAt } from '../document/display';
import { identityOf, parseNotebook, serializeNotebook, type Cell } from '../document/notebook-file';
import { Scope } from '../document/scope';
import { settingStatements } from '../document/sql-text';
import { CellList } from './cell-list.svelte';
import { isRunnable, stateOf, type CellState, type Runnable } from './cell-state';
import type { DataLoader } from './data-loader.svelte';
import { ACTIONS } from './input-tables';
import { NotebookSession } from './notebook-session';
import { RunQueue } from './run-queue.svelte';
import type { CellEnvironment } from './runnable-cell.svelte';
import type { Workspace } from './workspace.svelte';

export type { CellState, Runnable };

export interface OpenOptions {
  readonly trusted?: boolean;
  /** The text that it was shipped with. Code that is unchanged from it may run automatically. */
  readonly shipped?: string;
  /** Its cells make their own data, so it needs no stored log, and new data does not outdate it. */
  readonly ownData?: boolean;
}

/** A notebook on the page: its cells, its session of the engine, and when the cells run automatically. */
export class OpenNotebook extends CellList {
  name = $state('');
  /** No cell runs automatically until the notebook is trusted. */
  trusted = $state(true);
  /** Set while only this cell is on show. The cells below it, and other comparisons, then need not run. */
  soleCell?: string;
  session = $state.raw(new NotebookSession());
  readonly queue = new RunQueue(() => (this.loader.run.running ? [] : this.needed));
  private readonly shipped: readonly Cell[];
  private readonly ownData: boolean;
  private restored?: Promise<unknown>;
  /** The cells that changed before the outputs were restored. Absent from then on. */
  private changedEarly?: CellState[] = [];
  private outdated = false;
  /** The request to run every cell, until it is done or stopped. */
  private request = $state.raw<object>();

  constructor(
    name: string,
    text: string,
    readonly workspace: Workspace,
    readonly loader: DataLoader,
    { trusted = true, shipped, ownData = false }: OpenOptions = {},
  ) {
    super();
    this.name = name;
    this.trusted = trusted;
    this.ownData = ownData;
    this.shipped = shipped === undefined ? [] : parseNotebook(shipped, this.workspace.analysisNames).cells;
    this.startFrom(parseNotebook(text, this.workspace.analysisNames).cells);
  }

  /** The notebook's file, with the user's edits and the knobs' positions. */
  get text(): string {
    return serializeNotebook({ cells: this.definitions });
  }

  get runningAll(): boolean {
    return this.request !== undefined;
  }

  /** The content as it was opened, which is as far as Undo goes. */
  startFrom(cells: readonly Cell[]): void {
    for (const cell of this.replaceAll(cells).filter(isRunnable)) {
      // It was told to run before its saved text arrived.
      if (cell.ranSource !== undefined && !cell.hasRun) cell.clear();
    }
    this.restored = undefined;
  }

  /** Replaces the content, as a step that can be undone. No cell goes on showing the result of another text. */
  load(text: string, label: string): void {
    for (const cell of this.replaceAll(parseNotebook(text, this.workspace.analysisNames).cells, label).filter(
      isRunnable,
    ))
      cell.clear();
    const catchUp = (): Promise<unknown> => Promise.all(this.runnable.map((cell) => cell.catchUp()));
    this.restored = this.restored?.then(catchUp);
  }

  /** Renames it, keeping its results, its history and its session. */
  moveTo(name: string): void {
    this.name = name;
    for (const cell of this.runnable) void cell.rejoin();
  }

  /** Goes back to its original text in a new session, without the results that the edits have shaped. */
  reset(text: string): void {
    const hadSettings = this.runnable.some(
      (cell) => cell.kind === 'sql' && cell.edited && settingStatements(cell.ranText).length > 0,
    );
    for (const cell of this.runnable) if (cell.run.running) cell.run.discard();
    this.close();
    this.session = new NotebookSession();
    const cells = parseNotebook(text, this.workspace.analysisNames).cells;
    const changed = this.replaceAll(cells, t('the reset')).filter(isRunnable);
    for (const cell of hadSettings ? this.runnable : changed) cell.forget();
  }

  /** Restores what was stored, and computes what is missing, or everything if new data has arrived. */
  async show(): Promise<void> {
    await this.restore();
    await this.dropDeletedRuns();
    const early = this.changedEarly ?? [];
    this.changedEarly = undefined;
    for (const cell of early) this.changed(cell);
    const hasData =
      this.ownData || this.workspace.has(ACTIONS) || this.cells.some(({ kind }) => kind === 'data');
    if (this.loader.run.running || !this.trusted || !hasData) return;
    await this.defineViews();
    const { outdated } = this;
    this.outdated = false;
    // The data may have been replaced before this notebook was first opened, so `outdated` does not tell.
    const ofOtherData = (cell: Runnable): boolean => cell.staleness === 'tables' && !this.ownData;
    const wanted = (cell: Runnable): boolean =>
      outdated || (!cell.run.running && (!cell.output || cell.staleness === 'upstream' || ofOtherData(cell)));
    await this.queue.add(this.runnable.filter((cell) => cell.automatic && wanted(cell)));
  }

  async dropDeletedRuns(): Promise<void> {
    await Promise.all(this.cells.map((cell) => cell.kind === 'task' && cell.dropIfDeleted()));
  }

  outdate(): void {
    this.outdated = !this.ownData;
  }

  /** Data that is on its way is waited for. */
  async runAll(): Promise<void> {
    const request = (this.request = {});
    try {
      await this.loader.idle();
      if (this.request !== request) return;
      this.outdated = false;
      const ready = this.runnable.filter(
        (cell) => (cell.kind !== 'chart' && cell.kind !== 'data') || cell.automatic,
      );
      await this.queue.add(ready, { stopAtError: true });
    } finally {
      if (this.request === request) this.request = undefined;
    }
  }

  stop(): void {
    this.request = undefined;
    this.queue.clear();
    for (const cell of this.runnable) cell.run.stop();
  }

  /** Stops it, and frees what its session holds. */
  close(): void {
    this.stop();
    const { session } = this;
    session.closePython();
    void this.workspace.guard(this.workspace.engine.then((engine) => session.in(engine).close()));
  }

  /** Reruns those of a cell's dependants that are out of date and safe to run. The others show as stale. */
  changed(source: CellState): void {
    if (!this.trusted) return;
    if (this.changedEarly) return void this.changedEarly.push(source);
    const due = this.runnable.filter((cell) => {
      // A running dependant already reads the new result, but not an input's new value.
      const behind = cell.run.running
        ? source.kind === 'input'
        : cell.staleness || !cell.output || cell.problem;
      return behind && mayRerun(cell) && this.upstream(cell).includes(source);
    });
    void this.queue.add(due);
  }

  protected stateFor(cell: Cell): CellState {
    const state = stateOf(cell, this.workspace);
    if (isRunnable(state)) state.environment = this.environmentOf(state);
    return state;
  }

  private get runnable(): Runnable[] {
    return this.cells.filter(isRunnable);
  }

  private get needed(): Runnable[] {
    const end = this.runnable.findIndex(({ cell }) => cell.id === this.soleCell);
    return this.runnable.filter((cell, at) => end < 0 || at === end || (at < end && cell.kind !== 'compare'));
  }

  private restore(): Promise<unknown> {
    return (this.restored ??= Promise.all(this.runnable.map((cell) => cell.restore())));
  }

  /** For the console. A view that cannot be made says why when a cell needs it. */
  private async defineViews(): Promise<void> {
    const scope = Scope.of(this.session.in(await this.workspace.engine));
    const { definitions } = this;
    for (const at of definitions.keys()) await scope.define(definitions, at).catch(() => undefined);
  }

  private upstream(cell: CellState): CellState[] {
    return upstreamOf(this.definitions, this.cells.indexOf(cell)).map((at) => this.cells[at]);
  }

  private environmentOf(state: Runnable): CellEnvironment {
    const place = (): [readonly Cell[], number] => [this.definitions, this.cells.indexOf(state)];
    const key = (): string => `notebook/${this.name}/${state.cell.id}`;
    const hasRun = (): boolean => this.session.hasRun(state);
    return {
      shipped: this.shipped.find((cell) => identityOf(cell) === identityOf(state.cell))?.source,
      get key() {
        return key();
      },
      get fingerprint() {
        return upstreamFingerprint(...place());
      },
      get variables() {
        return boundAbove(...place(), 'variable');
      },
      get formatOf() {
        return formatsAt(...place());
      },
      get ordered() {
        return orderedAt(...place());
      },
      session: (engine) => this.session.in(engine),
      python: () => this.session.python(),
      get hasRunInSession() {
        return hasRun();
      },
      enter: async (engine: Shufflebook, signal) => {
        await this.restore();
        if (this.trusted) await this.session.recover(engine, this.cells, place()[1], signal);
        await Scope.of(this.session.in(engine)).enter(...place());
      },
      publish: (session) => Scope.of(session).publish(...place()),
      succeeded: () => {
        this.session.noteRun(state);
        this.changed(state);
      },
    };
  }
}

/** Edited code runs again only once its author has run it, and never if it writes tables. */
function mayRerun(cell: Runnable): boolean {
  if (cell.automatic) return true;
  if (cell.kind === 'compare' && !cell.cell.auto) return false;
  return cell.hasRun && cell.failure?.kind !== 'stopped' && !writesTables(cell.cell);
}
