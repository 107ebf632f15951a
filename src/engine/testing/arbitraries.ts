import fc from 'fast-check';
import { arrayOf, decimal, mapOf, structOf, type DataType, type Value } from '../core/types';

const PLAIN_KINDS = [
  'void',
  'boolean',
  'tinyint',
  'smallint',
  'int',
  'bigint',
  'float',
  'double',
  'string',
  'binary',
  'date',
  'timestamp',
  'timestamp_ntz',
  'year-month-interval',
  'day-time-interval',
] as const;

export const FLAT_TYPES: readonly DataType[] = [
  ...PLAIN_KINDS.map((kind) => ({ kind })),
  ...[decimal(4, 2), decimal(9, 0), decimal(18, 6), decimal(19, 0), decimal(38, 10)],
];

function anyType(depth = 2): fc.Arbitrary<DataType> {
  const flat = fc.constantFrom(...FLAT_TYPES);
  if (depth === 0) return flat;
  const inner = anyType(depth - 1);
  const fields = fc.array(inner, { minLength: 1, maxLength: 3 });
  return fc.oneof(
    { weight: 3, arbitrary: flat },
    inner.map(arrayOf),
    fields.map((types) => structOf(types.map((type, i) => ({ name: `field${i}`, type })))),
    fc.tuple(flat, inner).map(([key, value]) => mapOf(key, value)),
  );
}

export function anyValue(type: DataType): fc.Arbitrary<Value> {
  return fc.option(presentValue(type), { freq: 5 });
}

export function anyTable(maxRows = 40): fc.Arbitrary<{ types: DataType[]; rows: Value[][] }> {
  return fc
    .array(anyType(), { minLength: 1, maxLength: 4 })
    .chain((types) =>
      fc
        .array(fc.tuple(...types.map(anyValue)), { maxLength: maxRows, size: 'max' })
        .map((rows) => ({ types, rows })),
    );
}

function presentValue(type: DataType): fc.Arbitrary<Value> {
  switch (type.kind) {
    case 'void':
      return fc.constant(null);
    case 'boolean':
      return fc.boolean();
    case 'tinyint':
      return fc.integer({ min: -128, max: 127 });
    case 'smallint':
      return fc.integer({ min: -32768, max: 32767 });
    case 'int':
    case 'date':
    case 'year-month-interval':
      return fc.integer();
    case 'float':
      return fc.float();
    case 'double':
      return fc.double();
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day-time-interval':
      return fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
    case 'decimal':
      return fc.bigInt(1n - 10n ** BigInt(type.precision), 10n ** BigInt(type.precision) - 1n);
    case 'string':
      return fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.constant('\ufeffa\0'));
    case 'binary':
      return fc.uint8Array();
    case 'array':
      return fc.array(anyValue(type.element), { maxLength: 4 });
    case 'struct':
      return fc.tuple(...type.fields.map((field) => anyValue(field.type)));
    case 'map':
      return fc.array(fc.tuple(presentValue(type.key), anyValue(type.value)), { maxLength: 3 });
  }
}
