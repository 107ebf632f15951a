import type { SchemaElement, SchemaTree } from 'hyparquet';
import { isListLike, isMapLike } from 'hyparquet/src/schema.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  DOUBLE,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  type DataType,
  type Value,
  reason,
} from '../../../engine';
import { inputError } from '../../contract/source-file';
import { safeName } from './parquet-raw';
import {
  fromBigEndian,
  MAX_PRECISION,
  timeOfDay,
  UNSIGNED_LONG,
  type Conversion,
  type TimeUnit,
} from './typed-file';

const UNITS: Readonly<Record<string, TimeUnit>> = { MILLIS: 'milli', MICROS: 'micro', NANOS: 'nano' };
const TEXTS = ['UTF8', 'STRING', 'ENUM', 'JSON', 'UUID'];
const JULIAN_DAY_OF_1970 = 2_440_588n;
const DAY_MICROS = 86_400_000_000n;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Follows how hyparquet assembles nested values, given the metadata of `withRawValues`. */
export function parquetConversion(fileName: string, node: SchemaTree): Conversion<unknown> {
  const single = singleConversion(fileName, node);
  return node.element.repetition_type === 'REPEATED' ? listOf(single) : single;
}

function singleConversion(fileName: string, node: SchemaTree): Conversion<unknown> {
  const { children, element, path } = node;
  if (isListLike(node)) {
    const [item] = children[0].children as (SchemaTree | undefined)[];
    return listOf(item ? parquetConversion(fileName, item) : singleConversion(fileName, children[0]));
  }
  if (isMapLike(node)) return mapOf(fileName, children[0]);
  const conversion = children.length > 0 ? structOf(fileName, node) : leafConversion(element);
  if (conversion) return conversion;
  const type = element.logical_type?.type ?? element.converted_type ?? element.type;
  throw inputError(
    fileName,
    reason('UNSUPPORTED_DATATYPE', 'its column {path} has a type that cannot be read ({type}).', {
      path: path.join('.'),
      type: String(type),
    }),
  );
}

function structOf(fileName: string, { element, children }: SchemaTree): Conversion<unknown> | undefined {
  if (element.logical_type?.type === 'VARIANT') return undefined;
  const members = children.map((child) => ({
    name: child.element.name,
    ...parquetConversion(fileName, child),
  }));
  const fields = members.map(({ name, type }) => ({ name, type }));
  return nullable<Record<string, unknown>>({ kind: 'struct', fields }, (struct) =>
    members.map(({ name, convert }) => convert(struct[safeName(name)])),
  );
}

/** A map arrives as it is stored: a struct with a list of entries. Of two equal keys, the later counts. */
function mapOf(fileName: string, { element, children }: SchemaTree): Conversion<unknown> {
  const [key, value] = children.map((child) => parquetConversion(fileName, child));
  const [keyName, valueName] = children.map((child) => child.element.name);
  type Stored = Record<string, Record<string, unknown>[]>;
  return nullable<Stored>({ kind: 'map', key: key.type, value: value.type }, (map) => {
    const entries = map[element.name].map((entry) => [
      key.convert(entry[keyName]),
      value.convert(entry[valueName]),
    ]);
    return [...new Map(entries.map((entry) => [identity(entry[0]), entry])).values()];
  });
}

function identity(key: Value): unknown {
  if (typeof key !== 'object') return key;
  return JSON.stringify(key, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
}

/** Nanoseconds and a Julian day. Spark's sum overflows when it writes a far year, and wraps back when it reads one. */
function fromInt96({ buffer, byteOffset, byteLength }: Uint8Array): bigint {
  const view = new DataView(buffer, byteOffset, byteLength);
  const days = BigInt(view.getInt32(8, true)) - JULIAN_DAY_OF_1970;
  return BigInt.asIntN(64, days * DAY_MICROS + view.getBigInt64(0, true) / 1000n);
}

function listOf(item: Conversion<unknown>): Conversion<unknown> {
  return nullable<unknown[]>({ kind: 'array', element: item.type }, (list) => Array.from(list, item.convert));
}

function leafConversion(element: SchemaElement): Conversion<unknown> | undefined {
  const { type, logical_type: logical } = element;
  const label = element.converted_type ?? logical?.type ?? '';
  if (label === 'DECIMAL') return decimal(element);
  if (label === 'DATE') return nullable(DATE, Number);
  if (type === 'INT96') return nullable(TIMESTAMP, fromInt96);
  if (label.startsWith('TIMESTAMP')) {
    const local = logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC;
    return nullable<bigint>(local ? TIMESTAMP_NTZ : TIMESTAMP, BigInt);
  }
  if (label.startsWith('TIME')) {
    const clock = timeOfDay(UNITS[logical?.type === 'TIME' ? logical.unit : label.slice('TIME_'.length)]);
    return nullable(clock.type, clock.convert);
  }
  if (TEXTS.includes(label)) {
    return nullable<string | Uint8Array>(STRING, (text) =>
      typeof text === 'string' ? text : decoder.decode(text),
    );
  }
  if (['BSON', 'INTERVAL', 'GEOMETRY', 'GEOGRAPHY'].includes(label)) return undefined;
  if (type === 'INT32' || type === 'INT64') return integer(element);
  if (type === 'BOOLEAN') return nullable(BOOLEAN, (value) => String(value) === 'true');
  if (type === 'DOUBLE') return nullable(DOUBLE, Number);
  if (type === 'FLOAT' || label === 'FLOAT16') return nullable(FLOAT, Number);
  return nullable<Uint8Array>(BINARY, (bytes) => bytes);
}

function integer({ type, converted_type: label, logical_type: logical }: SchemaElement): Conversion<unknown> {
  const unsigned = logical?.type === 'INTEGER' ? !logical.isSigned : label?.startsWith('UINT');
  if (type === 'INT64') {
    return nullable<bigint>(unsigned ? UNSIGNED_LONG : BIGINT, (value) =>
      unsigned ? BigInt.asUintN(64, BigInt(value)) : BigInt(value),
    );
  }
  if (unsigned) return nullable<number>(BIGINT, BigInt);
  return nullable(label === 'INT_8' ? TINYINT : label === 'INT_16' ? SMALLINT : INT, Number);
}

function decimal(element: SchemaElement): Conversion<unknown> | undefined {
  const { precision = 0, scale = 0 } =
    element.logical_type?.type === 'DECIMAL' ? element.logical_type : element;
  if (!(precision >= 1 && precision <= MAX_PRECISION && scale >= 0 && scale <= precision)) return undefined;
  return nullable<Uint8Array | number | bigint>({ kind: 'decimal', precision, scale }, (unscaled) =>
    unscaled instanceof Uint8Array ? fromBigEndian(unscaled) : BigInt(unscaled),
  );
}

function nullable<From>(type: DataType, convert: (from: From) => Value): Conversion<unknown> {
  return { type, convert: (from) => (from === null || from === undefined ? null : convert(from as From)) };
}
