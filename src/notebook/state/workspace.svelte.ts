import { untrack } from 'svelte';
import type { EngineStatus, ModuleName, Shufflebook, TableSummary } from '../../host/api';
import { toProblem } from '../common/problem';
import type { AnalysisViews } from './analysis-view';
import { SessionZone } from './session-zone';

export type EngineState =
  | { readonly kind: 'starting' }
  | { readonly kind: 'ready'; readonly status: EngineStatus }
  | { readonly kind: 'failed'; readonly message: string };

/** The engine and its tables, which every notebook shares. */
export class Workspace {
  state = $state.raw<EngineState>({ kind: 'starting' });
  tables = $state.raw<readonly TableSummary[]>([]);
  /** Why something could not be saved or restored. */
  storageProblem = $state<string>();
  /** The number of writes in progress, which a reload would lose. */
  private writes = $state(0);

  readonly zone: SessionZone;

  constructor(
    readonly engine: Promise<Shufflebook>,
    readonly analyses: AnalysisViews,
  ) {
    this.zone = new SessionZone(engine);
  }

  /** Whether the engine started. */
  async connect(): Promise<boolean> {
    try {
      const engine = await this.engine;
      await this.guard(this.zone.restore());
      this.tables = await engine.tables();
      this.state = { kind: 'ready', status: await engine.status() };
      return true;
    } catch (error) {
      this.state = { kind: 'failed', message: toProblem(error).message };
      return false;
    }
  }

  /** Runs an import in another time zone, which the session then keeps. */
  async moveToZone<T>(timeZone: string, importing: () => Promise<T>): Promise<T> {
    const report = await this.zone.adopt(timeZone, importing);
    await this.guard(this.zone.save(timeZone));
    if (this.state.kind === 'ready')
      this.state = { kind: 'ready', status: { ...this.state.status, timeZone } };
    return report;
  }

  async refreshTables(): Promise<void> {
    this.tables = (await this.guard(this.engine.then((engine) => engine.tables()))) ?? this.tables;
  }

  get analysisNames(): ModuleName[] {
    return Object.keys(this.analyses) as ModuleName[];
  }

  get timeZone(): string {
    return this.state.kind === 'ready' ? this.state.status.timeZone : 'UTC';
  }

  has(table: string): boolean {
    return this.tables.some(({ name }) => name === table);
  }

  changedSince(versions: Readonly<Record<string, string>>): boolean {
    return Object.entries(versions).some(
      ([name, version]) => this.tables.find((table) => table.name === name)?.version !== version,
    );
  }

  get saving(): boolean {
    return this.writes > 0;
  }

  async save(writing: Promise<void>): Promise<void> {
    untrack(() => this.writes++);
    await this.guard(writing);
    this.writes--;
  }

  /** Turns a storage failure into a notice, since the page still works without what failed. */
  async guard<T>(storing: Promise<T>): Promise<T | undefined> {
    try {
      return await storing;
    } catch (error) {
      if (this.state.kind !== 'failed') this.storageProblem = toProblem(error).message;
      return undefined;
    }
  }
}
