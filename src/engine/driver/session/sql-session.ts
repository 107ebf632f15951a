import type { Settings } from '../../core/settings/settings';
import type { Schema, Value } from '../../core/types';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { columnsNamed, writeOnDriver } from '../execution/table-writer';
import { withGateway } from '../gateway/open-gateway';
import { RddDriver } from '../rdd/driver';
import type { ContextOptions, RddLink } from '../rdd/lineage';
import type { Statement } from '../../contract/ast';
import { parseQuery, parseStatement } from '../../sql/parser';
import type { Plan } from '../../contract/plan/nodes';
import type { TableInfo } from '../../contract/catalog';
import { StorageFull } from '../../storage/store';
import type { DraftOptions, QueryResult, Session } from './api';
import type { FunctionSource, QueryOptions, SourceDefinition } from '../../contract/query';
import { Caches } from './state/caches';
import { execute } from './commands';
import { registerFunction } from './commands/functions';
import { checkedShape } from './commands/targets';
import { applyChanges, definitionsOf, type Definitions } from './state/definitions';
import { sessionForRdds } from './rdd-bridge';
import { Relations, type TemporaryView } from './state/relations';
import { ActiveStatement, schemaOf, type SessionState } from './state/statement';
import { isUnboundView, withBinding } from './state/stored-views';

export class SqlSession implements Session {
  readonly #state: SessionState;

  constructor(
    shared: Pick<SessionState, 'runtime' | 'exclusively'>,
    readonly settings: Settings,
  ) {
    const relations = new Relations(shared.runtime);
    this.#state = {
      ...shared,
      settings,
      relations,
      functions: new Map(),
      caches: new Caches(relations, shared.runtime.cluster),
    };
  }

  sql(text: string, options: QueryOptions = {}): Promise<QueryResult> {
    return withinStack(async () => this.execute(parseStatement(text, options.parameters), text, options));
  }

  async execute(tree: Statement, text: string, options: QueryOptions = {}): Promise<QueryResult> {
    const statement = new ActiveStatement(this.#state, text, options);
    const { schema, rows } = (await withinStack(() => execute(tree, statement))) ?? { schema: [], rows: [] };
    const truncated = rows.length > (options.maxRows ?? Infinity);
    return {
      schema,
      rows: truncated ? rows.slice(0, options.maxRows) : rows,
      truncated,
      warnings: [...statement.warnings],
    };
  }

  newSession(): Session {
    return new SqlSession(this.#state, this.settings.copy());
  }

  definitions(): Definitions {
    return definitionsOf(this.#state);
  }

  follow(before: Definitions, after: Definitions): void {
    applyChanges(this.#state, before, after);
  }

  async migrateViews(): Promise<void> {
    const { catalog } = this.#state.runtime;
    const unbound = catalog.tables().filter(isUnboundView);
    if (unbound.length === 0) return;
    // A session of its own has no temporary view to hide a table.
    const context = new ActiveStatement(new SqlSession(this.#state, this.settings).#state, '', {}).context();
    const bound = unbound.flatMap((view) => withBinding(view, context) ?? []);
    if (bound.length === 0) return;
    await catalog
      .update(async (_, tables) => {
        // Another tab may have dropped or replaced one meanwhile.
        const waiting = new Set(tables.filter(isUnboundView).map(({ name }) => name));
        return { put: bound.filter(({ name }) => waiting.has(name)) };
      })
      .catch((error: unknown) => {
        // Such views can be read as they are, and a full store must open so that room can be made.
        if (!(error instanceof StorageFull)) throw error;
      });
  }

  defineSource(view: string, definition: SourceDefinition): void {
    this.#define(view, { kind: 'source', definition });
  }

  defineRows(view: string, schema: Schema, rows: readonly (readonly Value[])[]): void {
    this.#define(view, { kind: 'rows', schema, rows });
  }

  defineTable(table: TableInfo): void {
    const release = this.#state.runtime.catalog.hold(table.files.map(({ fileId }) => fileId));
    this.#state.relations.putDraft(table, release);
  }

  async defineFunction(source: FunctionSource): Promise<void> {
    await registerFunction(source, new ActiveStatement(this.#state, `Define ${source.name}`, {}));
  }

  writeDraft(name: string, query: string, options: DraftOptions = {}): Promise<TableInfo> {
    return withinStack(async () => {
      const statement = new ActiveStatement(this.#state, query, options);
      const analysed = statement.analyse(parseQuery(query));
      const shape = checkedShape({
        schema: schemaOf(analysed),
        partitionBy: options.partitionBy ?? [],
        buckets: options.buckets,
      });
      const { plan: child } = analysed;
      // Shuffling by the bucket columns first gives each bucket to one task, and so to as few files as can be.
      const plan: Plan =
        shape.buckets && !options.inBuckets
          ? {
              kind: 'repartition',
              child,
              method: 'shuffle',
              keys: columnsNamed(child, shape, shape.buckets.columns),
              partitions: shape.buckets.count,
            }
          : child;
      const { files, release } = await statement.run.write(plan, shape);
      const table = { name: name.toLowerCase(), ...shape, files, properties: options.properties ?? {} };
      this.#state.relations.putDraft(table, release);
      return table;
    });
  }

  async writeRows(
    name: string,
    schema: Schema,
    rows: readonly (readonly Value[])[],
    properties: TableInfo['properties'] = {},
  ): Promise<TableInfo> {
    const files = await writeOnDriver(this.#state.runtime.stored.store, schema, rows);
    const table = { name: name.toLowerCase(), schema, partitionBy: [], files, properties };
    this.pin(table);
    return table;
  }

  openRddContext(options: ContextOptions): RddLink {
    const driver = new RddDriver(sessionForRdds(this.#state), options);
    return withGateway((request) => withinStack(() => driver.handle(request)));
  }

  pin(table: TableInfo): void {
    const { relations, runtime } = this.#state;
    relations.putDraft(table, runtime.catalog.hold(table.files.map(({ fileId }) => fileId)));
  }

  close(): void {
    this.#state.caches.clear();
    this.#state.relations.close();
  }

  #define(name: string, view: TemporaryView): void {
    this.#state.caches.remove(name.toLowerCase());
    this.#state.relations.views.set(name.toLowerCase(), view);
  }
}

/** The stated limits catch deep queries first; this is for a depth that none of them measures. */
async function withinStack<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Error) || !/call stack|too much recursion/i.test(error.message)) throw error;
    throw new ShufflebookError(
      'unsupported',
      reason('QUERY_TOO_DEEP', 'The query is nested too deeply. Store a part of it as a table.'),
    );
  }
}
