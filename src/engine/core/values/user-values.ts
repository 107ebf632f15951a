// Between the engine's values and those that a user's function takes and gives.
import { absolute, decimalText, parseExact, pow10, rescale } from '../numbers';
import { typeName, type DataType, type DecimalType, type MapType, type Value } from '../types';

const DAY_MILLISECONDS = 86_400_000;
const INTEGER_BITS = { tinyint: 8, smallint: 16, int: 32, 'year-month-interval': 32 };

export function toJavaScript(value: Value, type: DataType): unknown {
  if (value === null) return null;
  switch (type.kind) {
    case 'decimal':
      return Number(decimalText(value as bigint, type.scale));
    case 'date':
      return new Date((value as number) * DAY_MILLISECONDS);
    case 'timestamp':
    case 'timestamp_ntz':
      return new Date(Number(rescale({ unscaled: value as bigint, scale: 3 }, 0, 'floor')));
    case 'day-time-interval':
      return Number(value) / 1000;
    case 'array':
      return (value as Value[]).map((element) => toJavaScript(element, type.element));
    case 'map':
      return new Map(
        (value as Value[][]).map(([k, v]) => [toJavaScript(k, type.key), toJavaScript(v, type.value)]),
      );
    case 'struct':
      return Object.fromEntries(
        type.fields.map((field, i) => [field.name, toJavaScript((value as Value[])[i], field.type)]),
      );
    default:
      return value;
  }
}

/** Throws rather than guess: nothing is cut short, wrapped around or read from text of another type. */
export function fromJavaScript(given: unknown, type: DataType): Value {
  if (given === null || given === undefined) return null;
  const value = converted(given, type);
  if (value !== undefined) return value;
  throw new Error(`${describe(given)} does not fit ${typeName(type).toUpperCase()}`);
}

function converted(given: unknown, type: DataType): Value | undefined {
  const time = given instanceof Date && !Number.isNaN(given.getTime()) ? given.getTime() : undefined;
  switch (type.kind) {
    case 'void':
      return undefined;
    case 'boolean':
    case 'string':
      return typeof given === type.kind ? (given as boolean | string) : undefined;
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'year-month-interval': {
      const [number, limit] = [
        typeof given === 'bigint' ? Number(given) : given,
        2 ** (INTEGER_BITS[type.kind] - 1),
      ];
      return typeof number === 'number' && Number.isInteger(number) && number >= -limit && number < limit
        ? number
        : undefined;
    }
    case 'bigint':
      return long(given);
    case 'float':
    case 'double':
      if (typeof given !== 'number' && typeof given !== 'bigint') return undefined;
      return type.kind === 'float' ? Math.fround(Number(given)) : Number(given);
    case 'decimal':
      return unscaled(given, type);
    case 'binary':
      return given instanceof Uint8Array ? given.slice() : undefined;
    case 'date':
      return time === undefined ? undefined : Math.floor(time / DAY_MILLISECONDS);
    case 'timestamp':
    case 'timestamp_ntz':
      return time === undefined ? undefined : BigInt(time) * 1000n;
    case 'day-time-interval':
      return typeof given === 'number' ? long(Math.round(given * 1000)) : undefined;
    case 'array':
      if (!Array.isArray(given) && !(given instanceof Set)) return undefined;
      return Array.from(given as Iterable<unknown>, (element) => fromJavaScript(element, type.element));
    case 'map':
      return entries(given, type);
    case 'struct':
      if (
        !isPlainObject(given) ||
        Object.keys(given).some((key) => !type.fields.some(({ name }) => name === key))
      )
        return undefined;
      return type.fields.map((field) =>
        fromJavaScript(Object.hasOwn(given, field.name) ? given[field.name] : null, field.type),
      );
  }
}

function long(given: unknown): bigint | undefined {
  if (Number.isSafeInteger(given)) return BigInt(given as number);
  return typeof given === 'bigint' && BigInt.asIntN(64, given) === given ? given : undefined;
}

function unscaled(given: unknown, { precision, scale }: DecimalType): bigint | undefined {
  const exact = ['number', 'bigint', 'string'].includes(typeof given) ? parseExact(String(given)) : undefined;
  const value = exact && rescale(exact, scale);
  return value !== undefined && absolute(value) < pow10(precision) ? value : undefined;
}

function entries(given: unknown, type: MapType): Value[][] | undefined {
  const pairs: [unknown, unknown][] | undefined =
    given instanceof Map ? [...given] : isPlainObject(given) ? Object.entries(given) : undefined;
  const seen = new Set<string>();
  return pairs?.map(([k, v]) => {
    const key = fromJavaScript(k, type.key);
    const text = JSON.stringify(key, (_, part: unknown) =>
      typeof part === 'bigint' || typeof part === 'number' ? String(part) : part,
    );
    if (key === null || seen.has(text)) throw new Error('the keys of a map must differ, and not be null');
    seen.add(text);
    return [key, fromJavaScript(v, type.value)];
  });
}

function isPlainObject(given: unknown): given is Record<string, unknown> {
  return Object.prototype.toString.call(given) === '[object Object]';
}

function describe(given: unknown): string {
  if (typeof given === 'string') return `the string ${JSON.stringify(given.slice(0, 100))}`;
  if (isPlainObject(given)) return `an object with the keys (${Object.keys(given).slice(0, 20).join(', ')})`;
  if (typeof given === 'object' || typeof given === 'function')
    return `a value of class ${given?.constructor.name}`;
  return `the ${typeof given} ${String(given)}`;
}
