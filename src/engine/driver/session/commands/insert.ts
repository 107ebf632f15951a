import { type Value } from '../../../core/types';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { analysisError, at, type Analysed } from '../../../sql/analyser/context';
import type { Insert } from '../../../contract/ast';
import { literal, named, type Expr } from '../../../contract/plan/expression';
import { valueKey } from '../../../sql/plan/expression-tree';
import type { Plan } from '../../../contract/plan/nodes';
import { allNodesOf, outputOf, project } from '../../../sql/plan/plan-tree';
import type { TableInfo } from '../../../contract/catalog';
import type { ActiveStatement } from '../state/statement';
import { isInPartition, partitionValues, type PartitionValues } from './partitions';
import { assigned, fieldsByName, partitionValue } from './store-assignment';
import { checkUniqueNames, columnIndex, storedTable } from './targets';

export interface PlannedInsert {
  readonly command: Omit<Insert, 'kind' | 'query'>;
  readonly table: TableInfo;
  /** Gives exactly the table's columns. */
  readonly plan: Plan;
  readonly fixed: PartitionValues;
}

export function planInsert(command: Insert, statement: ActiveStatement): PlannedInsert {
  return planInsertOf(() => statement.analyse(command.query), command, statement);
}

export function planInsertOf(
  rows: () => Analysed,
  command: PlannedInsert['command'],
  statement: ActiveStatement,
): PlannedInsert {
  const { env } = statement;
  const { position } = command.name;
  const table = storedTable(command.name, statement.session);
  const fieldNamed = (name: string): TableInfo['schema'][number] =>
    table.schema[at(position, () => columnIndex(table.schema, name))];
  const fixed = partitionValues(command.partition, table, position, statement);
  const source = rows();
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
  return { command, table, plan: project(source.plan, columns), fixed };
}

/** All read the tables as they were before the first. Each is committed by itself. */
export async function insert(commands: readonly Insert[], statement: ActiveStatement): Promise<void> {
  const planned = commands.map((command) => planInsert(command, statement));
  const scans = planned
    .slice(1)
    .flatMap(({ plan }) => allNodesOf(plan))
    .filter((node) => node.kind === 'scan');
  const letGo = statement.session.runtime.catalog.hold(
    scans.flatMap(({ files }) => files.map(({ fileId }) => fileId)),
  );
  try {
    for (const one of planned) await runInsert(one, statement);
  } finally {
    letGo();
  }
}

export async function runInsert(
  { command, table, plan, fixed }: PlannedInsert,
  statement: ActiveStatement,
): Promise<void> {
  const { session, run } = statement;
  const { files, release } = await run.write(plan, table);
  const dynamic =
    run.context.settings.get('spark.sql.sources.partitionOverwriteMode') === 'dynamic' &&
    fixed.size < table.partitionBy.length;
  const written = new Set(files.map((file) => valueKey(file.partitionValues)));
  const isReplaced = (values: readonly Value[]): boolean =>
    dynamic ? written.has(valueKey(values)) : isInPartition(table, fixed, values);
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
