// What a task does with its splits.
import { batchFromRows, STRING, type Batch } from '../../engine';
import type { FileFormat, FilePartition, FormatName } from './contract';
import { csv } from './csv';
import { json } from './json';
import { parquet } from './parquet';
import { text } from './text';

export const FORMATS: Readonly<Record<FormatName, FileFormat>> = { text, csv, json, parquet };

export async function* scan(partition: FilePartition): AsyncIterable<Batch> {
  const { format, schema, partitionSchema, order, splits } = partition;
  const types = [...schema, ...partitionSchema].map(({ type }) => type);
  for (const split of splits) {
    for await (const rows of FORMATS[format].rows(split, partition)) {
      if (partitionSchema.length > 0) for (const row of rows) row.push(...split.partitionValues);
      const { length, columns } = batchFromRows(types, rows);
      if (length > 0) yield { length, columns: order.map((at) => columns[at]) };
    }
  }
}

/** One row, with the schema that these splits suggest as JSON. */
export async function infer(partition: FilePartition): Promise<Batch> {
  const schema = await FORMATS[partition.format].infer?.(partition);
  return batchFromRows([STRING], [[JSON.stringify(schema ?? partition.schema)]]);
}
