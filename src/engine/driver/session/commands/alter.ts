// ALTER TABLE, and REFRESH.
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import type { Schema } from '../../../core/types';
import { GLOBAL_TEMP, type Statement, type TableName } from '../../../contract/ast';
import type { TableChange } from '../../../contract/catalog-statements';
import type { TableFile, TableInfo } from '../../../contract/catalog';
import { literal, named, passOn } from '../../../contract/plan/expression';
import { analysisError, at } from '../../../sql/analyser/context';
import { project } from '../../../sql/plan/plan-tree';
import { catalogName, withName } from '../../../storage/databases';
import { scanOf } from '../state/relations';
import type { ActiveStatement } from '../state/statement';
import { withUserProperties } from '../state/table-properties';
import { existingDatabase } from './databases';
import {
  checkPartitioned,
  emptyPartition,
  isInPartition,
  staticPartition,
  type PartitionValues,
} from './partitions';
import {
  alreadyExists,
  checkedShape,
  checkObjectType,
  columnIndex,
  notFound,
  storedName,
  storedTable,
  temporaryName,
} from './targets';

type Change<K> = TableChange & { readonly kind: K };

export async function alter(
  { name, change }: Statement & { kind: 'alter' },
  statement: ActiveStatement,
): Promise<void> {
  const { session } = statement;
  const { position } = name;
  const rewrite = (changed: (table: TableInfo) => TableInfo | Promise<TableInfo>): Promise<void> =>
    session.exclusively(async () =>
      session.runtime.catalog.commit({ put: [await changed(storedTable(name, session))] }),
    );
  switch (change.kind) {
    case 'rename':
      return rename(name, change, statement);
    case 'add-columns':
      return addColumns(name, change.columns, statement);
    case 'rename-column':
      return rewrite((table) => at(position, () => withColumnRenamed(table, change)));
    case 'properties':
      return rewrite((table) => ({
        ...table,
        properties: withUserProperties(table.properties, change.properties),
      }));
    case 'recover-partitions':
      checkPartitioned(storedTable(name, session), position);
      statement.warnings.add('There is nothing to recover: the catalog here always knows every partition.');
      return;
    case 'add-partitions':
    case 'drop-partitions':
      return rewrite(async (table) => {
        checkPartitioned(table, position);
        const adds = change.kind === 'add-partitions';
        const specs = change.partitions.map((spec) =>
          staticPartition(spec, adds ? 'all' : 'some', table, position, statement),
        );
        const holds = (files: readonly TableFile[], spec: PartitionValues): boolean =>
          files.some((file) => isInPartition(table, spec, file.partitionValues));
        const wrong = specs.findIndex((spec) => holds(table.files, spec) === adds);
        if (wrong >= 0 && !change.lenient) throw partitionError(adds, name, change.partitions[wrong]);
        if (!adds)
          return {
            ...table,
            files: table.files.filter((file) => !specs.some((spec) => holds([file], spec))),
            statistics: undefined,
          };
        const files = [...table.files];
        for (const spec of specs) {
          if (holds(files, spec)) continue;
          const partitionValues = table.partitionBy.map((column) => spec.get(column)?.value ?? null);
          files.push(await emptyPartition(table, partitionValues, session));
        }
        return { ...table, files };
      });
  }
}

function partitionError(
  exists: boolean,
  { parts, position }: TableName,
  spec: Change<'add-partitions' | 'drop-partitions'>['partitions'][number],
): Error {
  const parameters = {
    name: parts.join('.'),
    partition: spec.map(({ column, value }) => `${column} = ${value?.text}`).join(', '),
  };
  return analysisError(
    position,
    exists
      ? reason(
          'PARTITIONS_ALREADY_EXIST',
          '`{name}` already has the partition ({partition}). Use IF NOT EXISTS.',
          parameters,
        )
      : reason('PARTITIONS_NOT_FOUND', '`{name}` has no partition ({partition}). Use IF EXISTS.', parameters),
  );
}

/** Files hold their columns by position, so none changes. */
function withColumnRenamed(table: TableInfo, { from, to }: Change<'rename-column'>): TableInfo {
  const { schema, partitionBy, buckets, statistics } = table;
  const old = schema[columnIndex(schema, from)].name;
  const renamed = (name: string): string => (name === old ? to : name);
  const shape = checkedShape({
    schema: schema.map((field) => ({ ...field, name: renamed(field.name) })),
    partitionBy: partitionBy.map(renamed),
    buckets: buckets && {
      ...buckets,
      columns: buckets.columns.map(renamed),
      sortBy: buckets.sortBy.map(renamed),
    },
  });
  const columns = Object.entries(statistics?.columns ?? {}).map(([name, known]) => [renamed(name), known]);
  return {
    ...table,
    ...shape,
    statistics: statistics && { ...statistics, columns: Object.fromEntries(columns) },
  };
}

/** Every file holds every column, so the table is written again. The new columns go before the partition columns. */
async function addColumns(name: TableName, added: Schema, { session, run }: ActiveStatement): Promise<void> {
  const table = storedTable(name, session);
  const place = table.schema.findLastIndex((field) => !table.partitionBy.includes(field.name)) + 1;
  const shape = at(name.position, () =>
    checkedShape({ ...table, schema: table.schema.toSpliced(place, 0, ...added) }),
  );
  const scan = scanOf(table);
  const nulls = added.map((field) => named(field.name, literal(field.type, null)));
  const { files, release } = await run.write(
    project(scan, scan.output.map(passOn).toSpliced(place, 0, ...nulls)),
    shape,
  );
  await session
    .exclusively(async () => {
      if (storedTable(name, session) !== table)
        throw new ShufflebookError(
          'execution',
          reason('TABLE_CHANGED', '`{name}` changed while the columns were added. Run ALTER TABLE again.', {
            name: table.name,
          }),
        );
      const all = [...files];
      for (const empty of table.files.filter(({ rows }) => rows === 0))
        all.push(await emptyPartition(shape, empty.partitionValues, session));
      await session.runtime.catalog.commit({ put: [{ ...table, ...shape, files: all }] });
    })
    .finally(release);
}

function rename(
  from: TableName,
  { what, to }: Change<'rename'>,
  { session }: ActiveStatement,
): Promise<void> {
  const { relations, caches, runtime } = session;
  return session.exclusively(async () => {
    const definition = relations.definition(from.parts);
    if (!definition) throw notFound(from, session);
    const key = relations.keyOf(from.parts);
    const level = caches.levelOf(key);
    const isTemporary = 'kind' in definition;
    // As in Spark, a name without a database stays in the old one's.
    const stays =
      to.parts.length === 1 && (!isTemporary || relations.qualify(from.parts).database === GLOBAL_TEMP);
    const target = stays ? { ...to, parts: [...from.parts.slice(0, -1), ...to.parts] } : to;
    const taken = alreadyExists(target, 'Drop it first, or choose another name.');
    if (isTemporary) {
      const [before, after] = [temporaryName(from, session), temporaryName(target, session)];
      if (after.views.has(after.name)) throw taken;
      if (definition.kind === 'files' || before.views !== after.views)
        throw analysisError(
          from.position,
          reason('CANNOT_RENAME_TABLE', '`{name}` cannot be renamed so. Make a new view of it instead.', {
            name: key,
          }),
        );
      before.views.delete(before.name);
      after.views.set(after.name, definition);
    } else {
      checkObjectType(from, definition, what, 'ALTER');
      const stored = runtime.catalog.table(catalogName(storedName(from, session)));
      if (!stored) throw notFound(from, session);
      const name = storedName(target, session);
      await existingDatabase(name.database, to.position, session);
      if (runtime.catalog.table(catalogName(name))) throw taken;
      await runtime.catalog.commit({ drop: [stored.name], put: [withName(stored, name)] });
    }
    caches.remove(key);
    const renamed = relations.definition(target.parts);
    if (renamed && level !== 'NONE') caches.add(relations.keyOf(target.parts), renamed, level);
  });
}

/** A table's files are always known, so only caches have anything to forget. */
export function refresh({ name }: Statement & { kind: 'refresh' }, { session }: ActiveStatement): void {
  const definition = name && session.relations.definition(name.parts);
  if (name && !definition) throw notFound(name, session);
  session.caches.invalidate(definition);
}
