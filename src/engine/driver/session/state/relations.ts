// What a name means in one session: a temporary view, a draft, a stored table or view, or a system table.
import type { Schema, Value } from '../../../core/types';
import type { Runtime } from '../../execution/runtime';
import type { CatalogEntry, View } from '../../../sql/analyser/context';
import { literal, newAttribute, type Attribute } from '../../../contract/plan/expression';
import type { LocalRelation, Scan } from '../../../contract/plan/nodes';
import type { TableInfo } from '../../../contract/catalog';
import { GLOBAL_TEMP } from '../../../contract/ast';
import { CHECKPOINT_SCHEMA, findCheckpoint, inCheckpointSchema } from '../../../storage/checkpoints';
import { catalogName, DEFAULT_DATABASE, qualifiedName, type QualifiedName } from '../../../storage/databases';
import type { SourceDefinition } from '../../../contract/query';
import { isView, storedView } from './stored-views';

export const CATALOG = 'spark_catalog';
export const SYSTEM_DATABASE = 'system';
/** The databases that hold no tables of the user's. */
export const RESERVED_DATABASES = [SYSTEM_DATABASE, CHECKPOINT_SCHEMA, GLOBAL_TEMP];

export type TemporaryView =
  | View
  | { readonly kind: 'files'; readonly table: TableInfo; readonly release: () => void }
  | { readonly kind: 'source'; readonly definition: SourceDefinition }
  | { readonly kind: 'rows'; readonly schema: Schema; readonly rows: readonly (readonly Value[])[] };

/** It is the same object for as long as the name keeps its meaning. */
export type Definition = TemporaryView | TableInfo;

/** The temporary views at one moment, and the database that was current then. */
export type NamesThen = ReadonlyMap<string, TemporaryView> & { readonly database?: string };

/** Lets go of a view's files, however the view ends. */
class Views extends Map<string, TemporaryView> {
  override set(name: string, view: TemporaryView): this {
    this.delete(name);
    return super.set(name, view);
  }

  override delete(name: string): boolean {
    const view = this.get(name);
    if (view?.kind === 'files') view.release();
    return super.delete(name);
  }

  override clear(): void {
    for (const name of this.keys()) this.delete(name);
  }
}

export class Relations {
  readonly views = new Views();
  /** The current database. */
  database = DEFAULT_DATABASE;
  readonly #drafts = new Map<string, { readonly table: TableInfo; readonly release: () => void }>();

  constructor(private readonly runtime: Runtime) {}

  /** Where the name points, temporary views aside. Too many parts give a database that cannot exist. */
  qualify(parts: readonly string[]): QualifiedName {
    const name = parts[parts.length - 1].toLowerCase();
    return { name, database: parts.length === 1 ? this.database : databaseNamed(parts.slice(0, -1)) };
  }

  /** One spelling for all the ways to write a name. */
  keyOf(parts: readonly string[]): string {
    const qualified = this.qualify(parts);
    return parts.length === 1 && this.views.has(qualified.name) ? qualified.name : catalogName(qualified);
  }

  definition(parts: readonly string[]): Definition | undefined {
    const { database, name } = this.qualify(parts);
    const temporary = parts.length === 1 ? this.views.get(name) : undefined;
    if (temporary) return temporary;
    if (inCheckpointSchema(parts)) return findCheckpoint(this.runtime.catalog, name)?.table;
    if (database === GLOBAL_TEMP) return this.runtime.globalViews.get(name);
    const table = this.table(catalogName({ database, name }));
    return table && [DEFAULT_DATABASE, qualifiedName(table).database].includes(database) ? table : undefined;
  }

  /** By its name in the catalog. */
  table(name: string): TableInfo | undefined {
    return this.#drafts.get(name)?.table ?? this.runtime.catalog.table(name);
  }

  snapshot(): NamesThen {
    return Object.assign(new Map(this.views), { database: this.database });
  }

  entry(parts: readonly string[]): CatalogEntry | undefined {
    const definition = this.definition(parts);
    if (definition) return this.entryOf(definition, parts);
    const { database, name } = this.qualify(parts);
    const system = database === SYSTEM_DATABASE ? this.runtime.systemTables.get(name)?.() : undefined;
    return system && { kind: 'leaf', plan: { ...localRelation(system.schema, system.rows), system: true } };
  }

  entryOf(definition: Definition, parts: readonly string[]): CatalogEntry {
    if (!('kind' in definition))
      return isView(definition) ? storedView(definition) : { kind: 'leaf', plan: scanOf(definition) };
    if (definition.kind === 'view') return definition;
    if (definition.kind === 'files') return { kind: 'leaf', plan: scanOf(definition.table) };
    if (definition.kind === 'rows')
      return { kind: 'leaf', plan: localRelation(definition.schema, definition.rows) };
    return {
      kind: 'leaf',
      plan: {
        kind: 'source',
        name: parts[parts.length - 1],
        definition: definition.definition,
        ...allColumns(definition.definition.schema),
      },
    };
  }

  names(): string[] {
    const { catalog, systemTables, globalViews } = this.runtime;
    return [
      ...this.views.keys(),
      ...this.#drafts.keys(),
      ...catalog
        .tables()
        .map(qualifiedName)
        .map(({ database, name }) => (database === this.database ? name : `${database}.${name}`)),
      ...[...globalViews.keys()].map((name) => `${GLOBAL_TEMP}.${name}`),
      ...[...systemTables.keys()].map((name) => `system.${name}`),
    ];
  }

  putDraft(table: TableInfo, release: () => void): void {
    const replaced = this.#drafts.get(table.name);
    this.#drafts.set(table.name, { table, release });
    replaced?.release();
  }

  close(): void {
    for (const draft of this.#drafts.values()) draft.release();
    this.#drafts.clear();
    this.views.clear();
  }
}

export function databaseNamed(parts: readonly string[]): string {
  const lower = parts.map((part) => part.toLowerCase());
  return (lower.length > 1 && lower[0] === CATALOG ? lower.slice(1) : lower).join('.');
}

export function allColumns(schema: Schema): { output: Attribute[]; columns: number[] } {
  return {
    output: schema.map(({ name, type, declared }) => newAttribute(name, type, declared)),
    columns: schema.map((_, i) => i),
  };
}

export function scanOf(table: TableInfo): Scan {
  const { output, columns } = allColumns(table.schema);
  const partitionColumns = table.partitionBy.flatMap((name) =>
    output.filter((column) => column.name === name),
  );
  return { kind: 'scan', table, files: table.files, output, columns, partitionColumns, partitionFilters: [] };
}

function localRelation(schema: Schema, rows: readonly (readonly Value[])[]): LocalRelation {
  return {
    kind: 'local',
    output: allColumns(schema).output,
    rows: rows.map((row) => row.map((value, i) => literal(schema[i].type, value))),
  };
}
