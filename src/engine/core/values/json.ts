import { formatIntervalFields, intervalFields } from '../time/intervals';
import { formatDate, formatTimestamp } from '../time/text';
import { decimalText, shortestFloat } from '../numbers';
import { DAY_TIME_INTERVAL, YEAR_MONTH_INTERVAL, type DataType, type Json, type Value } from '../types';

const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** A value as the command line and the page show it. What JSON has no exact form for becomes a string. */
export function toJson(value: Value, type: DataType, timeZone: string): Json {
  if (value === null) return null;
  switch (type.kind) {
    case 'float':
    case 'double':
      if (!Number.isFinite(value)) return String(value);
      return type.kind === 'float' ? shortestFloat(value as number) : (value as number);
    case 'bigint':
      return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    case 'decimal':
      return decimalText(value as bigint, type.scale);
    case 'binary':
      // The copy is for browsers, which do not decode shared memory.
      return UTF8.decode((value as Uint8Array).slice());
    case 'date':
      return formatDate(value as number);
    case 'timestamp':
      return formatTimestamp(value as bigint, timeZone);
    case 'timestamp_ntz':
      return formatTimestamp(value as bigint, 'UTC');
    case 'year-month-interval':
      return formatIntervalFields(BigInt(value as number), intervalFields(YEAR_MONTH_INTERVAL));
    case 'day-time-interval': {
      const text = formatIntervalFields(value as bigint, intervalFields(DAY_TIME_INTERVAL));
      const [whole, fraction = ''] = text.split('.');
      return `${whole}.${fraction.padEnd(9, '0')}`;
    }
    case 'array':
      return (value as Value[]).map((element) => toJson(element, type.element, timeZone));
    case 'struct':
      return Object.fromEntries(
        type.fields.map((field, i) => [field.name, toJson((value as Value[])[i], field.type, timeZone)]),
      );
    case 'map':
      return Object.fromEntries(
        (value as Value[][]).map(([key, entry]) => {
          const name = toJson(key, type.key, timeZone);
          return [
            typeof name === 'string' ? name : JSON.stringify(name),
            toJson(entry, type.value, timeZone),
          ];
        }),
      );
    default:
      return value as boolean | number | string;
  }
}
