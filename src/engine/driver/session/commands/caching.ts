// CACHE and UNCACHE, and checkpoints, for which Spark SQL has no statement of its own.
import { analysisError, at } from '../../../sql/analyser/context';
import { reason } from '../../../core/reason';
import type * as Ast from '../../../contract/ast';
import { parseQuery } from '../../../sql/parser';
import { aggregate, int } from '../../../sql/plan/build';
import { named } from '../../../contract/plan/expression';
import { CHECKPOINT_SCHEMA, checkpointName, saveCheckpoint } from '../../../storage/checkpoints';
import { parseStorageLevel, type StorageLevel } from '../../../contract/storage-level';
import { schemaOf, wholeTable, type ActiveStatement } from '../state/statement';
import { createView } from './definitions';
import { checkedShape, notFound } from './targets';

type Command<K extends Ast.Statement['kind']> = Extract<Ast.Statement, { kind: K }>;

type Persistence =
  | { readonly kind: 'cache'; readonly level: StorageLevel }
  | { readonly kind: 'checkpoint'; readonly name: string };

export async function cache(command: Command<'cache'>, statement: ActiveStatement): Promise<void> {
  const { name, query, lazy } = command;
  const { relations, caches, runtime } = statement.session;
  const persistence = at(name.position, () => persistenceOf(command));
  if (query)
    await createView(
      { name, query, temporary: true, ifExists: 'error', columns: [], queryText: '' },
      statement,
    );
  const definition = relations.definition(name.parts);
  if (!definition) throw notFound(name, statement.session);
  const key = relations.keyOf(name.parts);
  try {
    if (persistence.kind === 'checkpoint') return await checkpoint(name, persistence.name, statement);
    caches.add(key, definition, persistence.level);
    if (lazy) return;
    const { plan: child } = statement.analyse(wholeTable(name));
    const aggregates = [named('count', aggregate('count', int(1)))];
    await statement.run.collect({ kind: 'aggregate', child, groups: [], aggregates });
    await runtime.cluster.replicated();
  } catch (error) {
    if (persistence.kind === 'cache') caches.remove(key);
    if (query) relations.views.delete(key);
    throw error;
  }
}

export function uncache({ name, ifExists }: Command<'uncache'>, { session }: ActiveStatement): void {
  if (!ifExists && !session.relations.definition(name.parts)) throw notFound(name, session);
  session.caches.remove(session.relations.keyOf(name.parts));
}

function persistenceOf({ name, lazy, options }: Command<'cache'>): Persistence {
  const [option, ...others] = options;
  if (!option) return { kind: 'cache', level: 'MEMORY_AND_DISK' };
  const key = others.length === 0 ? option.key.toLowerCase() : undefined;
  if (key === 'storagelevel') return { kind: 'cache', level: parseStorageLevel(option.value) };
  if (key !== 'checkpoint')
    throw analysisError(
      name.position,
      reason('INVALID_CACHE_OPTION', "CACHE TABLE takes one option: 'storageLevel' or 'checkpoint'."),
    );
  if (lazy)
    throw analysisError(
      name.position,
      reason('INVALID_CACHE_OPTION', 'A checkpoint is written at once, so it cannot be LAZY.'),
    );
  checkpointName(option.value);
  return { kind: 'checkpoint', name: option.value };
}

/** A temporary view reads the checkpoint from then on, which cuts its lineage. */
async function checkpoint(table: Ast.TableName, name: string, statement: ActiveStatement): Promise<void> {
  const { relations, caches, runtime, exclusively } = statement.session;
  const view = relations.keyOf(table.parts);
  const analysed = statement.analyse(wholeTable(table));
  const shape = checkedShape({ schema: schemaOf(analysed), partitionBy: [] });
  const { files, release } = await statement.run.write(analysed.plan, shape);
  const partitions = files.map((file) => [file]);
  await exclusively(() => saveCheckpoint(runtime.catalog, name, shape.schema, partitions)).finally(release);
  if (table.parts.length > 1 || !relations.views.has(view)) return;
  caches.remove(view);
  const query = parseQuery(`SELECT * FROM ${CHECKPOINT_SCHEMA}.\`${name}\``);
  relations.views.set(view, { kind: 'view', temporary: true, query, columns: [] });
}
