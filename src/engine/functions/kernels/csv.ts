// One CSV record to and from a struct, as Spark's from_csv and to_csv treat it.
import { childTypes, isDatetime, isFloating, isIntegral, isNested } from '../../core/type-classes';
import {
  BIGINT,
  BOOLEAN,
  DATE,
  decimal,
  DOUBLE,
  INT,
  STRING,
  structOf,
  TIMESTAMP,
  type DataType,
  type StructType,
  type Value,
} from '../../core/types';
import { castValue } from '../../core/values/cast-value';
import { valueText } from '../../core/values/value-text';
import { CsvTokenizer } from './csv-tokenizer';
import { corruptField, malformedRecord, readDatetime, writeDatetime, type TextOptions } from './text-options';

export interface CsvOptions extends TextOptions {
  readonly sep?: string;
  readonly quote?: string;
  readonly escape?: string;
  readonly nullValue?: string;
  readonly emptyValue?: string;
  readonly ignoreLeadingWhiteSpace?: boolean;
  readonly ignoreTrailingWhiteSpace?: boolean;
  readonly quoteAll?: boolean;
}

const SPECIAL_DOUBLES = new Map([
  ['NaN', NaN],
  ['Inf', Infinity],
  ['-Inf', -Infinity],
]);

/** The fields of a record. One that is empty and has no quotes is null. */
function split(text: string, options: CsvOptions): (string | null)[] {
  const { sep: separator = ',', quote = '"', escape = '\\', emptyValue = '' } = options;
  const { ignoreLeadingWhiteSpace, ignoreTrailingWhiteSpace } = options;
  const tokenizer = new CsvTokenizer({
    separator,
    quote,
    escape,
    ignoreLeadingWhiteSpace,
    ignoreTrailingWhiteSpace,
  });
  return tokenizer.record(text, 0).fields.map((field) => (field === '' ? emptyValue : field));
}

/** Undefined if the text is no such value. */
function fieldValue(text: string, type: DataType, options: CsvOptions): Value | undefined {
  if (type.kind === 'string') return text;
  if (isDatetime(type)) return readDatetime(text, type, options);
  if (type.kind === 'boolean') return /^(true|false)$/i.test(text) ? /^t/i.test(text) : undefined;
  if (isFloating(type) && SPECIAL_DOUBLES.has(text)) return SPECIAL_DOUBLES.get(text);
  if (isIntegral(type) ? !/^[+-]?\d+$/.test(text) : type.kind === 'decimal' && /\s/.test(text))
    return undefined;
  return (
    castValue(type.kind === 'decimal' ? text.replaceAll(',', '') : text, STRING, type, 'UTC', true) ??
    undefined
  );
}

function fromCsv(text: string, type: StructType, options: CsvOptions): Value {
  const corrupt = corruptField(type, options);
  if (text === '') return type.fields.map(() => null);
  const fields = split(text, options);
  if (corrupt >= 0) fields.splice(corrupt, 0, null);
  const values = type.fields.map((field, i) => {
    const given = fields[i] ?? null;
    return given === null || given === (options.nullValue ?? '')
      ? null
      : fieldValue(given, field.type, options);
  });
  const row = values.map((value) => value ?? null);
  return fields.length === values.length && !values.includes(undefined)
    ? row
    : malformedRecord(text, row, type, options);
}

/** As a cast to a string, but a null part is `nullValue` or nothing. */
function plainText(value: Value, type: DataType, options: CsvOptions): string {
  if (isDatetime(type)) return writeDatetime(value, type, options);
  if (!isNested(type)) return valueText(value, type, options.timeZone);
  const types = childTypes(type);
  const part = (child: Value, i: number, space: string): string => {
    const text =
      child === null ? options.nullValue : plainText(child, types[type.kind === 'array' ? 0 : i], options);
    return text === undefined ? '' : space + text;
  };
  const parts = (value as Value[]).map((child, i) => {
    const space = i > 0 ? ' ' : '';
    if (type.kind !== 'map') return part(child, i, space);
    const [key, entry] = child as Value[];
    return `${part(key, 0, space)} ->${part(entry, 1, ' ')}`;
  });
  return type.kind === 'array' ? `[${parts.join()}]` : `{${parts.join()}}`;
}

function fieldText(value: Value, type: DataType, first: boolean, options: CsvOptions): string {
  const { sep = ',', quote = '"', escape = '\\' } = options;
  if (value === null)
    return options.quoteAll ? quote + (options.nullValue ?? '') + quote : (options.nullValue ?? '');
  let text = plainText(value, type, options);
  if (options.ignoreLeadingWhiteSpace ?? true) text = text.trimStart();
  if (options.ignoreTrailingWhiteSpace ?? true) text = text.trimEnd();
  if (text === '') return options.emptyValue ?? '""';
  // A record that starts with # could be taken for a comment.
  const needsQuotes =
    options.quoteAll ||
    (first && text[0] === '#') ||
    [sep, quote, '\n', '\r'].some((special) => text.includes(special));
  if (!needsQuotes || quote === '') return text;
  return quote + Array.from(text, (c) => (c === quote || c === escape ? escape + c : c)).join('') + quote;
}

function toCsv(row: readonly Value[], { fields }: StructType, options: CsvOptions): string | null {
  return (
    fields.map(({ type }, i) => fieldText(row[i], type, i === 0, options)).join(options.sep ?? ',') || null
  );
}

function inferredType(text: string | null, options: CsvOptions): DataType {
  if (text === null || text === (options.nullValue ?? '')) return STRING;
  const digits = /^[+-]?0*(\d{19,38})$/.exec(text)?.[1].length;
  const isDate = options.dateFormat !== undefined || /^\d{4}-\d\d-\d\d$/.test(text);
  const candidates = [INT, BIGINT, digits && decimal(digits, 0), DOUBLE, isDate && DATE, TIMESTAMP, BOOLEAN];
  return candidates.find((type) => type && fieldValue(text, type, options) !== undefined) || STRING;
}

export function csvSchema(text: string, options: CsvOptions): DataType {
  return structOf(
    split(text, options).map((field, i) => ({ name: `_c${i}`, type: inferredType(field, options) })),
  );
}

export const CSV_KERNELS = { fromCsv, toCsv };
