// Values from their text in a CSV or JSON file. Spark's readers are stricter than its casts: ` 1` is no INT.
import {
  castValue,
  DATE,
  localToInstant,
  normalizeTimeZone,
  parseWithPattern,
  STRING,
  TIMESTAMP_NTZ,
  type DataType,
  type Value,
} from '../../engine';
import type { Reading } from './contract';

/** Undefined if the text is no such value. */
export type Converter = (text: string) => Value | undefined;

export const INTEGER = /^[+-]?\d+$/;
const DOUBLE = /^[\0- ]*([+-]?(?:NaN|Infinity|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?))[dDfF]?[\0- ]*$/;

export function converter(type: DataType, { options, timeZone }: Reading): Converter {
  const zone = normalizeTimeZone(timeZone);
  const cast: Converter = (text) => castValue(text, STRING, type, zone, true) ?? undefined;
  switch (type.kind) {
    case 'string':
      return (text) => text;
    case 'boolean':
      return (text) => (/^true$/i.test(text) ? true : /^false$/i.test(text) ? false : undefined);
    case 'int':
      return (text) =>
        INTEGER.test(text) && (Number(text) | 0) === Number(text) ? Number(text) | 0 : undefined;
    case 'tinyint':
    case 'smallint':
    case 'bigint':
      return (text) => (INTEGER.test(text) ? cast(text) : undefined);
    case 'float':
    case 'double': {
      const special = new Map([
        [options.nanvalue ?? 'NaN', NaN],
        [options.positiveinf ?? 'Inf', Infinity],
        [options.negativeinf ?? '-Inf', -Infinity],
      ]);
      return (text) => {
        const number = special.get(text) ?? DOUBLE.exec(text)?.[1];
        if (number === undefined) return undefined;
        return type.kind === 'float' ? Math.fround(Number(number)) : Number(number);
      };
    }
    case 'decimal':
      return (text) => (/\s/.test(text) ? undefined : cast(text.replaceAll(',', '')));
    case 'date':
      return (
        byPattern(options.dateformat, (local) => castValue(local, TIMESTAMP_NTZ, DATE, zone, true)) ?? cast
      );
    case 'timestamp':
      return byPattern(options.timestampformat, (local, own) => localToInstant(local, own ?? zone)) ?? cast;
    case 'timestamp_ntz':
      return byPattern(options.timestampntzformat, (local) => local) ?? cast;
    default:
      return cast;
  }
}

function byPattern(
  pattern: string | undefined,
  valueOf: (local: bigint, zone: string | undefined) => Value,
): Converter | undefined {
  if (pattern === undefined) return undefined;
  // A bad pattern is refused now, and not at the first row.
  parseWithPattern('', pattern);
  return (text) => {
    const time = parseWithPattern(text, pattern);
    return time && valueOf(time.local, time.zone);
  };
}
