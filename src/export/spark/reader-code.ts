// The Python function that reads one kind of file as a table's rows.
import { normalizeTimeZone, type Schema } from '../../engine';
import { isTypedTable, PLACEHOLDERS, type FileSource } from '../../ingest';
import {
  columnCode,
  eventCode,
  fitConditions,
  inferredCode,
  PLACEHOLDER_LISTS,
  type ColumnContext,
} from './column-code';
import { bracketed, definition, dictionary, literal, type PythonValue } from './python-text';

/** Java's names, where they differ from the browser's or mean a smaller set of characters. */
const CHARSETS: Readonly<Record<string, string>> = {
  'utf-16le': 'UTF-16LE',
  'utf-16be': 'UTF-16BE',
  gb18030: 'GB18030',
  shift_jis: 'windows-31j',
  'euc-kr': 'x-windows-949',
  big5: 'x-MS950-HKSCS',
  'euc-jp': 'x-eucJP-Open',
  'windows-874': 'x-windows-874',
  'iso-8859-8-i': 'ISO-8859-8',
  macintosh: 'x-MacRoman',
  'x-mac-cyrillic': 'x-MacUkraine',
};

export function readerCode(name: string, source: FileSource, schema: Schema, timeZone: string): string {
  const context = { source, names: distinct(source.names) };
  const { columns, width, assetField } = source.format;
  const event = eventCode(context);
  // The table may have columns from other files, which this one lacks.
  const placed = schema
    .map(({ name, type }) => ({
      name,
      type,
      at: columns.findIndex((column) => column.name.toLowerCase() === name.toLowerCase()),
    }))
    .filter(({ name, at }) => at >= 0 || name !== 'seq');
  const values = placed.map(
    ({ name, type, at }) => [name, columnCode(context, columns[at], type, at)] as const,
  );
  const inferred = placed.flatMap(({ name, type, at }) => {
    const code = at < 0 ? undefined : inferredCode(source, type, at);
    return code ? [[name, code] as const] : [];
  });
  const lists = (['value', 'visitor'] as const).filter((set) =>
    values.some(([, code]) => code.includes(PLACEHOLDER_LISTS[set])),
  );
  const fits = fitConditions(source).join(' AND ');
  const day = columns.some(({ content }) => content.kind === 'day');
  const dayZone = normalizeTimeZone(source.sessionTimeZone);
  const time =
    dayZone === timeZone
      ? '"action_time"'
      : `F.convert_timezone(None, F.lit(${literal(dayZone)}), "action_time")`;
  const used = (at: number): boolean =>
    [source.format.events?.field, assetField].includes(at) ||
    columns.some(({ field, prefix, suffix }) => [field, prefix, suffix].includes(at));
  return definition(`${name}(spark, paths)`, [
    ...linesCode(context, used),
    ...context.names.flatMap((folder, at) =>
      at >= width && used(at) ? [`lines = with_folder(lines, ${literal(folder)})`] : [],
    ),
    ...(assetField === undefined
      ? []
      : [`lines = without_assets(lines, ${literal(context.names[assetField])})`]),
    ...(event ? [`event = ${event}`] : []),
    ...lists.map((set) => `${PLACEHOLDER_LISTS[set]} = ${literal(PLACEHOLDERS[set].join('|'))}.split("|")`),
    `columns = ${dictionary(values)}`,
    `rows = as_rows(lines, columns${fits && `, ${literal(fits)}`})`,
    ...(inferred.length > 0 ? [`rows = rows.withColumns(${dictionary(inferred)})`] : []),
    day ? `return rows.withColumn("date", F.to_date(${time}))` : 'return rows',
  ]);
}

/** Spark's names must differ in more than case. */
function distinct(names: readonly string[]): string[] {
  const lower = names.map((name) => name.toLowerCase());
  return names.map((name, i) => (lower.indexOf(lower[i]) === i ? name : `${name}_${i + 1}`));
}

function linesCode({ source, names }: ColumnContext, used: (field: number) => boolean): string[] {
  const { saved, format } = source;
  const own = names.slice(0, format.width);
  if (saved.kind === 'json-lines') {
    const list = saved.explode === undefined ? '' : `, rows_in=${literal(saved.explode)}`;
    return [`lines = json_lines(spark, paths, ${literal(own.filter((_, at) => used(at)))}${list})`];
  }
  if (saved.kind !== 'text') {
    const read = saved.kind === 'parquet' ? parquetCode(saved, own) : 'parquet(spark, paths)';
    if (isTypedTable(format)) return [`lines = ${read}`];
    const typed = format.columns.flatMap(({ content, field }) =>
      content.kind === 'typed' && field !== undefined ? [literal(names[field])] : [],
    );
    return [`lines = ${bracketed('as_text(', [read, ...typed], ')')}`];
  }
  const options = Object.entries(csvOptions(source, saved)).map(([key, value]) => `${key}=${literal(value)}`);
  const header = format.header && (format.header.join() === own.join() ? 'names' : literal(format.header));
  return [
    `names = ${literal(own)}`,
    `lines = ${bracketed('delimited(', ['spark', 'paths', 'names', ...options], ')')}`,
    ...(saved.brackets ? ['lines = without_brackets(lines, names[0], names[-1])'] : []),
    ...(header ? [`lines = with_header(lines, ${header})`] : []),
  ];
}

export function isTimestamp(type: string): boolean {
  return type.startsWith('timestamp');
}

function parquetCode(
  { types, widened = [] }: Extract<FileSource['saved'], { kind: 'parquet' }>,
  names: readonly string[],
): string {
  const times = types.flatMap((type, at) => (isTimestamp(type) ? [[names[at], type]] : []));
  const options = [
    ...(times.length > 0 ? [`times=${literal(Object.fromEntries(times))}`] : []),
    ...(widened.length > 0 ? [`widened=${literal(widened)}`] : []),
  ];
  return bracketed('parquet(', ['spark', 'paths', ...options], ')');
}

function csvOptions(
  { quoting }: FileSource,
  { delimiter, brackets, encoding }: Extract<FileSource['saved'], { kind: 'text' }>,
): Record<string, PythonValue> {
  // In a log with another delimiter a stray quote is text, and Spark would read on to the next one.
  const quotes = quoting.quotes || (!brackets && ',;'.includes(delimiter));
  return {
    sep: delimiter === '\\' ? '\\\\' : delimiter,
    ...(quotes ? { escape: quoting.backslashes ? '\\' : '"' } : { quote: '' }),
    ...(encoding !== 'utf-8' && { encoding: CHARSETS[encoding] ?? encoding }),
    // With this, one task reads a whole file.
    ...((quoting.lineBreaks || encoding.startsWith('utf-16')) && { multiLine: true }),
  };
}
