import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import { ShufflebookError, toJson, type DataType, type Schema, type Value, reason } from '../engine';

type Rows = readonly (readonly Value[])[];
type Leaf = Omit<SchemaElement, 'name'>;

const TEXT: Leaf = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };
const MICROS = { type: 'TIMESTAMP', unit: 'MICROS' } as const;
const DECIMAL_BYTES = 16;

const LEAVES: Record<Exclude<DataType['kind'], 'decimal' | 'array' | 'struct' | 'map'>, Leaf> = {
  void: TEXT,
  boolean: { type: 'BOOLEAN' },
  tinyint: { type: 'INT32', converted_type: 'INT_8' },
  smallint: { type: 'INT32', converted_type: 'INT_16' },
  int: { type: 'INT32' },
  bigint: { type: 'INT64' },
  float: { type: 'FLOAT' },
  double: { type: 'DOUBLE' },
  string: TEXT,
  binary: { type: 'BYTE_ARRAY' },
  date: { type: 'INT32', converted_type: 'DATE' },
  timestamp: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MICROS',
    logical_type: { ...MICROS, isAdjustedToUTC: true },
  },
  timestamp_ntz: { type: 'INT64', logical_type: { ...MICROS, isAdjustedToUTC: false } },
  'year-month-interval': TEXT,
  'day-time-interval': TEXT,
};

function fieldElements(fields: Schema): SchemaElement[] {
  const names = fields.map(({ name }) => name);
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice !== undefined) {
    throw new ShufflebookError(
      'analysis',
      reason('COLUMN_ALREADY_EXISTS', 'Parquet cannot hold two columns named {twice}. Rename one with AS.', {
        twice,
      }),
    );
  }
  return fields.flatMap(({ name, type }) => elements(name, type));
}

function elements(name: string, type: DataType, required = false): SchemaElement[] {
  const own = { name, repetition_type: required ? 'REQUIRED' : 'OPTIONAL' } as const;
  switch (type.kind) {
    case 'decimal': {
      const { precision, scale } = type;
      const layout = { type: 'FIXED_LEN_BYTE_ARRAY', type_length: DECIMAL_BYTES } as const;
      return [{ ...own, ...layout, converted_type: 'DECIMAL', precision, scale }];
    }
    case 'array':
      return [
        { ...own, converted_type: 'LIST', num_children: 1 },
        { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
        ...elements('element', type.element),
      ];
    case 'map':
      return [
        { ...own, converted_type: 'MAP', num_children: 1 },
        { name: 'key_value', repetition_type: 'REPEATED', num_children: 2 },
        ...elements('key', type.key, true),
        ...elements('value', type.value),
      ];
    case 'struct':
      return [{ ...own, num_children: type.fields.length }, ...fieldElements(type.fields)];
    default:
      return [{ ...own, ...LEAVES[type.kind] }];
  }
}

function parquetValue(value: Value, type: DataType): unknown {
  if (value === null) return null;
  const parts = value as readonly Value[];
  switch (type.kind) {
    case 'array':
      return parts.map((element) => parquetValue(element, type.element));
    case 'map':
      return (parts as Value[][]).map(([k, v]) => [parquetValue(k, type.key), parquetValue(v, type.value)]);
    case 'struct':
      return Object.fromEntries(
        type.fields.map((field, i) => [field.name, parquetValue(parts[i], field.type)]),
      );
    case 'year-month-interval':
    case 'day-time-interval':
      return toJson(value, type, 'UTC');
    default:
      return value;
  }
}

/** Each piece becomes a row group. */
export async function parquetFile(
  schema: Schema,
  pieces: AsyncIterable<Rows> | Iterable<Rows>,
): Promise<Blob> {
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [{ name: 'root', num_children: schema.length }, ...fieldElements(schema)],
  });
  for await (const rows of pieces) {
    const columnData = schema.map(({ name, type }, i) => ({
      name,
      data: rows.map((row) => parquetValue(row[i], type)),
    }));
    await writer.write({ columnData, rowGroupSize: rows.length });
  }
  await writer.finish();
  return new Blob([bytes.getBuffer()], { type: 'application/vnd.apache.parquet' });
}
