// Values as JSON that loses nothing, for Python. Both sides know the type, so the JSON does not say it.
import type { DataType, Value } from '../types';

/** What JSON has no exact number for is text, bytes are Latin-1 text, and the rest is as `DataType` describes. */
export type Wire = null | boolean | number | string | readonly Wire[];

export function toWire(value: Value): Wire {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === 'number')
    return Object.is(value, -0) ? '-0' : Number.isFinite(value) ? value : String(value);
  if (value instanceof Uint8Array) return Array.from(value, (byte) => String.fromCharCode(byte)).join('');
  return typeof value === 'object' && value !== null ? value.map(toWire) : value;
}

export function fromWire(wire: Wire, type: DataType): Value {
  if (wire === null) return null;
  const parts = wire as readonly Wire[];
  switch (type.kind) {
    case 'bigint':
    case 'decimal':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day-time-interval':
      return BigInt(wire as number | string);
    case 'float':
      return Math.fround(Number(wire));
    case 'double':
      return Number(wire);
    case 'binary':
      return Uint8Array.from(wire as string, (character) => character.charCodeAt(0));
    case 'array':
      return parts.map((element) => fromWire(element, type.element));
    case 'struct':
      return type.fields.map((field, i) => fromWire(parts[i], field.type));
    case 'map':
      return (parts as Wire[][]).map(([key, value]) => [
        fromWire(key, type.key),
        fromWire(value, type.value),
      ]);
    default:
      return wire as Value;
  }
}
