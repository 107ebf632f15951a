// A checkpoint is stored as a table in a schema of its own, so it is committed, shared and swept as tables are.
import type { Schema } from '../core/types';
import { ShufflebookError } from '../core/errors';
import { reason } from '../core/reason';
import type { Catalog, TableFile, TableInfo } from '../contract/catalog';

export const CHECKPOINT_SCHEMA = 'checkpoint';
const FORMAT_VERSION = 1;
const VERSION_PROPERTY = 'shufflebook.checkpoint.version';
/** How many files each partition has, as a JSON array. */
const FILES_PROPERTY = 'shufflebook.checkpoint.files';

export interface Checkpoint {
  readonly table: TableInfo;
  readonly schema: Schema;
  readonly properties: Readonly<Record<string, string>>;
  readonly partitions: readonly (readonly TableFile[])[];
}

export function isCheckpoint({ properties }: TableInfo): boolean {
  return VERSION_PROPERTY in properties;
}

export function inCheckpointSchema(parts: readonly string[]): boolean {
  return parts.length === 2 && parts[0].toLowerCase() === CHECKPOINT_SCHEMA;
}

/** The name of a checkpoint's table. */
export function checkpointName(name: string): string {
  if (/^[\p{L}\p{N}_-]+$/u.test(name)) return `${CHECKPOINT_SCHEMA}.${name.toLowerCase()}`;
  throw new ShufflebookError(
    'parameter',
    reason(
      'INVALID_CHECKPOINT_NAME',
      "'{name}' cannot name a checkpoint. Use letters, digits, hyphens and underscores.",
      { name },
    ),
  );
}

/** Replaces any checkpoint of the same name, in one transaction. */
export async function saveCheckpoint(
  catalog: Catalog,
  name: string,
  schema: Schema,
  partitions: readonly (readonly Pick<TableFile, 'fileId' | 'rows' | 'columnBytes'>[])[],
  properties: Readonly<Record<string, string>> = {},
): Promise<void> {
  const table: TableInfo = {
    name: checkpointName(name),
    schema,
    partitionBy: [],
    files: partitions
      .flat()
      .map(({ fileId, rows, columnBytes }) => ({ fileId, rows, columnBytes, partitionValues: [] })),
    properties: {
      ...properties,
      [VERSION_PROPERTY]: String(FORMAT_VERSION),
      [FILES_PROPERTY]: JSON.stringify(partitions.map((files) => files.length)),
    },
  };
  await catalog.commit({ put: [table] });
}

export function findCheckpoint(catalog: Catalog, name: string): Checkpoint | undefined {
  const table = catalog.table(checkpointName(name));
  if (!table || !isCheckpoint(table)) return undefined;
  const { schema, properties } = table;
  if (Number(properties[VERSION_PROPERTY]) > FORMAT_VERSION) {
    throw new ShufflebookError(
      'storage',
      reason(
        'NEWER_FORMAT',
        "The checkpoint '{name}' was stored by a newer Shufflebook than this one. Reload to get the newer one.",
        { name },
      ),
    );
  }
  const files = [...table.files];
  const counts = JSON.parse(properties[FILES_PROPERTY]) as number[];
  if (counts.reduce((sum, count) => sum + count, 0) !== files.length) {
    throw new ShufflebookError(
      'storage',
      reason('CHECKPOINT_CHANGED', "The checkpoint '{name}' was changed as a table. Write it again.", {
        name,
      }),
    );
  }
  return { table, schema, properties, partitions: counts.map((count) => files.splice(0, count)) };
}
