import { DataType as Arrow, DateUnit, Precision, Vector, type Data, type Field } from 'apache-arrow';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  DAY_TIME_INTERVAL,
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
import { fromBigEndian, MAX_PRECISION, timeOfDay, toMicros, UNSIGNED_LONG } from './typed-file';

type Read = (row: number) => Value;

/** A column's type in Spark's terms, and a reader for its values in one record batch. */
export interface ArrowColumn {
  readonly type: DataType;
  readonly reader: (data: Data) => Read;
}

/** In the order of Arrow's own numbers for them. */
const UNITS = ['second', 'milli', 'micro', 'nano'] as const;
const INTEGERS: Readonly<Record<number, DataType>> = { 8: TINYINT, 16: SMALLINT, 32: INT, 64: BIGINT };
const DAY_MS = 86_400_000;

export function arrowColumn(fileName: string, { name, type }: Pick<Field, 'name' | 'type'>): ArrowColumn {
  const column = nested(fileName, name, type) ?? leaf(type);
  if (!column)
    throw inputError(
      fileName,
      reason('UNSUPPORTED_DATATYPE', 'its column {name} has a type that cannot be read ({type}).', {
        name,
        type,
      }),
    );
  return {
    type: column.type,
    reader(data) {
      const read = column.reader(data);
      return (row) => (data.getValid(row) ? read(row) : null);
    },
  };
}

function nested(fileName: string, name: string, type: Arrow): ArrowColumn | undefined {
  if (Arrow.isDictionary(type)) {
    const entries = arrowColumn(fileName, { name, type: type.dictionary });
    const reader = ({ dictionary, values }: Data): Read => {
      const all = (dictionary?.data ?? []).flatMap((data) => slice(entries.reader(data), 0, data.length));
      return (row) => all[Number(values[row])] ?? null;
    };
    return { type: entries.type, reader };
  }
  if (Arrow.isStruct(type)) {
    const members = type.children.map((field) => arrowColumn(fileName, field));
    const fields = members.map((member, i) => ({ name: type.children[i].name, type: member.type }));
    const reader = ({ children }: Data): Read => {
      const readers = members.map((member, i) => member.reader(children[i]));
      return (row) => readers.map((read) => read(row));
    };
    return { type: { kind: 'struct', fields }, reader };
  }
  const fixed = Arrow.isFixedSizeList(type) ? type.listSize : undefined;
  if (!Arrow.isList(type) && !Arrow.isLargeList(type) && !Arrow.isMap(type) && !fixed) return undefined;
  const item = arrowColumn(fileName, type.children[0]);
  const reader = ({ children: [items], valueOffsets }: Data): Read => {
    const read = item.reader(items);
    const start = (row: number): number => (fixed ? row * fixed : Number(valueOffsets[row]));
    return (row) => slice(read, start(row), Math.min(start(row + 1), items.length));
  };
  if (!Arrow.isMap(type) || item.type.kind !== 'struct')
    return { type: { kind: 'array', element: item.type }, reader };
  const [key, value] = item.type.fields;
  return { type: { kind: 'map', key: key.type, value: value.type }, reader };
}

function leaf(type: Arrow): ArrowColumn | undefined {
  if (Arrow.isUtf8(type) || Arrow.isLargeUtf8(type) || Arrow.isUtf8View(type) || Arrow.isNull(type))
    return asIs(STRING);
  if (
    Arrow.isBinary(type) ||
    Arrow.isLargeBinary(type) ||
    Arrow.isBinaryView(type) ||
    Arrow.isFixedSizeBinary(type)
  ) {
    return asIs(BINARY);
  }
  if (Arrow.isBool(type)) return asIs(BOOLEAN);
  if (Arrow.isFloat(type)) return asIs(type.precision === Precision.DOUBLE ? DOUBLE : FLOAT);
  if (Arrow.isInt(type)) {
    const wide = INTEGERS[type.isSigned ? type.bitWidth : 2 * type.bitWidth] ?? UNSIGNED_LONG;
    return wide === BIGINT ? stored(BIGINT, BigInt) : asIs(wide);
  }
  if (Arrow.isDate(type)) {
    return stored(DATE, (count) => Math.floor(Number(count) / (type.unit === DateUnit.DAY ? 1 : DAY_MS)));
  }
  if (Arrow.isTimestamp(type)) {
    return stored(type.timezone ? TIMESTAMP : TIMESTAMP_NTZ, (count) => toMicros(count, UNITS[type.unit]));
  }
  if (Arrow.isDuration(type)) return stored(DAY_TIME_INTERVAL, (count) => toMicros(count, UNITS[type.unit]));
  if (Arrow.isTime(type)) return stored(STRING, timeOfDay(UNITS[type.unit]).convert);
  if (!Arrow.isDecimal(type) || type.precision > MAX_PRECISION || type.scale < 0) return undefined;
  const width = type.bitWidth / 8;
  const reader = ({ values }: Data): Read => {
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    return (row) => fromBigEndian(bytes.slice(row * width, (row + 1) * width).reverse());
  };
  return { type: { kind: 'decimal', precision: type.precision, scale: type.scale }, reader };
}

function asIs(type: DataType): ArrowColumn {
  const reader = (data: Data): Read => {
    const vector = new Vector([data]);
    return (row) => vector.get(row) as Value;
  };
  return { type, reader };
}

/** From the stored integer, since Arrow's own getters round times to milliseconds. */
function stored(type: DataType, convert: (count: number | bigint) => Value): ArrowColumn {
  return {
    type,
    reader:
      ({ values }) =>
      (row) =>
        convert(values[row]),
  };
}

function slice(read: Read, start: number, end: number): Value[] {
  return Array.from({ length: end - start }, (_, i) => read(start + i));
}
