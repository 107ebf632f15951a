import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { structOf, type Schema, type Value } from '../../core/types';
import { fromJavaScript } from '../../core/values/user-values';
import { fromWire, type Wire } from '../../core/values/wire-values';
import { isPlainObject, preview } from './plain-data';
import type { RowForm } from './program';

/** A record is an object with the columns' names, an array in their order, or the value of the only column. */
export function rowOf(record: unknown, schema: Schema, form?: RowForm): Value[] {
  if (form === 'wire') return fromWire(record as Wire, structOf(schema)) as Value[];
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
      throw refuse(`has a wrong \`${name}\`: ${(error as Error).message}`);
    }
  });
}
