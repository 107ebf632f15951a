// The type that holds the values of two inferred types, and the inference of one text's type.
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  DATE,
  decimal,
  DOUBLE,
  INT,
  isNumeric,
  STRING,
  structOf,
  TIMESTAMP,
  type DataType,
  type Schema,
} from '../../engine';
import type { Reading } from './contract';
import { MAX_PRECISION } from '../formats/typed/typed-file';
import { flag } from './options';
import { converter } from './text-values';

/** Inferred decimals are whole numbers. */
function digitsOf(type: DataType): number {
  return type.kind === 'decimal' ? type.precision : type.kind === 'bigint' ? 20 : 10;
}

/** Most records are like the one before, and this is cheaper than merging them. */
function isSame(a: DataType, b: DataType): boolean {
  if (a.kind === 'array' && b.kind === 'array') return isSame(a.element, b.element);
  if (a.kind !== 'struct' || b.kind !== 'struct') return a === b;
  return (
    a.fields.length === b.fields.length &&
    a.fields.every(({ name, type }, i) => name === b.fields[i].name && isSame(type, b.fields[i].type))
  );
}

export function widerType(a: DataType, b: DataType): DataType {
  if (b.kind === 'void') return a;
  if (a.kind === 'void') return b;
  if (isSame(a, b)) return a;
  if (a.kind === 'struct' && b.kind === 'struct') return structOf(mergeFields([a.fields, b.fields]));
  if (a.kind === 'array' && b.kind === 'array') return arrayOf(widerType(a.element, b.element));
  const has = (kind: DataType['kind']): boolean => a.kind === kind || b.kind === kind;
  if (isNumeric(a) && isNumeric(b)) {
    if (has('double')) return DOUBLE;
    if (has('decimal')) return decimal(Math.max(digitsOf(a), digitsOf(b)), 0);
    return has('bigint') ? BIGINT : INT;
  }
  if (has('date') && has('timestamp')) return TIMESTAMP;
  return a.kind === b.kind ? a : STRING;
}

/** By name, in the order in which the names first occur. */
export function mergeFields(schemas: readonly Schema[]): Schema {
  const types = new Map<string, DataType>();
  for (const schema of schemas)
    for (const { name, type } of schema) types.set(name, widerType(types.get(name) ?? type, type));
  return Array.from(types, ([name, type]) => ({ name, type }));
}

/** Of a whole number that BIGINT does not hold. */
export function longNumberType(text: string): DataType {
  const digits = text.replace(/^[+-]?0*|\.$/g, '').length;
  return digits > MAX_PRECISION ? DOUBLE : decimal(Math.max(1, digits), 0);
}

/** Widens a column's type for one more text. As in Spark, the types before the one reached are not tried again. */
export function textInference(reading: Reading): (soFar: DataType, text: string) => DataType {
  const { options } = reading;
  const rung = (type: DataType, own = reading): ((text: string) => DataType | undefined) => {
    const convert = converter(type, own);
    return (text) => (convert(text) === undefined ? undefined : type);
  };
  const isoDates = { ...reading, options: { dateformat: options.dateformat ?? 'yyyy-MM-dd' } };
  const ladder = Object.entries({
    int: rung(INT),
    bigint: rung(BIGINT),
    decimal: (text: string) => (/^[+-]?\d+\.?$/.test(text) ? longNumberType(text) : undefined),
    double: rung(DOUBLE),
    date: flag(options, 'preferDate', true) ? rung(DATE, isoDates) : () => undefined,
    timestamp: rung(TIMESTAMP),
    boolean: rung(BOOLEAN),
  });
  // Dates in a format of their own cannot be read as timestamps.
  const datesAreTimes = options.timestampformat === undefined && isoDates.options.dateformat === 'yyyy-MM-dd';
  return (soFar, text) => {
    if (soFar.kind === 'string') return soFar;
    const from = ladder.findIndex(([kind]) => kind === soFar.kind);
    for (let at = Math.max(0, from); at < ladder.length; at++) {
      const type = ladder[at][1](text);
      if (type)
        return soFar.kind === 'date' && type !== DATE && !datesAreTimes ? STRING : widerType(soFar, type);
    }
    return STRING;
  };
}
