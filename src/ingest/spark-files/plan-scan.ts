// The driver's part of reading files: it lists them, settles their schema, and shares them out among tasks.
import {
  reason,
  ShufflebookError,
  STRING,
  throwIfStopped,
  type Engine,
  type FileRequest,
  type QueryOptions,
  type Schema,
  type SourceDefinition,
} from '../../engine';
import { isNamed } from '../contract/sql-text';
import { INFERENCE_SOURCE, SCAN_SOURCE, type FilePartition, type Split } from './contract';
import { listPaths, type ListedFile } from './listing';
import { readingOf } from './options';
import { partitionSchemaOf, partitionValuesOf } from './partition-columns';
import { FORMATS } from './scan';
import { isCompressed } from './split-text';
import { bytesIn, hadoopPartitions, scanPartitions } from './splits';
import { TEXT_SCHEMA } from './text';
import type { UserFiles } from './user-files';

/** An RDD's record may have line breaks, so ASCII's record separator parts them. */
const RECORD_OPTIONS = { linesep: '\x1e', multiline: 'false', encoding: 'utf-8' };

function fileOfRecords(records: readonly string[]): ListedFile {
  const content = new Blob([records.join(RECORD_OPTIONS.linesep)]);
  return { file: { name: 'the RDD', size: content.size, content }, folders: [] };
}

export async function planScan(
  engine: Engine,
  userFiles: UserFiles,
  request: FileRequest,
  options: QueryOptions,
): Promise<SourceDefinition> {
  const { records } = request;
  const reading = readingOf(
    records ? { ...request, options: { ...request.options, ...RECORD_OPTIONS } } : request,
  );
  const format = FORMATS[reading.format];
  const { paths, partitions: least, settings = engine.session.settings } = request;
  const listed = records
    ? [fileOfRecords(records)]
    : await listPaths(userFiles, paths, reading.options, least !== undefined);
  throwIfStopped(options.signal);
  const partitionSchema = partitionSchemaOf(listed, request.schema ?? [], reading);
  const files = listed
    .filter(({ file }) => file.size > 0)
    .map((each): Split => ({
      file: each.file,
      start: 0,
      end: each.file.size,
      partitionValues: partitionValuesOf(each, partitionSchema, reading),
    }));
  const inParts = format.splittable(reading);
  const splittable = ({ file }: Split): boolean => inParts && !isCompressed(file);
  const tasks =
    least === undefined
      ? scanPartitions(files, splittable, settings, engine.cores)
      : hadoopPartitions(files, splittable, least);
  const partitionsWith = (schema: Schema, order: readonly number[] = []): FilePartition[] =>
    tasks.map((splits) => ({ ...reading, schema, partitionSchema, order, splits }));

  async function inferred(): Promise<Schema> {
    if (files.length === 0) return reading.format === 'text' ? TEXT_SCHEMA : [];
    const sources = files.map(({ file }) => file);
    return format.schemaOf(sources, reading, (known) =>
      inferOnExecutors(engine, partitionsWith(known), options),
    );
  }

  const found = request.schema ?? (await inferred());
  if (found.length === 0) throw noSchema(request, listed.length);
  const schema = found.filter(({ name }) => !partitionSchema.some(isNamed(name)));
  format.check(schema, reading);
  checkNames(schema);
  const columns = [...schema, ...partitionSchema];
  // A folder's column goes last, unless the files turn out to have one of that name.
  const leading = request.schema ? [] : found.map(({ name }) => columns.findIndex(isNamed(name)));
  const order = [...new Set([...leading, ...columns.keys()])];
  return {
    source: SCAN_SOURCE,
    schema: order.map((at) => columns[at]),
    partitions: partitionsWith(schema, order),
    estimatedBytes: bytesIn(files),
  };
}

async function inferOnExecutors(
  engine: Engine,
  partitions: readonly FilePartition[],
  { signal, group }: QueryOptions,
): Promise<Schema[]> {
  const session = engine.session.newSession();
  try {
    session.defineSource('files', {
      source: INFERENCE_SOURCE,
      schema: [{ name: 'inferred', type: STRING }],
      partitions,
      estimatedBytes: 1000 * partitions.length,
    });
    const { rows } = await session.sql('SELECT inferred FROM files', {
      signal,
      group,
      description: 'Infer the schema',
    });
    return rows.map(([schema]) => JSON.parse(String(schema)) as Schema);
  } finally {
    session.close();
  }
}

function noSchema({ format, paths }: FileRequest, files: number): ShufflebookError {
  const cause =
    files > 0 ? 'has no records with columns' : 'has no files to read, outside folders and hidden names';
  return new ShufflebookError(
    'analysis',
    reason(
      'UNABLE_TO_INFER_SCHEMA',
      '[UNABLE_TO_INFER_SCHEMA] As {format}, {paths} {cause}. Check the path, or give a schema.',
      {
        format,
        paths: paths.join(', ') || 'an empty list of paths',
        cause,
      },
    ),
  );
}

function checkNames(schema: Schema): void {
  const seen = new Set<string>();
  for (const { name } of schema) {
    if (seen.size < seen.add(name.toLowerCase()).size) continue;
    throw new ShufflebookError(
      'analysis',
      reason(
        'COLUMN_ALREADY_EXISTS',
        '[COLUMN_ALREADY_EXISTS] There are two columns `{name}`. Give a schema with one.',
        { name },
      ),
    );
  }
}
