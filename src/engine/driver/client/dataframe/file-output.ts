// A DataFrame as files. The executors make the lines, and the driver gathers them and writes a file for each task.
import type { FileOutput, OutputFile } from '../../../contract/query';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { isNested } from '../../../core/type-classes';
import { typeName, type Value } from '../../../core/types';
import { check } from '../arguments';
import type { Connection } from '../connection';
import type { Column } from './column';
import { DataFrame } from './data-frame';
import { execute, FrameHandle } from './frame-handle';
import { functions as F } from './functions';
import { columnsOf, named, type InputColumn } from './reshaping';

type Options = Readonly<Record<string, string | undefined>>;
type Rows = (readonly Value[])[];

export interface Writing extends Pick<FileOutput, 'path' | 'mode'> {
  readonly format: string;
  /** With their names in lower case. */
  readonly options: Options;
  readonly partitionBy: readonly string[];
}

const EXTENSIONS: Options = { csv: 'csv', json: 'json', text: 'txt', parquet: 'snappy.parquet' };
const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';

/** Spark's options that shape a line, which `to_csv` and `to_json` obey or refuse. As in Spark, others are passed over. */
const TIMES = 'dateformat timestampformat timestampntzformat timezone';
const LINE_OPTIONS = {
  csv: `${TIMES} sep delimiter quote escape nullvalue emptyvalue quoteall escapequotes comment chartoescapequoteescaping ignoreleadingwhitespace ignoretrailingwhitespace`,
  json: `${TIMES} ignorenullfields pretty`,
};

export function saveFiles(connection: Connection, output: FileOutput): Promise<void> {
  check(typeof output.path === 'string' && output.path !== '', 'Saving', 'a path', output.path);
  return connection.act('save', { kind: 'save', output }, []);
}

export async function writeFiles(handle: FrameHandle, writing: Writing): Promise<void> {
  const { connection } = handle;
  const { format, options, path, partitionBy } = writing;
  const extension = extensionOf(writing);
  const frame = new DataFrame(handle);
  const columns = await columnsOf(frame);
  for (const { name } of columns)
    check(named(columns, `\`${name}\``).length === 1, 'A file', 'columns with different names', name);
  const keys = partitionBy.map((name) => named(columns, name)[0]);
  for (const { name, type } of keys)
    check(
      /^[\p{L}\p{N}_]+$/u.test(name) && !isNested(type),
      'partitionBy',
      'plain columns, named with letters, digits and _',
      name,
    );
  const schema = columns.filter((column) => !keys.includes(column));
  check(schema.length > 0, 'A file', 'a column besides those of partitionBy', partitionBy);

  const places = [F.spark_partition_id(), ...keys.map(({ column }) => column.cast('string'))];
  const { rows } = await FrameHandle.of(frame.select(places, contentOf(schema, writing))).rows('save');
  const groups = new Map<string, Rows>(rows.length + keys.length === 0 ? [['part-00000', []]] : []);
  for (const row of rows) {
    const folders = keys.map(({ name }, i) => `${name}=${folderText(row[i + 1] as string | null)}/`);
    const start = `${folders.join('')}part-${String(row[0]).padStart(5, '0')}`;
    if (!groups.has(start)) groups.set(start, []);
    groups.get(start)?.push(row.slice(places.length));
  }

  const header =
    format === 'csv' && /^true$/i.test(options.header ?? '') ? await headerOf(frame, schema, writing) : [];
  const fields = schema.map(({ name, type }) => ({ name, type }));
  const encoded = (own: Rows): OutputFile['content'] =>
    format === 'parquet'
      ? { schema: fields, rows: own }
      : [...header, ...own].map(([line]) => `${line ?? ''}${options.linesep ?? '\n'}`).join('');
  const most = Number(
    await optionOr(connection, options.maxrecordsperfile, 'spark.sql.files.maxRecordsPerFile'),
  );
  const job = crypto.randomUUID();
  const files = [...groups].flatMap(([start, own]) =>
    pieces(own, most).map((piece, i) => ({
      name: `${start}-${job}-c${String(i).padStart(3, '0')}.${extension}`,
      content: encoded(piece),
    })),
  );
  const extent = await optionOr(
    connection,
    options.partitionoverwritemode,
    'spark.sql.sources.partitionOverwriteMode',
  );
  const inPart = writing.mode === 'overwrite' && keys.length > 0 && /^dynamic$/i.test(extent);
  await saveFiles(connection, { path, mode: inPart ? 'overwrite-partitions' : writing.mode, files });
}

function extensionOf({ format, options }: Writing): string {
  if (!Object.hasOwn(EXTENSIONS, format)) {
    const why = 'The format {format} is not supported. Write text, csv, json or parquet, or use saveAsTable.';
    throw new ShufflebookError('unsupported', reason('DATA_SOURCE_NOT_FOUND', why, { format }));
  }
  check(
    options.replacewhere === undefined,
    'Writing files',
    'partitionOverwriteMode in place of this option',
    'replaceWhere',
  );
  // A Parquet file says how it is compressed, so its readers get the same rows whichever was asked for.
  if (format === 'parquet') return String(EXTENSIONS[format]);
  const { compression = options.codec ?? 'none', encoding = options.charset ?? 'utf-8' } = options;
  check(
    /^(none|uncompressed|gzip)$/i.test(compression),
    'The option compression',
    'gzip or none',
    compression,
  );
  check(/^utf-?8$/i.test(encoding), 'The option encoding', 'UTF-8', encoding);
  return `${EXTENSIONS[format]}${/gzip/i.test(compression) ? '.gz' : ''}`;
}

function contentOf(schema: readonly InputColumn[], { format, options }: Writing): Column[] {
  const columns = schema.map(({ column }) => column);
  if (format === 'parquet') return columns;
  const types = schema.map(({ type }) => typeName(type)).join(', ');
  if (format === 'text') {
    check(types === 'string', 'A text file', 'one column, of strings', types);
    return columns;
  }
  if (format === 'json') return [F.to_json(F.struct(columns), lineOptions('json', options))];
  const flat = schema.every(({ type }) => !isNested(type));
  check(
    flat,
    'A CSV file',
    'columns that are no arrays, maps or structs (to_json makes text of those)',
    types,
  );
  return [F.to_csv(F.struct(columns), lineOptions('csv', options))];
}

function lineOptions(
  format: keyof typeof LINE_OPTIONS,
  options: Options,
): Record<string, string> | undefined {
  const given = LINE_OPTIONS[format].split(' ').filter((name) => options[name] !== undefined);
  return given.length > 0
    ? Object.fromEntries(given.map((name) => [name, String(options[name])]))
    : undefined;
}

async function headerOf(
  frame: DataFrame,
  schema: readonly InputColumn[],
  { options }: Writing,
): Promise<Rows> {
  const line = F.to_csv(F.struct(schema.map(({ name }) => F.lit(name))), lineOptions('csv', options));
  return [...(await FrameHandle.of(frame.sparkSession.range(0, 1, 1, 1).select(line)).rows('header')).rows];
}

async function optionOr(connection: Connection, option: string | undefined, key: string): Promise<string> {
  return option ?? String((await execute(connection, 'conf', { kind: 'set', key })).rows[0][1]);
}

function pieces(rows: Rows, most: number): Rows[] {
  if (!(most > 0 && rows.length > most)) return [rows];
  return Array.from({ length: Math.ceil(rows.length / most) }, (_, i) =>
    rows.slice(i * most, (i + 1) * most),
  );
}

/** As Hive escapes a partition's value. */
function folderText(value: string | null): string {
  const escaped = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return value ? value.replace(/[^ -~\u0080-\uffff]|["#%'*/:=?\\{[\]^]/g, escaped) : NULL_FOLDER;
}
