// The tables that commands name.
import type { Schema } from '../../../core/types';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import type { TableShape } from '../../execution/table-writer';
import { analysisError, sameName } from '../../../sql/analyser/context';
import { MAX_PARTITIONS } from '../../../sql/analyser/hints';
import type { TableName } from '../../../contract/ast';
import type { TableInfo } from '../../../contract/catalog';
import { didYouMean } from '../../../core/suggest';
import { isInDefaultDatabase } from '../state/relations';
import type { SessionState } from '../state/statement';
import { isView } from '../state/stored-views';

export function plainName({ parts, position }: TableName): string {
  if (!isInDefaultDatabase(parts))
    throw analysisError(
      position,
      reason(
        'READ_ONLY_DATABASE',
        '`{name}` is not in the database `default`, the only one that can be changed.',
        { name: parts.join('.') },
      ),
    );
  return parts[parts.length - 1].toLowerCase();
}

export function notFound({ parts, position }: TableName, { relations }: SessionState): ShufflebookError {
  const name = parts.join('.');
  return analysisError(
    position,
    reason('TABLE_OR_VIEW_NOT_FOUND', 'There is no table or view `{name}`.{suggestion}', {
      name,
      suggestion: didYouMean(name, relations.names()),
    }),
  );
}

export function storedTable(name: TableName, session: SessionState): TableInfo {
  const definition = session.relations.definition(name.parts);
  const table = session.runtime.catalog.table(plainName(name));
  if (!definition) throw notFound(name, session);
  if (definition !== table || isView(table))
    throw analysisError(
      name.position,
      reason('EXPECT_TABLE_NOT_VIEW', '`{name}` is a view, and this needs a table.', {
        name: name.parts.join('.'),
      }),
    );
  return table;
}

/** The column's position. */
export function columnIndex(schema: Schema, name: string): number {
  const index = schema.findIndex((field) => sameName(field.name, name));
  if (index < 0)
    throw new ShufflebookError(
      'analysis',
      reason('UNRESOLVED_COLUMN', 'The table has no column `{name}`.{suggestion}', {
        name,
        suggestion: didYouMean(
          name,
          schema.map((field) => field.name),
        ),
      }),
    );
  return index;
}

export function checkUniqueNames(names: readonly string[]): void {
  const repeated = names.find((name, i) => names.findIndex((other) => sameName(other, name)) < i);
  if (repeated !== undefined)
    throw new ShufflebookError(
      'analysis',
      reason('COLUMN_ALREADY_EXISTS', 'Two columns are named `{repeated}`.', { repeated }),
    );
}

/** The shape with its columns spelt as the schema spells them. */
export function checkedShape({ schema, partitionBy, buckets }: TableShape): TableShape {
  const spelt = (names: readonly string[]): string[] => (
    checkUniqueNames(names),
    names.map((name) => schema[columnIndex(schema, name)].name)
  );
  checkUniqueNames(schema.map((field) => field.name));
  const shape = {
    schema,
    partitionBy: spelt(partitionBy),
    ...(buckets && {
      buckets: { count: buckets.count, columns: spelt(buckets.columns), sortBy: spelt(buckets.sortBy) },
    }),
  };
  if (buckets && !(buckets.count >= 1 && buckets.count <= MAX_PARTITIONS))
    throw new ShufflebookError(
      'analysis',
      reason('INVALID_BUCKET_COUNT', 'A table has from 1 to {limit} buckets.', { limit: MAX_PARTITIONS }),
    );
  const shared = shape.buckets?.columns.find((name) => shape.partitionBy.includes(name));
  if (shared)
    throw new ShufflebookError(
      'analysis',
      reason('INVALID_BUCKET_COLUMN', '`{shared}` cannot be both a partition column and a bucket column.', {
        shared,
      }),
    );
  const nested = shape.partitionBy.find((name) =>
    ['array', 'map', 'struct'].includes(schema[columnIndex(schema, name)].type.kind),
  );
  if (nested)
    throw new ShufflebookError(
      'analysis',
      reason(
        'INVALID_PARTITION_COLUMN_DATA_TYPE',
        '`{nested}` holds nested values, so it cannot be a partition column.',
        { nested },
      ),
    );
  return shape;
}
