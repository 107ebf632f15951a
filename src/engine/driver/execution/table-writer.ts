// Writes a plan's rows as table files.
import type { Settings } from '../../core/settings/settings';
import { columnBytes } from '../../batch/layout';
import type { Schema, Value } from '../../core/types';
import { batchFromRows } from '../../batch/values';
import type { Job } from '../scheduler/cluster';
import { call, int } from '../../sql/plan/build';
import { named, type Attribute } from '../../contract/plan/expression';
import type { Plan } from '../../contract/plan/nodes';
import { attributesOf, extend, outputOf } from '../../sql/plan/plan-tree';
import type { TableFile, TableInfo } from '../../contract/catalog';
import type { Store } from '../../storage/store';
import type { BuiltStage } from './query-execution';

/** Small enough for an executor to load without a long pause. */
const DEFAULT_ROWS_PER_FILE = 250_000;
const PARTS_IN_MEMORY = 24;
const LEAST_PART_BYTES = 2 ** 20;

export type TableShape = Pick<TableInfo, 'schema' | 'partitionBy' | 'buckets'>;

export function columnsNamed(plan: Plan, { schema }: TableShape, names: readonly string[]): Attribute[] {
  return names.map((name) => outputOf(plan)[schema.findIndex((field) => field.name === name)]);
}

/**
 * Adds the bucket id, and sorts each task's rows so that those of one file are together. As in Spark there is no
 * shuffle: each task writes a file for every partition and bucket that it has rows of.
 */
export function arrangeForFiles(plan: Plan, shape: TableShape): Plan {
  const { partitionBy, buckets } = shape;
  const bucket = buckets
    ? [
        named(
          'bucket',
          call('pmod', call('hash', ...columnsNamed(plan, shape, buckets.columns)), int(buckets.count)),
        ),
      ]
    : [];
  const keys = [
    ...columnsNamed(plan, shape, partitionBy),
    ...attributesOf(bucket),
    ...columnsNamed(plan, shape, buckets?.sortBy ?? []),
  ];
  if (keys.length === 0) return plan;
  return {
    kind: 'sort',
    child: extend(plan, bucket),
    orders: keys.map((expr) => ({ expr, descending: false, nullsFirst: true })),
    scope: 'local',
  };
}

export async function writeFiles(
  last: BuiltStage,
  { schema, partitionBy, buckets }: TableShape,
  job: Job,
  settings: Settings,
): Promise<TableFile[]> {
  const keyColumns = [
    ...partitionBy.map((name) => schema.findIndex((field) => field.name === name)),
    ...(buckets ? [schema.length] : []),
  ];
  // Scans can use a sorted bucket's order only if it is one file, or one run of them.
  const defaultRows = buckets?.sortBy.length ? Infinity : DEFAULT_ROWS_PER_FILE;
  const maxRowsPerFile = settings.get('spark.sql.files.maxRecordsPerFile') || defaultRows;
  const bytesPerPart = maxRowsPerFile === Infinity ? partBytes(settings) : undefined;
  const stage = last.build();
  const written = last.record(
    await job.write(
      { ...stage, name: `${stage.name} → WriteFiles` },
      { width: schema.length, keyColumns, maxRowsPerFile, bytesPerPart },
    ),
  );
  return written.map(({ key, ...file }) => ({
    ...file,
    partitionValues: key.slice(0, partitionBy.length),
    ...(buckets && { bucket: Number(key.at(-1)) }),
  }));
}

/** A task that reads a run's files one at a time then needs little of its memory. */
function partBytes(settings: Settings): number {
  return Math.max(LEAST_PART_BYTES, settings.get('spark.executor.memory') / PARTS_IN_MEMORY);
}

let driverFiles = 0;

/** One file, or none for no rows. Nothing holds it yet. */
export async function writeOnDriver(
  store: Store,
  schema: Schema,
  rows: readonly (readonly Value[])[],
): Promise<TableFile[]> {
  return rows.length === 0 ? [] : [{ ...(await writeFile(store, schema, rows)), partitionValues: [] }];
}

/** Nothing holds it yet. */
export function writeEmptyFile(
  store: Store,
  schema: Schema,
): Promise<Pick<TableFile, 'fileId' | 'rows' | 'columnBytes'>> {
  return writeFile(store, schema, []);
}

async function writeFile(
  store: Store,
  schema: Schema,
  rows: readonly (readonly Value[])[],
): Promise<Pick<TableFile, 'fileId' | 'rows' | 'columnBytes'>> {
  const batch = batchFromRows(
    schema.map(({ type }) => type),
    rows,
  );
  const fileId = `${store.owner}_driver_${driverFiles++}`;
  await store.files.write(fileId, batch);
  const sizes = batch.columns.map((column) => columnBytes(column));
  return { fileId, rows: rows.length, columnBytes: sizes };
}
