// CREATE, DROP and TRUNCATE.
import type { ShufflebookError } from '../../../core/errors';
import { reason, type Reason } from '../../../core/reason';
import { analysisError, at, type View } from '../../../sql/analyser/context';
import { analyse } from '../../../sql/analyser/queries';
import { viewBinding } from '../../../sql/analyser/views';
import type * as Ast from '../../../contract/ast';
import { GLOBAL_TEMP } from '../../../contract/ast';
import { parseQuery } from '../../../sql/parser';
import { padded } from '../../../sql/plan/char-varchar';
import { named, passOn } from '../../../contract/plan/expression';
import type { Plan } from '../../../contract/plan/nodes';
import { outputOf, project } from '../../../sql/plan/plan-tree';
import type { TableShape } from '../../execution/table-writer';
import type { Value } from '../../../core/types';
import type { TableFile } from '../../../contract/catalog';
import { valueKey } from '../../../sql/plan/expression-tree';
import { catalogName, withName } from '../../../storage/databases';
import type { Dependencies } from '../state/caches';
import { SYSTEM_DATABASE } from '../state/relations';
import { isView, viewProperties } from '../state/stored-views';
import { schemaOf, wholeTable, type ActiveStatement } from '../state/statement';
import { rowFormatOf, rowFormatProperties, withUserProperties } from '../state/table-properties';
import { existingDatabase } from './databases';
import { emptyPartition, isInPartition, staticPartition } from './partitions';
import { partitionValue } from './store-assignment';
import {
  alreadyExists,
  checkedShape,
  checkObjectType,
  checkUniqueNames,
  columnIndex,
  notFound,
  storedName,
  storedTable,
  temporaryName,
} from './targets';

type Command<K> = Ast.Statement & { readonly kind: K };

/** Whether to go on. */
function mayCreate({ name, ifExists }: Pick<Ast.CreateView, 'name' | 'ifExists'>, exists: boolean): boolean {
  if (exists && ifExists === 'error') throw alreadyExists(name, 'Drop it first, or use OR REPLACE.');
  return !exists || ifExists === 'replace';
}

export async function createView(
  command: Omit<Ast.CreateView, 'kind'>,
  statement: ActiveStatement,
): Promise<void> {
  const { session } = statement;
  const { relations, caches, runtime, exclusively } = session;
  const { query, columns, temporary } = command;
  const slot = temporary ? temporaryName(command.name, session) : undefined;
  const name = slot?.name ?? catalogName(storedName(command.name, session));
  const replaced = slot ? slot.views.get(name) : runtime.catalog.table(name);
  if (!mayCreate(command, replaced !== undefined)) return;
  const defineTemporary = (bound?: Pick<View, 'binding' | 'temporaryViews'>): void => {
    slot?.views.set(name, { kind: 'view', temporary: true, query, columns, ...bound });
    caches.remove(relations.keyOf(command.name.parts));
  };
  if (temporary && statement.options.lazyViews) return defineTemporary();
  const used: Dependencies = new Map();
  const context = { ...statement.context(used), parameters: {} };
  const found = schemaOf(analyse(query, context));
  const fail = (why: Reason): ShufflebookError => analysisError(command.name.position, why);
  if (columns.length > 0 && columns.length !== found.length)
    throw fail(
      reason(
        'CREATE_VIEW_COLUMN_ARITY_MISMATCH',
        'The view names {columnCount} column(s), but its query has {foundCount}.',
        { columnCount: columns.length, foundCount: found.length },
      ),
    );
  const schema = found.map((field, i) => ({ ...field, name: columns[i] ?? field.name }));
  at(command.name.position, () => checkUniqueNames(schema.map((field) => field.name)));
  if (replaced && [...used.values()].some(({ definition }) => definition === replaced))
    throw fail(reason('RECURSIVE_VIEW', 'The view `{name}` would refer to itself.', { name }));
  const binding = viewBinding(found, context);
  const temporaryViews = [...used.keys()].filter((other) => relations.views.has(other));
  if (temporary) return defineTemporary({ binding, temporaryViews });
  // Its text is read again at each use, when no parameter is there to give IDENTIFIER a name.
  parseQuery(command.queryText);
  const temporaryView =
    temporaryViews[0] ?? [...used.keys()].find((key) => key.startsWith(`${GLOBAL_TEMP}.`));
  if (temporaryView)
    throw fail(
      reason('INVALID_TEMP_OBJ_REFERENCE', 'A stored view cannot use the temporary view `{temporaryView}`.', {
        temporaryView,
      }),
    );
  const [called] = statement.calledFunctions;
  if (called)
    throw fail(
      reason('INVALID_TEMP_OBJ_REFERENCE', 'A stored view cannot use the temporary function `{called}`.', {
        called,
      }),
    );
  await exclusively(async () => {
    const qualified = storedName(command.name, session);
    await existingDatabase(qualified.database, command.name.position, session);
    const existing = runtime.catalog.table(name);
    if (existing && !isView(existing))
      throw fail(
        reason('EXPECT_VIEW_NOT_TABLE', '`{name}` is a table, and a view cannot replace it.', { name }),
      );
    await runtime.catalog.commit({
      put: [
        withName(
          { schema, partitionBy: [], files: [], properties: viewProperties(command.queryText, binding) },
          qualified,
        ),
      ],
    });
  });
}

/** The new table's shape, with its partition columns last as in Spark, and the plan of its rows if it has any. */
export function planTable(
  command: Ast.CreateTable,
  statement: ActiveStatement,
): { shape: TableShape; plan?: Plan } {
  const { name, query, partitionBy, buckets } = command;
  if (query && command.columns.length > 0)
    throw analysisError(
      name.position,
      reason(
        'COLUMNS_WITH_QUERY',
        'CREATE TABLE AS takes its columns from the query, so it cannot list them.',
      ),
    );
  const analysed = query && statement.analyse(query);
  const given = analysed ? schemaOf(analysed) : command.columns;
  if (given.length <= partitionBy.length)
    throw analysisError(
      name.position,
      reason('ALL_PARTITION_COLUMNS_NOT_ALLOWED', 'A table needs a column that is not a partition column.'),
    );
  return at(name.position, () => {
    const last = partitionBy.map((column) => columnIndex(given, column));
    const order = [...given.keys()].filter((i) => !last.includes(i)).concat(last);
    const shape = checkedShape({ schema: order.map((i) => given[i]), partitionBy, buckets });
    if (!analysed) return { shape };
    const columns = order.map((i) => {
      const column = outputOf(analysed.plan)[i];
      const value = padded(column, column.declared);
      const stored = last.includes(i) ? partitionValue(value) : value;
      return stored === column ? passOn(column) : named(column.name, stored);
    });
    return { shape, plan: project(analysed.plan, columns) };
  });
}

export async function createTable(command: Ast.CreateTable, statement: ActiveStatement): Promise<void> {
  const { session } = statement;
  const { catalog } = session.runtime;
  const name = storedName(command.name, session);
  const allowed = async (): Promise<boolean> => {
    await existingDatabase(name.database, command.name.position, session);
    return mayCreate(command, catalog.table(catalogName(name)) !== undefined);
  };
  if (!(await allowed())) return;
  const { shape, plan } = planTable(command, statement);
  const written = plan && (await statement.run.write(plan, shape));
  const properties = withUserProperties(rowFormatProperties(command.rowFormat), command.properties ?? {});
  const table = withName({ ...shape, files: written?.files ?? [], properties }, name);
  await session
    .exclusively(async () => ((await allowed()) ? catalog.commit({ put: [table] }) : undefined))
    .finally(written?.release);
}

export function createTableLike(
  { name, ifExists, source }: Command<'create-table-like'>,
  statement: ActiveStatement,
): Promise<void> {
  const columns = schemaOf(statement.analyse(wholeTable(source)));
  const definition = statement.session.relations.definition(source.parts);
  const table = definition && !('kind' in definition) ? definition : undefined;
  const { partitionBy = [], buckets } = table ?? {};
  const rowFormat = table && rowFormatOf(table);
  return createTable(
    { kind: 'create-table', name, ifExists, columns, partitionBy, buckets, rowFormat },
    statement,
  );
}

export async function drop(
  { what, name: written, ifExists }: Command<'drop'>,
  { session }: ActiveStatement,
): Promise<void> {
  const { relations, caches, runtime } = session;
  const definition = relations.definition(written.parts);
  if (!definition && relations.qualify(written.parts).database === SYSTEM_DATABASE)
    storedName(written, session);
  if (!definition && ifExists) return;
  if (!definition) throw notFound(written, session);
  if (!('kind' in definition)) checkObjectType(written, definition, what, 'DROP');
  caches.remove(relations.keyOf(written.parts));
  if ('kind' in definition) {
    const { name, views } = temporaryName(written, session);
    views.delete(name);
  } else await session.exclusively(() => runtime.catalog.commit({ drop: [definition.name] }));
}

export function truncate(
  { name, partition = [] }: Command<'truncate'>,
  statement: ActiveStatement,
): Promise<void> {
  const { session } = statement;
  return session.exclusively(async () => {
    const table = storedTable(name, session);
    const fixed = staticPartition(partition, 'some', table, name.position, statement);
    const files: TableFile[] = [];
    const emptied = new Map<string, readonly Value[]>();
    for (const file of table.files) {
      if (!isInPartition(table, fixed, file.partitionValues)) files.push(file);
      else if (table.partitionBy.length > 0)
        emptied.set(valueKey(file.partitionValues), file.partitionValues);
    }
    for (const values of emptied.values()) files.push(await emptyPartition(table, values, session));
    return session.runtime.catalog.commit({ put: [{ ...table, files, statistics: undefined }] });
  });
}
