import { typeName, type Value } from '../../../core/types';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { analysisError, at } from '../../../sql/analyser/context';
import { resolve } from '../../../sql/analyser/expressions';
import { rootContext } from '../../../sql/analyser/queries';
import type { Insert } from '../../../contract/ast';
import { cast } from '../../../sql/plan/build';
import { paddedLiteral } from '../../../sql/plan/char-varchar';
import { literal, named, type Expr, type Literal } from '../../../contract/plan/expression';
import { valueKey } from '../../../sql/plan/expression-tree';
import type { Plan } from '../../../contract/plan/nodes';
import { outputOf, project } from '../../../sql/plan/plan-tree';
import type { TableInfo } from '../../../contract/catalog';
import type { ActiveStatement } from '../state/statement';
import { assigned, DEFAULT_PARTITION, fieldsByName, partitionValue } from './store-assignment';
import { checkUniqueNames, columnIndex, storedTable } from './targets';

export interface PlannedInsert {
  readonly table: TableInfo;
  /** Gives exactly the table's columns. */
  readonly plan: Plan;
  /** The values of PARTITION (column = value), by the column's name. */
  readonly fixed: ReadonlyMap<string, Literal>;
}

export function planInsert(command: Insert, statement: ActiveStatement): PlannedInsert {
  const { env } = statement;
  const { position } = command.name;
  const table = storedTable(command.name, statement.session);
  const fieldNamed = (name: string): TableInfo['schema'][number] =>
    table.schema[at(position, () => columnIndex(table.schema, name))];
  const fixed = new Map<string, Literal>();
  for (const { column, value } of command.partition) {
    const { name, type, declared } = fieldNamed(column);
    if (!table.partitionBy.includes(name))
      throw analysisError(
        position,
        reason('NON_PARTITION_COLUMN', '`{name}` is not a partition column of `{table}`.', {
          name,
          table: table.name,
        }),
      );
    const constant =
      value &&
      at(value.position, () =>
        cast(resolve(value, { context: rootContext(statement.context()), columns: [] }), type, env),
      );
    if (constant && constant.kind !== 'literal')
      throw analysisError(
        value.position,
        reason('INVALID_PARTITION_VALUE', '{text} is not a valid {type}.', {
          text: value.text,
          type: typeName(type),
        }),
      );
    if (constant?.value === '')
      throw analysisError(
        position,
        reason('INVALID_PARTITION_SPEC', 'The value of the partition column `{name}` is empty. Use NULL.', {
          name,
        }),
      );
    if (constant)
      fixed.set(
        name,
        constant.value === DEFAULT_PARTITION ? literal(type, null) : paddedLiteral(constant, declared),
      );
  }

  const source = statement.analyse(command.query);
  const listed = command.columns === 'by-name' ? source.names : command.columns;
  const targets =
    listed.length > 0 ? listed.map(fieldNamed) : table.schema.filter(({ name }) => !fixed.has(name));
  at(position, () => checkUniqueNames([...targets.map(({ name }) => name), ...fixed.keys()]));
  if (targets.length !== source.names.length) {
    throw analysisError(
      position,
      reason(
        'INSERT_COLUMN_ARITY_MISMATCH',
        'The insert needs {targetCount} column(s) ({targets}), but the query has {nameCount}.',
        {
          targetCount: targets.length,
          targets: targets.map(({ name }) => name).join(', '),
          nameCount: source.names.length,
        },
      ),
    );
  }
  const columns = table.schema.map((field) => {
    const given: Expr =
      outputOf(source.plan)[targets.indexOf(field)] ?? fixed.get(field.name) ?? literal(field.type, null);
    const value = at(position, () =>
      assigned(command.columns === 'by-name' ? fieldsByName(given, field) : given, field, env),
    );
    return named(field.name, table.partitionBy.includes(field.name) ? partitionValue(value) : value);
  });
  return { table, plan: project(source.plan, columns), fixed };
}

export async function insert(command: Insert, statement: ActiveStatement): Promise<void> {
  const { session, run } = statement;
  const { table, plan, fixed } = planInsert(command, statement);
  const { files, release } = await run.write(plan, table);
  const dynamic =
    run.context.settings.get('spark.sql.sources.partitionOverwriteMode') === 'dynamic' &&
    fixed.size < table.partitionBy.length;
  const written = new Set(files.map((file) => valueKey(file.partitionValues)));
  const isReplaced = (values: readonly Value[]): boolean =>
    dynamic
      ? written.has(valueKey(values))
      : [...fixed].every(
          ([name, { value }]) => valueKey(values[table.partitionBy.indexOf(name)]) === valueKey(value),
        );
  const shapeOf = ({ schema, partitionBy, buckets }: TableInfo): string =>
    JSON.stringify([schema, partitionBy, buckets]);

  await session
    .exclusively(() => {
      const current = storedTable(command.name, session);
      if (shapeOf(current) !== shapeOf(table))
        throw new ShufflebookError(
          'execution',
          reason('TABLE_CHANGED', '`{name}` was replaced while the insert ran. Nothing was written.', {
            name: table.name,
          }),
        );
      const kept = current.files.filter((file) => !command.overwrite || !isReplaced(file.partitionValues));
      return session.runtime.catalog.commit({
        put: [{ ...current, files: [...kept, ...files], statistics: undefined }],
      });
    })
    .finally(release);
}
