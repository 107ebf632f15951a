// Between a table's rows and records, which are objects with a field for each column.
import type { Batch } from '../../batch/batch';
import { structOf, type Schema, type Value } from '../../core/types';
import { batchFromRows, rowsOf } from '../../batch/values';
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { fromJavaScript, toJavaScript } from '../../core/values/user-values';
import { messageOf } from '../../contract/failures';
import { isPlainObject, preview } from '../../contract/rdd/plain-data';

export function recordsOfRows(batch: Batch, schema: Schema): unknown[] {
  const type = structOf(schema);
  return rowsOf(batch).map((row) => toJavaScript(row, type));
}

export function rowsOfRecords(records: readonly unknown[], schema: Schema): Batch {
  return batchFromRows(
    schema.map(({ type }) => type),
    records.map((record) => rowOf(record, schema)),
  );
}

/** A record is an object with the columns' names, an array in their order, or the value of the only column. */
function rowOf(record: unknown, schema: Schema): Value[] {
  const refuse = (problem: string): ShufflebookError =>
    new ShufflebookError(
      'execution',
      reason('RECORD_DOES_NOT_FIT', 'The record {record} {problem}.', { record: preview(record), problem }),
    );
  const values =
    typeof record === 'object' && record !== null && isPlainObject(record)
      ? schema.map(({ name }) => {
          if (Object.hasOwn(record, name)) return record[name];
          throw refuse(`has no field \`${name}\``);
        })
      : Array.isArray(record)
        ? record
        : [record];
  if (values.length !== schema.length) throw refuse(`does not have the view's ${schema.length} columns`);
  return schema.map(({ name, type }, i) => {
    try {
      return fromJavaScript(values[i], type);
    } catch (error) {
      throw refuse(`has a wrong \`${name}\`: ${messageOf(error)}`);
    }
  });
}
