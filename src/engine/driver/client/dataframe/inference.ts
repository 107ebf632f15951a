// The type of JavaScript's records, for a DataFrame that is given none.
import { isPlainObject } from '../../../contract/rdd/plain-data';
import type { SparkSchema, SparkType } from '../../../core/spark-type';
import { check } from '../arguments';
import { ddlOf, types } from './types';

const { ArrayType, MapType, StructField, StructType } = types;

/** A record is an object, an array of values, or one value. `names` replace the columns' own, from the first. */
export function inferSchema(records: readonly unknown[], names: readonly string[] = []): SparkSchema {
  const asObject = (record: unknown): object => {
    if (Array.isArray(record))
      return Object.fromEntries(record.map((value, i) => [names[i] ?? `_${i + 1}`, value]));
    return typeof record === 'object' && record !== null && isPlainObject(record)
      ? record
      : { [names[0] ?? 'value']: record };
  };
  check(records.length > 0, 'A DataFrame without rows', "a schema, such as 'id INT'", records);
  const schema = commonType(records.map(asObject)) as SparkSchema;
  const found = schema.fields.map(({ name }) => name);
  check(
    names.every((name) => found.includes(name)),
    'A DataFrame of objects',
    'names that are their keys',
    names,
  );
  return names.length > 0
    ? StructType([...schema.fields].sort((a, b) => rank(a.name) - rank(b.name)))
    : schema;

  function rank(name: string): number {
    return names.includes(name) ? names.indexOf(name) : names.length;
  }
}

function commonType(values: readonly unknown[]): SparkType {
  return values.map(typeOfValue).reduce(merged, 'void');
}

function typeOfValue(value: unknown): SparkType {
  if (value === null || value === undefined) return 'void';
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'long' : 'double';
  if (typeof value === 'bigint') return 'long';
  if (typeof value === 'string' || typeof value === 'boolean') return typeof value;
  if (value instanceof Date) return 'timestamp';
  if (value instanceof Uint8Array) return 'binary';
  if (Array.isArray(value) || value instanceof Set) return ArrayType(commonType([...value]));
  if (value instanceof Map) return MapType(commonType([...value.keys()]), commonType([...value.values()]));
  check(typeof value === 'object' && isPlainObject(value), 'A DataFrame', 'plain data', value);
  return StructType(Object.entries(value).map(([name, field]) => StructField(name, typeOfValue(field))));
}

function merged(a: SparkType, b: SparkType): SparkType {
  if (a === b || b === 'void') return a;
  if (a === 'void') return b;
  if ([a, b].every((type) => type === 'long' || type === 'double')) return 'double';
  if (typeof a === 'object' && typeof b === 'object') {
    if (a.type === 'array' && b.type === 'array') return ArrayType(merged(a.elementType, b.elementType));
    if (a.type === 'map' && b.type === 'map')
      return MapType(merged(a.keyType, b.keyType), merged(a.valueType, b.valueType));
    if (a.type === 'struct' && b.type === 'struct') {
      const fields = new Map(a.fields.map(({ name, type }) => [name, type]));
      for (const { name, type } of b.fields) fields.set(name, merged(fields.get(name) ?? 'void', type));
      return StructType(Array.from(fields, ([name, type]) => StructField(name, type)));
    }
  }
  check(false, 'A column', 'values of one type', [a, b].map(ddlOf));
  return a;
}
