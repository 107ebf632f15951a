import type { Database } from './database';

/** An executor's DuckDB, which the driver may send only once it is wanted. */
export class PendingDatabase {
  /** Absent until it is open. */
  opened?: Database;
  readonly wanted: Promise<void>;
  readonly #ready: Promise<void>;
  #want!: () => void;
  #beReady!: () => void;

  constructor() {
    this.wanted = new Promise((resolve) => (this.#want = resolve));
    this.#ready = new Promise((resolve) => (this.#beReady = resolve));
  }

  /** Throws unless `need` has resolved. */
  get now(): Database {
    if (!this.opened) throw new Error('DuckDB is not open yet.');
    return this.opened;
  }

  need(): Promise<void> {
    this.#want();
    return this.#ready;
  }

  async open(module: WebAssembly.Module): Promise<void> {
    // Setting up DuckDB's bindings is half of an executor's start, and the first tasks may not need them.
    const { Database } = await import('./database');
    this.opened = await Database.open(module);
    this.#beReady();
  }
}
