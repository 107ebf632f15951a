import type { Schema } from '../../../core/types';
import { CachedTable } from '../../execution/cached-table';
import type { Cluster } from '../../scheduler/cluster';
import type { CatalogEntry } from '../../../sql/analyser/context';
import type { Frame } from '../../../contract/frames';
import type { Plan } from '../../../contract/plan/nodes';
import type { StorageLevel } from '../../../contract/storage-level';
import { allColumns, type Definition, type Relations } from './relations';

/** Each name that a plan was analysed from, and what it meant then. */
export type Dependencies = Map<
  string,
  { readonly parts: readonly string[]; readonly definition: Definition | undefined }
>;

interface Entry {
  readonly definition: Definition | Frame;
  readonly level: StorageLevel;
  data?: { readonly table: CachedTable; readonly dependencies: Dependencies };
}

type Analyse = (dependencies: Dependencies) => { plan: Plan; schema: Schema };

/** The tables, views and DataFrames that a session has cached. One whose inputs have changed is computed anew. */
export class Caches {
  readonly #entries = new Map<string | Frame, Entry>();

  constructor(
    private readonly relations: Relations,
    private readonly cluster: Cluster,
  ) {}

  add(name: string | Frame, definition: Definition | Frame, level: StorageLevel): void {
    const entry = this.#entries.get(name);
    if (entry?.definition === definition && entry.level === level) return;
    this.remove(name);
    this.#entries.set(name, { definition, level });
  }

  levelOf(name: string | Frame): StorageLevel {
    return this.#entries.get(name)?.level ?? 'NONE';
  }

  remove(name: string | Frame): void {
    this.#entries.get(name)?.data?.table.release();
    this.#entries.delete(name);
  }

  /** Has the caches that read a definition computed anew. Without one all, for when a function has changed. */
  invalidate(read?: Definition): void {
    for (const entry of this.#entries.values()) {
      const inputs = [...(entry.data?.dependencies.values() ?? [])];
      if (read && !inputs.some(({ definition }) => definition === read)) continue;
      entry.data?.table.release();
      entry.data = undefined;
    }
  }

  clear(): void {
    for (const name of [...this.#entries.keys()]) this.remove(name);
  }

  /** The cached form of a relation, if it has one. `analyse` gives the relation's own plan and notes what that reads. */
  find(parts: readonly string[], used: Dependencies, analyse: Analyse): CatalogEntry | undefined {
    const name = this.relations.keyOf(parts);
    const [entry, definition] = [this.#entries.get(name), this.relations.definition(parts)];
    // A table stays cached when rows are added to it; a view that is replaced does not.
    const sameTable =
      entry &&
      definition &&
      !('kind' in entry.definition) &&
      !('kind' in definition) &&
      definition.name === name;
    if (!entry || (entry.definition !== definition && !sameTable)) return undefined;
    return { kind: 'leaf', plan: this.#scan(entry, name, used, analyse) };
  }

  findFrame(frame: Frame, used: Dependencies, analyse: Analyse): Plan | undefined {
    const entry = this.#entries.get(frame);
    return entry && this.#scan(entry, 'DataFrame', used, analyse);
  }

  #scan(entry: Entry, name: string, used: Dependencies, analyse: Analyse): Plan {
    if (
      entry.data &&
      [...entry.data.dependencies.values()].some(
        (read) => this.relations.definition(read.parts) !== read.definition,
      )
    ) {
      entry.data.table.release();
      entry.data = undefined;
    }
    if (!entry.data) {
      const dependencies: Dependencies = new Map();
      const { plan, schema } = analyse(dependencies);
      entry.data = {
        table: new CachedTable(name, schema, plan, this.cluster.createCache(name, entry.level), entry.level),
        dependencies,
      };
    }
    for (const [key, read] of entry.data.dependencies) used.set(key, read);
    return { kind: 'cached', data: entry.data.table, ...allColumns(entry.data.table.schema) };
  }
}
