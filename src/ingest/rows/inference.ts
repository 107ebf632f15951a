// The type of a plain table's column, or of a log's own: the first that every value fits.
import { BIGINT, BOOLEAN, DATE, DOUBLE, STRING, TIMESTAMP, type DataType } from '../../engine';
import { DOT, ZERO } from '../text/ascii';
import { isPlainInteger } from '../text/cells';
import { simpleDecimal } from './amounts';
import type { Cell } from './cell';
import type { RowFormat } from './format';
import { SHORT_YEAR, type TimeParser } from './times';

// Sets of candidates are bit masks, so that pieces combine with `&`.
const AS_BIGINT = 1;
const WITH_POINT = 2;
const WITH_COMMA = 4;
/** Set if the value reads with a decimal point by default, even where a decimal comma would fit too. `1,234` does not. */
const POINT_IS_LIKELY = 8;
const AS_BOOLEAN = 16;
const AS_DATE = 32;
const AS_TIMESTAMP = 64;
const AS_DOUBLE = WITH_POINT | WITH_COMMA | POINT_IS_LIKELY;

/** The candidates of a column that has had no value yet. */
export const ANY_TYPE = 127;

/** The candidates of an integer of up to 15 digits. */
export const SHORT_INTEGER = AS_BIGINT | AS_DOUBLE;

// `007`, and integers too long for a BIGINT, are ids and stay text.
const POINT =
  /^-?(?=.*[.,e\s'])(?:(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[,\u00a0\u202f']\d{3})+|[1-9]\d{0,2}(?: \d{3})+(?=\.))(?:\.\d+)?|\.\d+)(?:e[+-]?\d{1,2})?$/i;
// Four groups of digits with dots between them may be an IP address.
const COMMA =
  /^-?(?=.*[.,\s])(?:0|[1-9]\d*|[1-9]\d{0,2}(?:[.\u00a0\u202f]\d{3}){1,2}|[1-9]\d{0,2}(?:[.\s]\d{3})+(?=,))(?:,\d+(?:e[+-]?\d{1,2})?)?$/i;

export function typesThatFit(cell: Cell, times: TimeParser, { decimalMark, semicolons }: RowFormat): number {
  const { bytes, start, end } = cell;
  if (isPlainInteger(bytes, start, end)) return end - start > 15 ? AS_BIGINT : SHORT_INTEGER;
  // The commonest fraction is told without a string. With three decimals it could be a thousand.
  if (decimalMark !== ',' && isUsualFraction(bytes, start, end)) return WITH_POINT | POINT_IS_LIKELY;
  // 1.2.10 is more often a version than a date.
  if (times.parse(bytes, start, end) && (times.order !== SHORT_YEAR || times.hasClock)) {
    return times.hasClock ? AS_TIMESTAMP : AS_DATE | AS_TIMESTAMP;
  }
  const text = cell.text();
  const point = decimalMark !== ',' && POINT.test(text) ? WITH_POINT : 0;
  const comma = decimalMark !== '.' && COMMA.test(text) ? WITH_COMMA : 0;
  if (point && comma && (text.includes(',') || (semicolons && text.includes('.')))) return point | comma;
  if (point || comma) return point | comma | POINT_IS_LIKELY;
  return /^(true|false)$/i.test(text) ? AS_BOOLEAN : 0;
}

function isUsualFraction(bytes: Uint8Array, start: number, end: number): boolean {
  const padded = bytes[start] === ZERO && bytes[start + 1] !== DOT;
  return !padded && bytes[end - 4] !== DOT && !Number.isNaN(simpleDecimal(bytes, start, end));
}

export function inferredType(mask: number): DataType {
  if (mask === ANY_TYPE || isDecimalMarkAmbiguous(mask)) return STRING;
  if (mask & AS_BIGINT) return BIGINT;
  if (mask & (WITH_POINT | WITH_COMMA)) return DOUBLE;
  if (mask & AS_BOOLEAN) return BOOLEAN;
  if (mask & AS_DATE) return DATE;
  return mask & AS_TIMESTAMP ? TIMESTAMP : STRING;
}

/** Whether the values parse with either decimal mark, but as different numbers. */
export function isDecimalMarkAmbiguous(mask: number): boolean {
  return (mask & AS_DOUBLE) === (WITH_POINT | WITH_COMMA);
}

export function hasDecimalComma(mask: number): boolean {
  return (mask & (WITH_POINT | WITH_COMMA)) === WITH_COMMA;
}

/** The candidates that can also hold a stored column's values. */
export function typesThatHold({ kind }: DataType): number {
  if (['tinyint', 'smallint', 'int', 'bigint'].includes(kind)) return AS_BIGINT | AS_DOUBLE;
  if (kind === 'float' || kind === 'double') return AS_DOUBLE;
  if (kind === 'date') return AS_DATE | AS_TIMESTAMP;
  if (kind === 'timestamp') return AS_TIMESTAMP;
  return kind === 'boolean' ? AS_BOOLEAN : 0;
}

/** The candidates of which one must be left for values to be written as this type. Any value can be text. */
export function candidatesFor(type: DataType): number | undefined {
  if (type.kind === 'bigint') return AS_BIGINT;
  return type.kind === 'date' ? AS_DATE : typesThatHold(type) || undefined;
}

export function numberValue(text: string, decimalComma: boolean): number {
  return Number(decimalComma ? text.replace(/[.\s]/g, '').replace(',', '.') : text.replace(/[,\s']/g, ''));
}
