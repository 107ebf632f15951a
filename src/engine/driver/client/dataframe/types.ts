import type { SparkField, SparkSchema, SparkType } from '../../../core/spark-type';

/** Spark's types. Wherever one is taken, so is its DDL text, such as `'array<int>'`. */
export const types = {
  NullType: 'void',
  BooleanType: 'boolean',
  ByteType: 'byte',
  ShortType: 'short',
  IntegerType: 'integer',
  LongType: 'long',
  FloatType: 'float',
  DoubleType: 'double',
  StringType: 'string',
  BinaryType: 'binary',
  DateType: 'date',
  TimestampType: 'timestamp',
  TimestampNTZType: 'timestamp_ntz',
  DecimalType: (precision = 10, scale = 0): SparkType => `decimal(${precision},${scale})`,
  ArrayType: (elementType: SparkType, containsNull = true): SparkType => ({
    type: 'array',
    elementType,
    containsNull,
  }),
  MapType: (keyType: SparkType, valueType: SparkType, valueContainsNull = true): SparkType => ({
    type: 'map',
    keyType,
    valueType,
    valueContainsNull,
  }),
  StructField: (name: string, type: SparkType, nullable = true): SparkField => ({ name, type, nullable }),
  StructType: (fields: readonly SparkField[]): SparkSchema => ({ type: 'struct', fields }),
} as const;

export function ddlOf(type: SparkType): string {
  if (typeof type === 'string') return type;
  if (type.type === 'array') return `array<${ddlOf(type.elementType)}>`;
  if (type.type === 'map') return `map<${ddlOf(type.keyType)},${ddlOf(type.valueType)}>`;
  return `struct<${type.fields.map((field) => `\`${field.name.replaceAll('`', '``')}\`:${ddlOf(field.type)}`).join(',')}>`;
}
