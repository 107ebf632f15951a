// SQL that calls the row kernels in ../kernels.
import { arrayOf, mapOf, STRING, structOf, TIMESTAMP, type DataType } from '../../core/types';
import type { RowKernelName } from '../kernels';
import { argumentWire, resultWire, type JsCall } from '../kernels/protocol';
import { fixedOffset } from '../../core/time/zones';
import { childTypes, isNested } from '../../core/type-classes';
import { renderString } from './render-literal';
import { cast, EPOCH_DATE, mapChildren, STRING_LITERAL } from './fragments';

const ASCENDING = "'ASC NULLS LAST'";

export type JsArgument = { readonly sql: string; readonly type: DataType } | { readonly constant: unknown };

export function typed(sql: string, type: DataType): JsArgument {
  const literal = type.kind === 'string' && STRING_LITERAL.exec(sql);
  return literal ? constant(literal[1]) : { sql, type };
}

/** Anything that JSON can hold. */
export function constant(value: unknown): JsArgument {
  return { constant: value };
}

function toWire(sql: string, type: DataType): string {
  switch (argumentWire(type)) {
    case 'int':
      return `CAST(${type.kind === 'date' ? `${sql} - ${EPOCH_DATE}` : sql} AS INTEGER)`;
    case 'double':
      return `CAST(${sql} AS DOUBLE)`;
    case 'bytes':
      return cast(sql, type);
    case 'sort-key':
      // Without the empty string, DuckDB would pack a short key into an integer.
      if (isNested(type) || type.kind === 'decimal')
        return `create_sort_key(${cast(sql, type)}, ${ASCENDING}, '', ${ASCENDING})`;
      return `create_sort_key(${cast(sql, type)}, ${ASCENDING})`;
  }
}

/** The type of a nested result while its strings and binaries are still percent-encoded text. */
function encodedType(type: DataType): DataType {
  if (type.kind === 'array') return arrayOf(encodedType(type.element));
  if (type.kind === 'map') return mapOf(encodedType(type.key), encodedType(type.value));
  if (type.kind === 'struct') return structOf(type.fields.map((f) => ({ ...f, type: encodedType(f.type) })));
  return type.kind === 'binary' ? STRING : type;
}

function holdsText(type: DataType): boolean {
  return type.kind === 'string' || type.kind === 'binary' || childTypes(type).some(holdsText);
}

function decoded(sql: string, type: DataType): string {
  if (!holdsText(type)) return sql;
  if (!isNested(type)) return cast(`url_decode(${sql})`, type);
  return mapChildren(sql, type, (child, i) => decoded(child, childTypes(type)[i]));
}

/** Calls a JavaScript function for each row. */
export function js(kernel: RowKernelName, result: DataType, ...args: JsArgument[]): string {
  const call: JsCall = { kernel, result, args: args.map((arg) => ('sql' in arg ? { type: arg.type } : arg)) };
  const varying = args.flatMap((arg) => ('sql' in arg ? [toWire(arg.sql, arg.type)] : []));
  const sql = `${resultWire(result)}(${[renderString(JSON.stringify(call)), ...varying].join(', ')})`;
  if (result.kind === 'date') return `(${EPOCH_DATE} + ${sql})`;
  if (result.kind === 'timestamp' || result.kind === 'timestamp_ntz') return `make_timestamp(${sql})`;
  return isNested(result) ? decoded(cast(sql, encodedType(result)), result) : cast(sql, result);
}

function shifted(sql: string, zone: string, sign: 1 | -1): string {
  const offset = fixedOffset(zone);
  if (offset === undefined)
    return js(
      sign > 0 ? 'instantToLocal' : 'localToInstant',
      TIMESTAMP,
      typed(sql, TIMESTAMP),
      constant(zone),
    );
  return offset === 0 ? sql : `(${sql} + to_seconds(${sign * offset}))`;
}

export function toLocal(instant: string, zone: string): string {
  return shifted(instant, zone, 1);
}

export function toInstant(local: string, zone: string): string {
  return shifted(local, zone, -1);
}
