// What a name means in one session: a temporary view, a draft, a stored table or view, or a system table.
import type { Schema, Value } from '../../../core/types';
import type { Runtime } from '../../execution/runtime';
import type { CatalogEntry, View } from '../../../sql/analyser/context';
import { literal, newAttribute, type Attribute } from '../../../contract/plan/expression';
import type { LocalRelation, Scan } from '../../../contract/plan/nodes';
import type { TableInfo } from '../../../contract/catalog';
import { findCheckpoint, inCheckpointSchema } from '../../../storage/checkpoints';
import type { SourceDefinition } from '../../../contract/query';
import { isView, storedView } from './stored-views';

export type TemporaryView =
  | View
  | { readonly kind: 'files'; readonly table: TableInfo; readonly release: () => void }
  | { readonly kind: 'source'; readonly definition: SourceDefinition }
  | { readonly kind: 'rows'; readonly schema: Schema; readonly rows: readonly (readonly Value[])[] };

/** It is the same object for as long as the name keeps its meaning. */
export type Definition = TemporaryView | TableInfo;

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
  readonly #drafts = new Map<string, { readonly table: TableInfo; readonly release: () => void }>();

  constructor(private readonly runtime: Runtime) {}

  definition(parts: readonly string[]): Definition | undefined {
    const name = parts[parts.length - 1].toLowerCase();
    if (parts.length === 1) return this.views.get(name) ?? this.table(name);
    if (inCheckpointSchema(parts)) return findCheckpoint(this.runtime.catalog, name)?.table;
    return isInDefaultDatabase(parts) ? this.table(name) : undefined;
  }

  table(name: string): TableInfo | undefined {
    return this.#drafts.get(name)?.table ?? this.runtime.catalog.table(name);
  }

  entry(parts: readonly string[]): CatalogEntry | undefined {
    const system =
      parts.length === 2 && parts[0].toLowerCase() === 'system'
        ? this.runtime.systemTables.get(parts[1].toLowerCase())?.()
        : undefined;
    if (system) return { kind: 'leaf', plan: { ...localRelation(system.schema, system.rows), system: true } };
    const definition = this.definition(parts);
    return definition && this.entryOf(definition, parts);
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
    const { catalog, systemTables } = this.runtime;
    return [
      ...this.views.keys(),
      ...this.#drafts.keys(),
      ...catalog.tables().map((table) => table.name),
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

export function isInDefaultDatabase(parts: readonly string[]): boolean {
  return ['', 'default', 'spark_catalog.default'].includes(parts.slice(0, -1).join('.').toLowerCase());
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
