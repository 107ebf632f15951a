// Between a table's rows and records, which are objects with a field for each column.
import type { Batch } from '../../batch/batch';
import { structOf, type Schema } from '../../core/types';
import { batchFromRows, rowsOf } from '../../batch/values';
import { toJavaScript } from '../../core/values/user-values';
import { toWire } from '../../core/values/wire-values';
import type { RowForm } from '../../contract/rdd/program';
import { rowOf } from '../../contract/rdd/record-row';

export function recordsOfRows(batch: Batch, schema: Schema, form?: RowForm): unknown[] {
  if (form === 'wire') return rowsOf(batch).map(toWire);
  if (form === 'value') return rowsOf(batch).map(([value]) => toJavaScript(value, schema[0].type));
  const type = structOf(schema);
  return rowsOf(batch).map((row) => toJavaScript(row, type));
}

export function rowsOfRecords(records: readonly unknown[], schema: Schema, form?: RowForm): Batch {
  return batchFromRows(
    schema.map(({ type }) => type),
    records.map((record) => rowOf(record, schema, form)),
  );
}
