import { decimalText } from '../../core/numbers';
import type { DataType, Value } from '../../core/types';
import { formatDate, formatTimestamp } from '../../core/time/text';

/** DuckDB misreads brackets and quotes in the strings of a nested value, so these are percent-encoded. */
const NEEDS_ESCAPING = /['"\\[\]{}()%+\0]/g;

function nested(value: Value, type: DataType): string {
  if (value === null) return 'NULL';
  const text = duckdbText(value, type);
  if (type.kind === 'array' || type.kind === 'struct' || type.kind === 'map') return text;
  return `'${type.kind === 'string' || type.kind === 'binary' ? text.replace(NEEDS_ESCAPING, (c) => `%${hex(c.charCodeAt(0))}`) : text}'`;
}

function hex(byte: number): string {
  return byte.toString(16).padStart(2, '0');
}

function struct(values: readonly Value[], types: readonly DataType[]): string {
  return `{${types.map((type, i) => `f${i}: ${nested(values[i], type)}`).join(', ')}}`;
}

/** A value that is not null as text for DuckDB to cast. Nested strings and binaries then need `url_decode`. */
export function duckdbText(value: Value, type: DataType): string {
  switch (type.kind) {
    case 'float':
    case 'double':
      return Object.is(value, -0) ? '-0.0' : String(value);
    case 'decimal':
      return decimalText(value as bigint, type.scale);
    case 'binary':
      return Array.from(value as Uint8Array, (byte) => `\\x${hex(byte)}`).join('');
    case 'date':
      return formatDate(value as number).replace('+', '');
    case 'timestamp':
    case 'timestamp_ntz':
      return formatTimestamp(value as bigint, 'UTC').replace('+', '');
    case 'array':
      return `[${(value as Value[]).map((element) => nested(element, type.element)).join(', ')}]`;
    case 'struct':
      return struct(
        value as Value[],
        type.fields.map((field) => field.type),
      );
    case 'map':
      return `[${(value as Value[][]).map((entry) => struct(entry, [type.key, type.value])).join(', ')}]`;
    default:
      return String(value);
  }
}
