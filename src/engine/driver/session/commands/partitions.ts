// PARTITION (column = value, ...).
import type { Position } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { typeName, type Value } from '../../../core/types';
import type { PartitionSpec } from '../../../contract/catalog-statements';
import type { TableFile, TableInfo } from '../../../contract/catalog';
import { literal, type Literal } from '../../../contract/plan/expression';
import { analysisError, at } from '../../../sql/analyser/context';
import { resolve } from '../../../sql/analyser/expressions';
import { rootContext } from '../../../sql/analyser/queries';
import { cast } from '../../../sql/plan/build';
import { paddedLiteral } from '../../../sql/plan/char-varchar';
import { valueKey } from '../../../sql/plan/expression-tree';
import { writeEmptyFile, type TableShape } from '../../execution/table-writer';
import type { ActiveStatement, SessionState } from '../state/statement';
import { DEFAULT_PARTITION } from './store-assignment';
import { checkUniqueNames, columnIndex } from './targets';

/** By the column's name. */
export type PartitionValues = ReadonlyMap<string, Literal>;

/** Those that the spec gives. */
export function partitionValues(
  spec: PartitionSpec,
  table: TableInfo,
  position: Position,
  statement: ActiveStatement,
): PartitionValues {
  at(position, () => checkUniqueNames(spec.map(({ column }) => column)));
  const fixed = new Map<string, Literal>();
  for (const { column, value } of spec) {
    const { name, type, declared } = table.schema[at(position, () => columnIndex(table.schema, column))];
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
        cast(resolve(value, { context: rootContext(statement.context()), columns: [] }), type, statement.env),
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
  return fixed;
}

/** For a spec without dynamic partitions, which must name `all` the partition columns or only `some`. */
export function staticPartition(
  spec: PartitionSpec,
  columns: 'all' | 'some',
  table: TableInfo,
  position: Position,
  statement: ActiveStatement,
): PartitionValues {
  const fixed = partitionValues(spec, table, position, statement);
  const needed = columns === 'all' ? table.partitionBy : spec.map(({ column }) => column);
  const missing = needed.find((name) => !fixed.has(table.schema[columnIndex(table.schema, name)].name));
  if (missing === undefined) return fixed;
  throw analysisError(
    position,
    reason('INVALID_PARTITION_SPEC', 'This needs PARTITION with a value for `{missing}`.', { missing }),
  );
}

export function isInPartition(
  { partitionBy }: TableInfo,
  fixed: PartitionValues,
  values: readonly Value[],
): boolean {
  return [...fixed].every(
    ([name, { value }]) => valueKey(values[partitionBy.indexOf(name)]) === valueKey(value),
  );
}

export function checkPartitioned({ name, partitionBy }: TableInfo, position: Position): void {
  if (partitionBy.length === 0)
    throw analysisError(
      position,
      reason('NOT_A_PARTITIONED_TABLE', '`{name}` is not partitioned.', { name }),
    );
}

/** A partition is the files that have its values, so one without rows is an empty file. Nothing holds it yet. */
export async function emptyPartition(
  { schema, buckets }: TableShape,
  values: readonly Value[],
  { runtime }: SessionState,
): Promise<TableFile> {
  const file = await writeEmptyFile(runtime.stored.store, schema);
  return { ...file, partitionValues: values, ...(buckets && { bucket: 0 }) };
}
