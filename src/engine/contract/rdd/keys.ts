// Keys are equal, hashed and ordered by value, as tuples and case classes are in Scala.
import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { isPlainObject, preview } from './plain-data';

export type Pair = readonly [key: unknown, value: unknown];

export function pairOf(record: unknown, operator: string): Pair {
  if (Array.isArray(record) && record.length === 2) return record as unknown as Pair;
  throw new ShufflebookError(
    'execution',
    reason(
      'NOT_A_PAIR',
      '{operator} needs [key, value] pairs, but got {record}. Make them first, with map.',
      { operator, record: preview(record) },
    ),
  );
}

/** A primitive that two keys share exactly if they are equal. */
export function identityOf(given: unknown): number | string {
  const key = typeof given === 'bigint' ? narrowed(given) : given;
  return (typeof key === 'number' && !Number.isNaN(key)) || (typeof key === 'string' && key[0] !== '\0')
    ? key
    : `\0${spell(key)}`;
}

export function compareIdentities(a: number | string, b: number | string): number {
  if (typeof a !== typeof b) return typeof a === 'number' ? -1 : 1;
  return a < b ? -1 : Number(a > b);
}

/** As in Scala, 1 equals 1n. Otherwise a BIGINT column would silently join with no number. */
function narrowed(key: bigint): number | bigint {
  return Number.isSafeInteger(Number(key)) ? Number(key) : key;
}

function spell(key: unknown): string {
  if (typeof key === 'string') return JSON.stringify(key);
  if (typeof key === 'bigint') return typeof narrowed(key) === 'number' ? String(key) : `${key}n`;
  if (key === null || typeof key === 'number' || typeof key === 'boolean') return String(key);
  if (Array.isArray(key)) return `[${Array.from(key, spell).join()}]`;
  if (key instanceof Date) return `@${key.getTime()}`;
  const fields = fieldsOf(key).map(([name, value]) => `${spell(name)}:${spell(value)}`);
  return `{${fields.sort().join()}}`;
}

function fieldsOf(key: unknown): [string, unknown][] {
  if (typeof key === 'object' && key !== null && isPlainObject(key)) return Object.entries(key);
  throw new ShufflebookError(
    'execution',
    key === undefined
      ? reason(
          'INVALID_KEY',
          'A key is undefined, or has an undefined part. Check the field that it is read from, and use null for a missing value.',
        )
      : reason(
          'INVALID_KEY',
          '{toString} cannot be a key. Use numbers, strings, booleans, null, bigints, Dates, or arrays and plain objects of them.',
          { toString: Object.prototype.toString.call(key).slice(8, -1) },
        ),
  );
}

const BITS = new DataView(new ArrayBuffer(8));

/** Java's: a whole number is an Integer or a Long, any other a Double, an array a List and an object a Map. */
export function hashCode(key: unknown): number {
  if (key === null) return 0;
  switch (typeof key) {
    case 'boolean':
      return key ? 1231 : 1237;
    case 'bigint':
      return Number(BigInt.asIntN(32, key) === key ? key : BigInt.asIntN(32, key ^ (key >> 32n)));
    case 'number':
      if ((key | 0) === key) return key | 0;
      if (Number.isSafeInteger(key)) return hashCode(BigInt(key));
      if (Number.isNaN(key)) return 0x7ff80000;
      BITS.setFloat64(0, key);
      return BITS.getInt32(0) ^ BITS.getInt32(4);
    case 'string': {
      let hash = 0;
      for (let i = 0; i < key.length; i++) hash = (Math.imul(31, hash) + key.charCodeAt(i)) | 0;
      return hash;
    }
    default:
      if (Array.isArray(key))
        return key.reduce((hash, part) => (Math.imul(31, hash) + hashCode(part)) | 0, 1);
      if (key instanceof Date) return hashCode(BigInt(key.getTime() || 0));
      return fieldsOf(key).reduce(
        (hash, [name, value]) => (hash + (hashCode(name) ^ hashCode(value))) | 0,
        0,
      );
  }
}

export function hashPartition(key: unknown, partitions: number): number {
  return ((hashCode(key) % partitions) + partitions) % partitions;
}

/** Each direction is for one part of an array key, and the last also for any parts after it. */
export function keyOrder(ascending: readonly boolean[]): (a: unknown, b: unknown) => number {
  const signs = ascending.map((up) => (up ? 1 : -1));
  return (a, b) =>
    Array.isArray(a) && Array.isArray(b) ? compareParts(a, b, signs) : signs[0] * compare(a, b);
}

function compareParts(a: readonly unknown[], b: readonly unknown[], signs: readonly number[]): number {
  for (let i = 0; ; i++) {
    const ended = i === a.length || i === b.length;
    const order = ended ? a.length - b.length : compare(a[i], b[i]);
    if (ended || order !== 0) return order * signs[Math.min(i, signs.length - 1)];
  }
}

/** Null is least and NaN greatest, as in Spark. */
function compare(a: unknown, b: unknown): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (Array.isArray(a) && Array.isArray(b)) return compareParts(a, b, [1]);
  const family = familyOf(a);
  if (family === undefined || family !== familyOf(b)) {
    throw new ShufflebookError(
      'execution',
      reason(
        'KEYS_NOT_ORDERED',
        'The keys {a} and {b} have no order. Sort by numbers, strings, booleans or Dates of one kind, or by arrays of them.',
        { a: preview(a), b: preview(b) },
      ),
    );
  }
  const [x, y] = [a as number, b as number];
  return x < y ? -1 : x > y ? 1 : Number(Number.isNaN(x)) - Number(Number.isNaN(y));
}

function familyOf(key: unknown): string | undefined {
  if (typeof key === 'number' || typeof key === 'bigint') return 'number';
  if (typeof key === 'string' || typeof key === 'boolean') return typeof key;
  return key instanceof Date ? 'date' : undefined;
}
