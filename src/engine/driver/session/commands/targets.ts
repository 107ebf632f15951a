// The tables that commands name.
import type { Schema } from '../../../core/types';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import type { TableShape } from '../../execution/table-writer';
import { analysisError, sameName } from '../../../sql/analyser/context';
import { MAX_PARTITIONS } from '../../../sql/analyser/hints';
import { GLOBAL_TEMP, type TableName } from '../../../contract/ast';
import type { TableInfo } from '../../../contract/catalog';
import { didYouMean } from '../../../core/suggest';
import { catalogName, DEFAULT_DATABASE, qualifiedName, type QualifiedName } from '../../../storage/databases';
import { RESERVED_DATABASES, type TemporaryView } from '../state/relations';
import type { SessionState } from '../state/statement';
import { isView } from '../state/stored-views';

/** Where a stored table or view of this name is, or would be. */
export function storedName(
  { parts, position }: TableName,
  { relations, runtime }: SessionState,
): QualifiedName {
  const wanted = relations.qualify(parts);
  const fail = (code: string, template: string): ShufflebookError =>
    analysisError(position, reason(code, template, { name: parts.join('.'), database: wanted.database }));
  if (RESERVED_DATABASES.includes(wanted.database))
    throw fail('READ_ONLY_DATABASE', '`{name}` is in the database `{database}`, which cannot be changed.');
  const table = runtime.catalog.table(catalogName(wanted));
  const found = table ? qualifiedName(table) : wanted;
  if (found.database === wanted.database || wanted.database === DEFAULT_DATABASE) return found;
  throw fail(
    'TABLE_OR_VIEW_ALREADY_EXISTS',
    'A table in `default` has the name `{name}`, dot included. Rename it first.',
  );
}

/** The name of a new temporary view, in the map that holds it. */
export function temporaryName(
  { parts, position }: TableName,
  { relations, runtime }: SessionState,
): { name: string; views: Map<string, TemporaryView> } {
  const { database, name } = relations.qualify(parts);
  if (parts.length === 1 || database === DEFAULT_DATABASE) return { name, views: relations.views };
  if (database === GLOBAL_TEMP) return { name, views: runtime.globalViews };
  throw analysisError(
    position,
    reason(
      'TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS',
      'A temporary view is in no database, so it cannot be `{name}`.',
      {
        name: parts.join('.'),
      },
    ),
  );
}

export function alreadyExists({ parts, position }: TableName, advice: string): ShufflebookError {
  return analysisError(
    position,
    reason('TABLE_OR_VIEW_ALREADY_EXISTS', '`{name}` already exists. {advice}', {
      name: parts.join('.'),
      advice,
    }),
  );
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
  const table = session.runtime.catalog.table(catalogName(storedName(name, session)));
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

export function checkObjectType(
  name: TableName,
  table: TableInfo,
  what: 'table' | 'view',
  verb: string,
): void {
  const actual = isView(table) ? 'view' : 'table';
  if (actual !== what)
    throw analysisError(
      name.position,
      reason('WRONG_COMMAND_FOR_OBJECT_TYPE', '`{name}` is a {actual}. Use {verb} {keyword}.', {
        name: table.name,
        actual,
        verb,
        keyword: actual.toUpperCase(),
      }),
    );
}
