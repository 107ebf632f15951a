import { decimalText, doubleText, shortestFloat } from '../numbers';
import type { DataType, Value } from '../types';
import { formatIntervalFields, intervalFields, intervalQualifier } from '../time/intervals';
import { formatDate, formatTimestamp } from '../time/text';

const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** A value as `CAST(... AS STRING)` writes it. */
export function valueText(value: Value, type: DataType, zone: string): string {
  if (value === null) return 'null';
  const parts = value as Value[];
  switch (type.kind) {
    case 'float':
      return doubleText(shortestFloat(value as number));
    case 'double':
      return doubleText(value as number);
    case 'decimal':
      return decimalText(value as bigint, type.scale);
    case 'binary':
      return UTF8.decode(value as Uint8Array);
    case 'date':
      return formatDate(value as number);
    case 'timestamp':
      return formatTimestamp(value as bigint, zone);
    case 'timestamp_ntz':
      return formatTimestamp(value as bigint, 'UTC');
    case 'year-month-interval':
    case 'day-time-interval': {
      const fields = formatIntervalFields(BigInt(value as number | bigint), intervalFields(type));
      return `INTERVAL '${fields}' ${intervalQualifier(type).toUpperCase()}`;
    }
    case 'array':
      return `[${parts.map((element) => valueText(element, type.element, zone)).join(', ')}]`;
    case 'struct':
      return `{${type.fields.map((field, i) => valueText(parts[i], field.type, zone)).join(', ')}}`;
    case 'map': {
      const entry = ([k, v]: Value[]): string =>
        `${valueText(k, type.key, zone)} -> ${valueText(v, type.value, zone)}`;
      return `{${(value as Value[][]).map(entry).join(', ')}}`;
    }
    default:
      return String(value);
  }
}
