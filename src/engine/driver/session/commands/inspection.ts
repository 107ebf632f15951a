// SHOW and DESCRIBE.
import { RESULT_VIEW_PREFIX } from '../../../contract/frames';
import { typeName, type Schema, type Value } from '../../../core/types';
import { totalBytes } from '../../../planner/statistics/sizes';
import { at } from '../../../sql/analyser/context';
import { GLOBAL_TEMP, type Statement } from '../../../contract/ast';
import { functionNames } from '../../../functions';
import { describeLiteral } from '../../../sql/plan/describe-expression';
import type { TableInfo } from '../../../contract/catalog';
import { isCheckpoint } from '../../../storage/checkpoints';
import { databaseNames, qualifiedName, tablesIn } from '../../../storage/databases';
import { databaseNamed, SYSTEM_DATABASE } from '../state/relations';
import { isView, VIEW_TEXT } from '../state/stored-views';
import { schemaOf, wholeTable, type ActiveStatement } from '../state/statement';
import { userProperties } from '../state/table-properties';
import { createStatement } from './create-statement';
import { existingDatabase } from './databases';
import { listing, type Listing } from './listing';
import { checkPartitioned, isInPartition, staticPartition } from './partitions';
import { DEFAULT_PARTITION } from './store-assignment';
import { columnIndex, storedTable } from './targets';

type Command<K> = Statement & { readonly kind: K };

export async function show(
  { what, like = '*', database: written }: Command<'show'>,
  { session }: ActiveStatement,
): Promise<Listing> {
  const { catalog, globalViews, systemTables } = session.runtime;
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
      matching([...(await databaseNames(catalog)), SYSTEM_DATABASE]).map((name) => [name]),
    );
  const database = written ? databaseNamed(written.parts) : session.relations.database;
  const isGlobal = database === GLOBAL_TEMP;
  if (written && !isGlobal) await existingDatabase(database, written.position, session);
  const stored = tablesIn(catalog.tables(), database).filter((table) =>
    what === 'tables' ? !isCheckpoint(table) : isView(table),
  );
  const own = [
    ...stored.map((table) => qualifiedName(table).name),
    ...(isGlobal ? globalViews.keys() : []),
    ...(database === SYSTEM_DATABASE && what === 'tables' ? systemTables.keys() : []),
  ];
  return listing(
    ['namespace', what === 'tables' ? 'tableName' : 'viewName', 'isTemporary'],
    [
      ...matching(own).map((name) => [database, name, isGlobal]),
      ...matching(session.relations.views.keys())
        .filter((name) => !name.startsWith(RESULT_VIEW_PREFIX))
        .map((name) => ['', name, true]),
    ],
  );
}

export function showOf(
  { what, name, partition = [] }: Command<'show-of'>,
  statement: ActiveStatement,
): Listing {
  const { session, env } = statement;
  if (what === 'columns')
    return listing(
      ['col_name'],
      statement.analyse(wholeTable(name)).names.map((column) => [column]),
    );
  const definition = session.relations.definition(name.parts);
  if (what === 'create' && definition && !('kind' in definition))
    return listing(['createtab_stmt'], [[createStatement(definition)]]);
  const table = storedTable(name, session);
  if (what === 'properties') return listing(['key', 'value'], Object.entries(userProperties(table)).sort());
  checkPartitioned(table, name.position);
  const { schema, partitionBy } = table;
  const fixed = staticPartition(partition, 'some', table, name.position, statement);
  const files = table.files.filter((file) => isInPartition(table, fixed, file.partitionValues));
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
  const { buckets, statistics, files } = table;
  const { database, name } = qualifiedName(table);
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
    ['Database', database, ''],
    ['Table', name, ''],
    ...Object.entries(facts).map((fact) => [...fact, '']),
  ];
}
