// SHOW CREATE TABLE.
import { typeName } from '../../../core/types';
import type { RowFormat } from '../../../contract/catalog-statements';
import type { TableInfo } from '../../../contract/catalog';
import { DEFAULT_DATABASE, qualifiedName } from '../../../storage/databases';
import { isView, VIEW_TEXT } from '../state/stored-views';
import { rowFormatOf, userProperties } from '../state/table-properties';

export function createStatement(table: TableInfo): string {
  const quoted = (name: string): string =>
    /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
  const names = (columns: readonly string[]): string => `(${columns.map(quoted).join(', ')})`;
  const { schema, partitionBy, buckets } = table;
  const { database, name } = qualifiedName(table);
  const fullName = [...(database === DEFAULT_DATABASE ? [] : [database]), name].map(quoted).join('.');
  const [format, properties] = [rowFormatOf(table), userProperties(table)];
  if (isView(table))
    return `CREATE VIEW ${fullName} ${names(schema.map((field) => field.name))}\nAS ${table.properties[VIEW_TEXT]}`;
  return [
    `CREATE TABLE ${fullName} (\n${schema.map((field) => `  ${quoted(field.name)} ${typeName(field.declared ?? field.type)}`).join(',\n')})`,
    !format && 'USING parquet',
    partitionBy.length > 0 && `PARTITIONED BY ${names(partitionBy)}`,
    buckets &&
      `CLUSTERED BY ${names(buckets.columns)}${buckets.sortBy.length > 0 ? ` SORTED BY ${names(buckets.sortBy)}` : ''} INTO ${buckets.count} BUCKETS`,
    format && formatClause(format),
    Object.keys(properties).length > 0 && `TBLPROPERTIES ${propertyList(properties)}`,
  ]
    .filter(Boolean)
    .join('\n');
}

function stringLiteral(text: string): string {
  const escaped = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${text.replace(/['\\]/g, '\\$&').replace(/\p{Cc}/gu, escaped)}'`;
}

function propertyList(properties: Readonly<Record<string, string>>): string {
  const pairs = Object.entries(properties).map((pair) => pair.map(stringLiteral).join(' = '));
  return `(${pairs.join(', ')})`;
}

function formatClause(format: RowFormat): string {
  if (format.kind === 'delimited') {
    const [fields, items, keys] = format.separators.map(stringLiteral);
    const escape = format.escape ? ` ESCAPED BY ${stringLiteral(format.escape)}` : '';
    return `ROW FORMAT DELIMITED FIELDS TERMINATED BY ${fields}${escape}
  COLLECTION ITEMS TERMINATED BY ${items} MAP KEYS TERMINATED BY ${keys} NULL DEFINED AS ${stringLiteral(format.nullText)}`;
  }
  if (format.format !== 'csv')
    return /^\w+$/.test(format.format)
      ? `STORED AS ${format.format}`
      : `ROW FORMAT SERDE ${stringLiteral(format.format)}`;
  const { sep: separatorChar = ',', quote: quoteChar = '"', escape: escapeChar = '\\' } = format.options;
  return `ROW FORMAT SERDE 'org.apache.hadoop.hive.serde2.OpenCSVSerde'
WITH SERDEPROPERTIES ${propertyList({ separatorChar, quoteChar, escapeChar })}`;
}
