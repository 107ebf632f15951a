// Spark's casts on one value. They are the definition: the SQL in cast.ts only takes short cuts that agree.
import { absolute, decimalText, parseExact, pow10, rescale, type Exact } from '../numbers';
import { typeName, type DataType, type Value } from '../types';
import { quoted, RowError } from '../row-error';
import { floorDiv, MICROS_PER_DAY, MICROS_PER_SECOND } from '../time/calendar';
import {
  FIELD_SIZE,
  intervalFields,
  intervalQualifier,
  lastField,
  parseIntervalFields,
} from '../time/intervals';
import { parseDate, parseLocalTimestamp, parseTimestamp, trimAll } from '../time/text';
import { instantToLocal, localToInstant } from '../time/zones';
import { bitWidth, childTypes, isDatetime, isFloating, isIntegral, isInterval } from '../type-classes';
import { valueText } from './value-text';

const FLOATING = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?(?=[df]?$)/i;
const INTERVAL = /^interval\s+([+-]?)'(.*)'\s+(.*)$/i;
const encoder = new TextEncoder();

/** An integer as the type holds it, or undefined if it does not fit. */
function fitted(value: bigint | undefined, type: DataType): Value | undefined {
  if (value === undefined) return undefined;
  if (type.kind === 'decimal') return absolute(value) < pow10(type.precision) ? value : undefined;
  const bits = bitWidth(type);
  if (BigInt.asIntN(bits, value) !== value) return undefined;
  return bits === 64 ? value : Number(value);
}

function parseFloating(text: string): number | undefined {
  if (/^[+-]?inf(inity)?$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  if (/^nan$/i.test(text)) return NaN;
  const match = FLOATING.exec(text);
  return match ? Number(match[0]) : undefined;
}

function parseInterval(text: string, type: DataType): bigint | undefined {
  const match = INTERVAL.exec(text);
  if (match && match[3].toLowerCase().replace(/\s+/g, ' ') !== intervalQualifier(type)) return undefined;
  const amount = parseIntervalFields(match?.[2] ?? text, intervalFields(type));
  return amount !== undefined && match?.[1] === '-' ? -amount : amount;
}

function fromString(untrimmed: string, to: DataType, zone: string): Value | undefined {
  const text = trimAll(untrimmed);
  switch (to.kind) {
    case 'binary':
      return encoder.encode(untrimmed);
    case 'boolean':
      return /^(t|true|y|yes|1)$/i.test(text) ? true : /^(f|false|n|no|0)$/i.test(text) ? false : undefined;
    case 'float':
    case 'double': {
      const number = parseFloating(text);
      return number !== undefined && to.kind === 'float' ? Math.fround(number) : number;
    }
    case 'decimal': {
      const exact = parseExact(text);
      return exact && fitted(rescale(exact, to.scale), to);
    }
    case 'date':
      return parseDate(text);
    case 'timestamp':
      return parseTimestamp(text, zone);
    case 'timestamp_ntz':
      return parseLocalTimestamp(text)?.local;
    default:
      if (isInterval(to)) return fitted(parseInterval(text, to), to);
      return /^[+-]?\d+$/.test(text) ? fitted(BigInt(text), to) : undefined;
  }
}

function fromExact(exact: Exact, to: DataType): Value | undefined {
  if (to.kind === 'boolean') return exact.unscaled !== 0n;
  if (to.kind === 'decimal') return fitted(rescale(exact, to.scale), to);
  if (to.kind === 'timestamp') return fitted(rescale(exact, 6, 'down'), to);
  if (isIntegral(to)) return fitted(rescale(exact, 0, 'down'), to);
  if (isInterval(to)) {
    return fitted(rescale({ ...exact, unscaled: exact.unscaled * FIELD_SIZE[lastField(to)] }, 0), to);
  }
  const number = Number(decimalText(exact.unscaled, exact.scale));
  return to.kind === 'float' ? Math.fround(number) : number;
}

function fromFloating(value: number, to: DataType): Value | undefined {
  if (to.kind === 'boolean') return value !== 0;
  if (isFloating(to)) return to.kind === 'float' ? Math.fround(value) : value;
  if (!Number.isFinite(value)) return to.kind === 'decimal' ? null : undefined;
  if (to.kind === 'decimal') return fromString(String(value), to, 'UTC');
  const whole = Math.trunc(to.kind === 'timestamp' ? value * 1e6 : value);
  // Java compares with the largest long as a double, which is 2^63.
  return Number.isFinite(whole) ? fitted(BigInt(whole) - (whole === 2 ** 63 ? 1n : 0n), to) : undefined;
}

function fromDatetime(value: Value, from: DataType, to: DataType, zone: string): Value | undefined {
  const micros = from.kind === 'date' ? BigInt(value as number) * MICROS_PER_DAY : (value as bigint);
  if (isIntegral(to)) return fitted(floorDiv(micros, MICROS_PER_SECOND), to);
  if (!isDatetime(to)) return fromExact({ unscaled: micros, scale: 6 }, to);
  if (to.kind === 'timestamp') return fitted(localToInstant(micros, zone), to);
  const local = from.kind === 'timestamp' ? instantToLocal(micros, zone) : micros;
  return to.kind === 'date' ? Number(floorDiv(local, MICROS_PER_DAY)) : fitted(local, to);
}

function fromInterval(amount: bigint, from: DataType, to: DataType): Value | undefined {
  if (isInterval(to))
    return lastField(to) === 'second' ? amount : fitted(amount - (amount % FIELD_SIZE[lastField(to)]), to);
  if (lastField(from) === 'second') return fromExact({ unscaled: amount, scale: 6 }, to);
  return fromExact({ unscaled: amount / FIELD_SIZE[lastField(from)], scale: 0 }, to);
}

function convert(value: Value, from: DataType, to: DataType, zone: string): Value | undefined {
  if (to.kind === 'string') return valueText(value, from, zone);
  if (from.kind === 'string') return fromString(value as string, to, zone);
  if (isInterval(from)) return fromInterval(BigInt(value as bigint), from, to);
  if (from.kind === to.kind && from.kind !== 'decimal') return value;
  if (isFloating(from)) return fromFloating(value as number, to);
  if (isDatetime(from)) return fromDatetime(value, from, to, zone);
  return fromExact(
    { unscaled: BigInt(value as bigint), scale: from.kind === 'decimal' ? from.scale : 0 },
    to,
  );
}

function failure(value: Value, from: DataType, to: DataType, zone: string): RowError {
  const target = typeName(to).toUpperCase();
  if (from.kind === 'string') {
    const message = `The value ${quoted(value as string)} cannot be cast to ${target}.`;
    return new RowError('CAST_INVALID_INPUT', `${message} Correct it, or use try_cast to get NULL.`);
  }
  const message = `The value ${valueText(value, from, zone)} does not fit in ${target}.`;
  return new RowError('CAST_OVERFLOW', `${message} Use a wider type, or try_cast to get NULL.`);
}

/** Casts between types that `canCast` allows. What cannot be cast is null if `lenient`, and otherwise throws. */
export function castValue(value: Value, from: DataType, to: DataType, zone: string, lenient: boolean): Value {
  if (value === null) return null;
  if (Array.isArray(value) && to.kind !== 'string') {
    const [sources, targets] = [childTypes(from), childTypes(to)];
    const part = (child: Value, i: number): Value => castValue(child, sources[i], targets[i], zone, lenient);
    if (to.kind === 'array') return (value as Value[]).map((element) => part(element, 0));
    return to.kind === 'map'
      ? (value as Value[][]).map((entry) => entry.map(part))
      : (value as Value[]).map(part);
  }
  const result = convert(value, from, to, zone);
  if (result === undefined && !lenient) throw failure(value, from, to, zone);
  return result ?? null;
}
