// What becomes of a value on its way into a table's column.
import { STRING, structOf, typeName, type DataType, type Field } from '../../../core/types';
import { ShufflebookError } from '../../../core/errors';
import { reason } from '../../../core/reason';
import { sameName } from '../../../sql/analyser/context';
import type { Environment } from '../../../functions/binding/binding';
import { field, mapChildren, evaluateOnce, struct, when } from '../../../functions/binding/fragments';
import { call, cast, internalCall, text } from '../../../sql/plan/build';
import { withLengthCheck } from '../../../sql/plan/char-varchar';
import type { Expr } from '../../../contract/plan/expression';
import { canStoreAssign } from '../../../functions/binding/coercion';
import { childTypes } from '../../../core/type-classes';

/** The folder in which Spark keeps the rows of a null or empty partition value. It reads back as null. */
export const DEFAULT_PARTITION = '__HIVE_DEFAULT_PARTITION__';

export function assigned(value: Expr, column: Field, env: Environment): Expr {
  if (!canStoreAssign(value.type, column.type)) {
    throw new ShufflebookError(
      'analysis',
      reason(
        'INCOMPATIBLE_DATA_FOR_TABLE',
        '`{name}` is of type {columnType}, and cannot take a {valueType} without a CAST.',
        { name: column.name, columnType: typeName(column.type), valueType: typeName(value.type) },
      ),
    );
  }
  // `spark.sql.storeAssignmentPolicy` is ANSI whatever the ANSI mode, so a value that does not fit is never stored.
  const strict = env.ansi ? env : { ...env, ansi: true, variant: 'store assignment' };
  return withLengthCheck(cast(value, column.type, strict), column.declared);
}

export function partitionValue(value: Expr): Expr {
  if (value.type.kind !== STRING.kind) return value;
  return call('nullif', call('nullif', value, text('')), text(DEFAULT_PARTITION));
}

interface Reordering {
  readonly type: DataType;
  sql(value: string): string;
}

/** The value with the fields of its structs, at any depth, in the order of the column's fields of those names. */
export function fieldsByName(value: Expr, column: Field): Expr {
  const { type, sql } = reordering(value.type, column.type, column.name);
  if (typeName(type) === typeName(value.type)) return value;
  return internalCall('fields_by_name', [value], type, 'strict', sql);
}

function reordering(from: DataType, to: DataType, path: string): Reordering {
  if (from.kind === 'struct' && to.kind === 'struct') {
    const order = fieldOrder(from.fields, to.fields, path);
    const parts = to.fields.map(({ name, type }, i) =>
      reordering(from.fields[order[i]].type, type, `${path}.${name}`),
    );
    const fields = (value: string): string => struct(parts.map(({ sql }, i) => sql(field(value, order[i]))));
    return {
      type: structOf(parts.map(({ type }, i) => ({ name: from.fields[order[i]].name, type }))),
      sql: (sql) => evaluateOnce([sql], (value) => when(`${value} IS NOT NULL`, fields(value))),
    };
  }
  if (from.kind !== to.kind || (from.kind !== 'array' && from.kind !== 'map'))
    return { type: from, sql: (value) => value };
  const parts = childTypes(from).map((child, i) => reordering(child, childTypes(to)[i], path));
  return {
    type:
      from.kind === 'array'
        ? { ...from, element: parts[0].type }
        : { ...from, key: parts[0].type, value: parts[1].type },
    sql: (value) => mapChildren(value, from, (child, i) => parts[i].sql(child)),
  };
}

/** For each wanted field, the position of the given one with its name. */
function fieldOrder(given: readonly Field[], wanted: readonly Field[], path: string): number[] {
  const order = wanted.map(({ name }) => given.findIndex((other) => sameName(other.name, name)));
  const missing = wanted[order.indexOf(-1)];
  if (missing)
    throw new ShufflebookError(
      'analysis',
      reason('MISSING_STRUCT_FIELD', 'The query has no value for the field `{path}.{name}`.', {
        path,
        name: missing.name,
      }),
    );
  const extra = given.find((_, i) => !order.includes(i));
  if (extra)
    throw new ShufflebookError(
      'analysis',
      reason('EXTRA_STRUCT_FIELD', "`{path}` has no place for the query's field `{name}`.", {
        path,
        name: extra.name,
      }),
    );
  return order;
}
