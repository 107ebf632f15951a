// What the JSON and CSV functions share: their options, and dates and timestamps as text.
import { MICROS_PER_DAY } from '../../core/time/calendar';
import { formatWithPattern } from '../../core/time/pattern-format';
import { parseWithPattern } from '../../core/time/pattern-parse';
import { localToInstant } from '../../core/time/zones';
import { quoted, RowError } from '../../core/row-error';
import { STRING, TIMESTAMP_NTZ, type DataType, type StructType, type Value } from '../../core/types';
import { castValue } from '../../core/values/cast-value';

/** By Spark's names. */
export interface TextOptions {
  readonly timeZone: string;
  readonly dateFormat?: string;
  readonly timestampFormat?: string;
  readonly timestampNTZFormat?: string;
  readonly mode?: string;
  readonly columnNameOfCorruptRecord?: string;
}

function patternOf({ kind }: DataType, options: TextOptions): string | undefined {
  if (kind === 'date') return options.dateFormat;
  return kind === 'timestamp' ? options.timestampFormat : options.timestampNTZFormat;
}

/** Undefined if the text is no such date or timestamp. */
export function readDatetime(text: string, type: DataType, options: TextOptions): Value | undefined {
  const pattern = patternOf(type, options);
  if (pattern === undefined) return castValue(text, STRING, type, options.timeZone, true) ?? undefined;
  const parsed = parseWithPattern(text, pattern);
  if (!parsed) return undefined;
  if (type.kind === 'timestamp') return localToInstant(parsed.local, parsed.zone ?? options.timeZone);
  return castValue(parsed.local, TIMESTAMP_NTZ, type, 'UTC', false);
}

export function writeDatetime(value: Value, type: DataType, options: TextOptions): string {
  const pattern = patternOf(type, options);
  if (type.kind === 'date')
    return formatWithPattern(BigInt(value as number) * MICROS_PER_DAY, pattern ?? 'yyyy-MM-dd', 'UTC');
  return type.kind === 'timestamp'
    ? formatWithPattern(value as bigint, pattern ?? "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", options.timeZone)
    : formatWithPattern(value as bigint, pattern ?? "yyyy-MM-dd'T'HH:mm:ss.SSS", 'UTC');
}

/** The place of the field that takes the text of a malformed record, or -1. */
export function corruptField({ fields }: StructType, options: TextOptions): number {
  return fields.findIndex(({ name }) => name === (options.columnNameOfCorruptRecord ?? '_corrupt_record'));
}

/** What a malformed record gives, from the part of it that could be read. */
export function malformedRecord(text: string, partial: Value, type: DataType, options: TextOptions): Value {
  if (options.mode?.toUpperCase() === 'FAILFAST')
    throw new RowError(
      'MALFORMED_RECORD_IN_PARSING',
      `The record ${quoted(text)} does not fit the schema. Use the mode PERMISSIVE to get NULL.`,
    );
  if (type.kind !== 'struct') return partial;
  const corrupt = corruptField(type, options);
  return type.fields.map((_, i) => (i === corrupt ? text : ((partial as Value[] | null)?.[i] ?? null)));
}
