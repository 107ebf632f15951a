// CREATE, DROP and TRUNCATE.
import type { ShufflebookError } from '../../../core/errors';
import { reason, type Reason } from '../../../core/reason';
import { analysisError, at, type View } from '../../../sql/analyser/context';
import { analyse } from '../../../sql/analyser/queries';
import { viewBinding } from '../../../sql/analyser/views';
import type * as Ast from '../../../contract/ast';
import { parseQuery } from '../../../sql/parser';
import { padded } from '../../../sql/plan/char-varchar';
import { named, passOn } from '../../../contract/plan/expression';
import type { Plan } from '../../../contract/plan/nodes';
import { outputOf, project } from '../../../sql/plan/plan-tree';
import type { TableShape } from '../../execution/table-writer';
import type { TableInfo } from '../../../contract/catalog';
import { checkpointName, inCheckpointSchema } from '../../../storage/checkpoints';
import type { Dependencies } from '../state/caches';
import { isView, viewProperties } from '../state/stored-views';
import { schemaOf, type ActiveStatement } from '../state/statement';
import { partitionValue } from './store-assignment';
import { checkedShape, checkUniqueNames, columnIndex, notFound, plainName, storedTable } from './targets';

type Command<K> = Ast.Statement & { readonly kind: K };

/** Whether to go on. */
function mayCreate({ name, ifExists }: Pick<Ast.CreateView, 'name' | 'ifExists'>, exists: boolean): boolean {
  if (exists && ifExists === 'error')
    throw analysisError(
      name.position,
      reason('TABLE_OR_VIEW_ALREADY_EXISTS', '`{name}` already exists. Drop it first, or use OR REPLACE.', {
        name: name.parts.join('.'),
      }),
    );
  return !exists || ifExists === 'replace';
}

export async function createView(
  command: Omit<Ast.CreateView, 'kind'>,
  statement: ActiveStatement,
): Promise<void> {
  const { relations, caches, runtime, exclusively } = statement.session;
  const { query, columns, temporary } = command;
  const name = plainName(command.name);
  if (!mayCreate(command, temporary ? relations.views.has(name) : runtime.catalog.table(name) !== undefined))
    return;
  const defineTemporary = (bound?: Pick<View, 'binding' | 'temporaryViews'>): void => {
    caches.remove(name);
    relations.views.set(name, { kind: 'view', temporary: true, query, columns, ...bound });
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
  const replaced = temporary ? relations.views.get(name) : runtime.catalog.table(name);
  if (replaced && [...used.values()].some(({ definition }) => definition === replaced))
    throw fail(reason('RECURSIVE_VIEW', 'The view `{name}` would refer to itself.', { name }));
  const binding = viewBinding(found, context.settings);
  const temporaryViews = [...used.keys()].filter((other) => relations.views.has(other));
  if (temporary) return defineTemporary({ binding, temporaryViews });
  // Its text is read again at each use, when no parameter is there to give IDENTIFIER a name.
  parseQuery(command.queryText);
  if (temporaryViews.length > 0)
    throw fail(
      reason('INVALID_TEMP_OBJ_REFERENCE', 'A stored view cannot use the temporary view `{temporaryView}`.', {
        temporaryView: temporaryViews[0],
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
    const existing = runtime.catalog.table(name);
    if (existing && !isView(existing))
      throw fail(
        reason('EXPECT_VIEW_NOT_TABLE', '`{name}` is a table, and a view cannot replace it.', { name }),
      );
    await runtime.catalog.commit({
      put: [
        { name, schema, partitionBy: [], files: [], properties: viewProperties(command.queryText, binding) },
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
  const { runtime, exclusively } = statement.session;
  const name = plainName(command.name);
  const allowed = (): boolean => mayCreate(command, runtime.catalog.table(name) !== undefined);
  if (!allowed()) return;
  const { shape, plan } = planTable(command, statement);
  const written = plan && (await statement.run.write(plan, shape));
  const table: TableInfo = { name, ...shape, files: written?.files ?? [], properties: {} };
  await exclusively(async () => (allowed() ? runtime.catalog.commit({ put: [table] }) : undefined)).finally(
    written?.release,
  );
}

export async function drop(
  { what, name: written, ifExists }: Command<'drop'>,
  { session }: ActiveStatement,
): Promise<void> {
  const name = inCheckpointSchema(written.parts) ? checkpointName(written.parts[1]) : plainName(written);
  const definition = session.relations.definition(written.parts);
  if (!definition && ifExists) return;
  if (!definition) throw notFound(written, session);
  if (!('kind' in definition) && isView(definition) !== (what === 'view')) {
    const actual = what === 'view' ? 'table' : 'view';
    throw analysisError(
      written.position,
      reason('WRONG_COMMAND_FOR_OBJECT_TYPE', '`{name}` is a {actual}. Use DROP {keyword}.', {
        name,
        actual,
        keyword: actual.toUpperCase(),
      }),
    );
  }
  session.caches.remove(name);
  if ('kind' in definition) session.relations.views.delete(name);
  else await session.exclusively(() => session.runtime.catalog.commit({ drop: [name] }));
}

export function truncate({ name }: Command<'truncate'>, { session }: ActiveStatement): Promise<void> {
  return session.exclusively(() =>
    session.runtime.catalog.commit({
      put: [{ ...storedTable(name, session), files: [], statistics: undefined }],
    }),
  );
}
