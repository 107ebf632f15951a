// SHOW and DESCRIBE.
import { BOOLEAN, STRING, typeName, type Schema, type Value } from '../../../core/types';
import { reason } from '../../../core/reason';
import { totalBytes } from '../../../planner/statistics/sizes';
import { analysisError, at } from '../../../sql/analyser/context';
import type { Statement } from '../../../contract/ast';
import { functionNames } from '../../../functions';
import { describeLiteral } from '../../../sql/plan/describe-expression';
import type { TableInfo } from '../../../contract/catalog';
import { isCheckpoint } from '../../../storage/checkpoints';
import { isView, VIEW_TEXT } from '../state/stored-views';
import { schemaOf, wholeTable, type ActiveStatement } from '../state/statement';
import { DEFAULT_PARTITION } from './store-assignment';
import { columnIndex, storedTable } from './targets';

type Command<K> = Statement & { readonly kind: K };

export interface Listing {
  readonly schema: Schema;
  readonly rows: readonly (readonly Value[])[];
}

export function listing(columns: readonly string[], rows: Listing['rows']): Listing {
  return { schema: columns.map((name) => ({ name, type: name === 'isTemporary' ? BOOLEAN : STRING })), rows };
}

export function show({ what, like = '*' }: Command<'show'>, { session }: ActiveStatement): Listing {
  const alternatives = like.split('|').map((pattern) =>
    pattern
      .trim()
      .split(/\*+/)
      .map((part) => part.replace(/[^\w\s]/g, (sign) => (sign < '\x7f' ? `\\${sign}` : sign)))
      .join('.*'),
  );
  const pattern = new RegExp(`^(${alternatives.join('|')})$`, 'i');
  const matching = (names: Iterable<string>): string[] =>
    [...names].filter((name) => pattern.test(name)).sort();
  if (what.endsWith('functions'))
    return listing(
      ['function'],
      matching([
        ...(what === 'user-functions' ? [] : functionNames()),
        ...(what === 'system-functions' ? [] : session.functions.keys()),
      ]).map((name) => [name]),
    );
  if (what === 'databases')
    return listing(
      ['namespace'],
      matching(['default', 'system']).map((name) => [name]),
    );
  const stored = session.runtime.catalog
    .tables()
    .filter((table) => (what === 'tables' ? !isCheckpoint(table) : isView(table)));
  return listing(
    ['namespace', what === 'tables' ? 'tableName' : 'viewName', 'isTemporary'],
    [
      ...matching(stored.map((table) => table.name)).map((name) => ['default', name, false]),
      ...matching(session.relations.views.keys()).map((name) => ['', name, true]),
    ],
  );
}

export function showOf({ what, name }: Command<'show-of'>, statement: ActiveStatement): Listing {
  const { session, env } = statement;
  if (what === 'columns')
    return listing(
      ['col_name'],
      statement.analyse(wholeTable(name)).names.map((column) => [column]),
    );
  const definition = session.relations.definition(name.parts);
  if (what === 'create' && definition && !('kind' in definition))
    return listing(['createtab_stmt'], [[createStatement(definition)]]);
  const { schema, partitionBy, files } = storedTable(name, session);
  if (partitionBy.length === 0)
    throw analysisError(
      name.position,
      reason('NOT_A_PARTITIONED_TABLE', '`{name}` is not partitioned.', { name: name.parts.join('.') }),
    );
  const text = (column: string, value: Value): string =>
    value === null
      ? DEFAULT_PARTITION
      : describeLiteral(
          { type: schema[columnIndex(schema, column)].type, value },
          { plan: true, timeZone: env.timeZone },
        );
  const paths = files.map((file) =>
    partitionBy.map((column, i) => `${column}=${text(column, file.partitionValues[i])}`).join('/'),
  );
  return listing(
    ['partition'],
    [...new Set(paths)].sort().map((path) => [path]),
  );
}

function createStatement(table: TableInfo): string {
  const quoted = (name: string): string =>
    /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
  const names = (columns: readonly string[]): string => `(${columns.map(quoted).join(', ')})`;
  const { name, schema, partitionBy, buckets } = table;
  if (isView(table))
    return `CREATE VIEW ${quoted(name)} ${names(schema.map((field) => field.name))}\nAS ${table.properties[VIEW_TEXT]}`;
  return [
    `CREATE TABLE ${quoted(name)} (\n${schema.map((field) => `  ${quoted(field.name)} ${typeName(field.declared ?? field.type)}`).join(',\n')})\nUSING parquet`,
    partitionBy.length > 0 && `PARTITIONED BY ${names(partitionBy)}`,
    buckets &&
      `CLUSTERED BY ${names(buckets.columns)}${buckets.sortBy.length > 0 ? ` SORTED BY ${names(buckets.sortBy)}` : ''} INTO ${buckets.count} BUCKETS`,
  ]
    .filter(Boolean)
    .join('\n');
}

export function describeSchema(schema: Schema, more: Listing['rows'] = []): Listing {
  return listing(['col_name', 'data_type', 'comment'], [...columnRows(schema), ...more]);
}

function columnRows(schema: Schema): Value[][] {
  return schema.map(({ name, type, declared }) => [name, typeName(declared ?? type), null]);
}

export function describe(
  { name, extended, column }: Command<'describe'>,
  statement: ActiveStatement,
): Listing {
  const schema = schemaOf(statement.analyse(wholeTable(name)));
  const definition = statement.session.relations.definition(name.parts);
  const table = definition && !('kind' in definition) ? definition : undefined;
  if (column !== undefined) {
    const field = schema[at(name.position, () => columnIndex(schema, column))];
    const known =
      table?.statistics && Object.hasOwn(table.statistics.columns, field.name)
        ? table.statistics.columns[field.name]
        : undefined;
    const bound = (value: Value = null): string =>
      describeLiteral({ type: field.type, value }, { plan: true, timeZone: statement.env.timeZone }).replace(
        /^null$/,
        'NULL',
      );
    const figures = {
      num_nulls: known?.nulls,
      distinct_count: known?.distinct,
      avg_col_len: known?.averageLength,
      max_col_len: known?.maxLength,
    };
    const statistics = [
      ['min', bound(known?.min)],
      ['max', bound(known?.max)],
      ...Object.entries(figures).map(([key, value]) => [key, String(value ?? 'NULL')]),
    ];
    return listing(
      ['info_name', 'info_value'],
      [
        ['col_name', field.name],
        ['data_type', typeName(field.declared ?? field.type)],
        ['comment', 'NULL'],
        ...(extended ? statistics : []),
      ],
    );
  }
  if (!table) return describeSchema(schema);
  const partitions = columnRows(table.partitionBy.map((key) => schema[columnIndex(schema, key)]));
  const heading =
    partitions.length > 0
      ? [
          ['# Partition Information', '', ''],
          ['# col_name', 'data_type', 'comment'],
        ]
      : [];
  return describeSchema(schema, [...heading, ...partitions, ...(extended ? details(table) : [])]);
}

function details(table: TableInfo): string[][] {
  const { name, buckets, statistics, files } = table;
  const facts = isView(table)
    ? { Type: 'VIEW', 'View Text': table.properties[VIEW_TEXT] }
    : {
        Type: 'MANAGED',
        Provider: 'arrow',
        ...(buckets && {
          'Num Buckets': String(buckets.count),
          'Bucket Columns': `[${buckets.columns.join(', ')}]`,
          'Sort Columns': `[${buckets.sortBy.join(', ')}]`,
        }),
        'Num Files': String(files.length),
        Statistics: `${totalBytes(files)} bytes${statistics?.rows === undefined ? '' : `, ${statistics.rows} rows`}`,
      };
  return [
    ['', '', ''],
    ['# Detailed Table Information', '', ''],
    ['Table', name, ''],
    ...Object.entries(facts).map((fact) => [...fact, '']),
  ];
}
