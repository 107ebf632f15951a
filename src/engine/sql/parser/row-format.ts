// ROW FORMAT, STORED AS and USING hive.
import type * as G from 'dt-sql-parser/dist/lib/spark/SparkSqlParser.js';
import { reason } from '../../core/reason';
import type { RowFormat } from '../../contract/catalog-statements';
import { propertyText, readProperties } from './clauses';
import { readExpression } from './expressions';
import { readString } from './literals';
import { invalid, nameOf, unsupported } from './tree';

type Options = Readonly<Record<string, string | undefined>>;

/** The OPTIONS of USING hive, and the SerDe's properties that they stand for. */
const HIVE_OPTIONS = new Map([
  ['fileformat', 'format'],
  ['fielddelim', 'field.delim'],
  ['collectiondelim', 'collection.delim'],
  ['mapkeydelim', 'mapkey.delim'],
  ['escapedelim', 'escape.delim'],
]);

/** Undefined unless it is a Hive table. */
export function readRowFormat(
  clauses: G.CreateTableClausesContext,
  provider: G.TableProviderContext | null,
): RowFormat | undefined {
  const [[row], [stored]] = [clauses.rowFormat(), clauses.createFileFormat()];
  const usesHive = provider !== null && /^hive$/i.test(nameOf(provider.multipartIdentifier()));
  if (clauses.KW_LOCATION().length > 0 || (clauses.KW_OPTIONS().length > 0 && !usesHive))
    throw unsupported(clauses, 'A table with a LOCATION or OPTIONS (use LOAD DATA, or import the file)');
  if (!row && !stored && !usesHive) return undefined;
  const options = { ...hiveOptions(clauses), ...(row && serdeProperties(row)) };
  const inputFormat = stored
    ?.fileFormat()
    ?._inFmt?.getText()
    .match(/TextInputFormat/)
    ? 'textfile'
    : undefined;
  const storedAs = inputFormat ?? (stored && (stored.fileFormat() ?? stored).getText());
  const format = (storedAs ?? options.format ?? 'textfile').toLowerCase();
  if (format !== 'textfile') return { kind: 'file', format, options: {} };
  const serde = row?._name ? readString(row._name) : 'LazySimpleSerDe';
  if (serde.endsWith('LazySimpleSerDe')) return delimited(options);
  if (serde.endsWith('JsonSerDe')) return { kind: 'file', format: 'json', options: {} };
  if (!serde.endsWith('OpenCSVSerde')) return { kind: 'file', format: serde, options: {} };
  const { separatorChar: sep = ',', quoteChar: quote = '"', escapeChar: escape = '\\' } = options;
  return { kind: 'file', format: 'csv', options: { sep, quote, escape } };
}

function hiveOptions(clauses: G.CreateTableClausesContext): Options {
  const given = clauses.expressionPropertyList().flatMap((list) => list.expressionProperty());
  return Object.fromEntries(
    given.map((option) => {
      const key = HIVE_OPTIONS.get(propertyText(option.propertyKey()).toLowerCase());
      const value = option._value && readExpression(option._value);
      if (!key || value?.kind !== 'literal') throw unsupported(option, 'This option of a Hive table');
      return [key, String(value.value)];
    }),
  );
}

function serdeProperties(row: G.RowFormatContext): Options {
  if (row._name) return readProperties(row.propertyList());
  if (row._linesSeparatedBy && readString(row._linesSeparatedBy) !== '\n')
    throw invalid(row, reason('INVALID_ROW_FORMAT', "As in Spark, lines can only be terminated by '\\n'."));
  const clauses = {
    'field.delim': row._fieldsTerminatedBy,
    'collection.delim': row._collectionItemsTerminatedBy,
    'mapkey.delim': row._keysTerminatedBy,
    'escape.delim': row._escapedBy,
    'serialization.null.format': row._nullDefinedAs,
  };
  return Object.fromEntries(
    Object.entries(clauses).flatMap(([key, text]) => (text ? [[key, readString(text)]] : [])),
  );
}

function delimited(options: Options): RowFormat {
  return {
    kind: 'delimited',
    separators: [
      character(options['field.delim']) ?? '\x01',
      character(options['collection.delim']) ?? '\x02',
      character(options['mapkey.delim']) ?? '\x03',
    ],
    escape: character(options['escape.delim']),
    nullText: options['serialization.null.format'] ?? '\\N',
  };
}

/** Hive takes a number for a character's code, and of any other text the first character. */
function character(text = ''): string | undefined {
  return /^\d+$/.test(text) && Number(text) < 128 ? String.fromCharCode(Number(text)) : [...text].at(0);
}
