// Spark's two kinds of interval as text. Amounts are months for one kind and microseconds for the other.
import type { DataType } from '../types';
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from './calendar';
import { fractionText, padded } from './text';

export const INTERVAL_FIELDS = ['year', 'month', 'day', 'hour', 'minute', 'second'] as const;
export type IntervalField = (typeof INTERVAL_FIELDS)[number];

export const FIELD_SIZE: Readonly<Record<IntervalField, bigint>> = {
  year: 12n,
  month: 1n,
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
};

const SEPARATOR_BEFORE = { year: '', month: '-', day: '', hour: ' ', minute: ':', second: ':' };

/** An interval type that knows its fields, as `INTERVAL DAY TO HOUR` does. A plain one has them all. */
interface QualifiedInterval {
  readonly kind: 'year-month-interval' | 'day-time-interval';
  readonly units: readonly IntervalField[];
}

export function isIntervalField(name: string): name is IntervalField {
  return Object.hasOwn(FIELD_SIZE, name);
}

/** The type that spans these fields, or undefined if they mix months with days. */
export function intervalType(fields: readonly IntervalField[]): DataType | undefined {
  const places = fields.map((field) => INTERVAL_FIELDS.indexOf(field));
  const [first, last] = [Math.min(...places), Math.max(...places)];
  if (first < 2 && last >= 2) return undefined;
  const kind = first < 2 ? 'year-month-interval' : 'day-time-interval';
  const type: QualifiedInterval = { kind, units: INTERVAL_FIELDS.slice(first, last + 1) };
  return type;
}

export function intervalFields(type: DataType): readonly IntervalField[] {
  if ('units' in type) return (type as QualifiedInterval).units;
  return type.kind === 'year-month-interval' ? INTERVAL_FIELDS.slice(0, 2) : INTERVAL_FIELDS.slice(2);
}

export function lastField(type: DataType): IntervalField {
  const fields = intervalFields(type);
  return fields[fields.length - 1];
}

/** Such as `day to second`. */
export function intervalQualifier(type: DataType): string {
  const fields = intervalFields(type);
  return fields.length === 1 ? fields[0] : `${fields[0]} to ${lastField(type)}`;
}

/** The fields alone, such as `1 02:03:04.5`. */
export function formatIntervalFields(amount: bigint, fields: readonly IntervalField[]): string {
  let rest = amount < 0n ? -amount : amount;
  let text = amount < 0n ? '-' : '';
  for (const [i, field] of fields.entries()) {
    const width = INTERVAL_FIELDS.indexOf(field) > 2 ? 2 : 1;
    text += (i > 0 ? SEPARATOR_BEFORE[field] : '') + padded(rest / FIELD_SIZE[field], width);
    rest %= FIELD_SIZE[field];
    if (field === 'second') text += fractionText(rest);
  }
  return text;
}

/** The inverse of `formatIntervalFields`; undefined if the text does not fit the fields. */
export function parseIntervalFields(text: string, fields: readonly IntervalField[]): bigint | undefined {
  const body = fields.map((field, i) => `${i > 0 ? SEPARATOR_BEFORE[field] : ''}(\\d+)`).join('');
  const fraction = fields.includes('second') ? String.raw`(?:\.(\d{1,9}))?` : '';
  const match = new RegExp(`^([+-]?)${body}${fraction}$`).exec(text.trim());
  if (!match) return undefined;
  let amount = BigInt((match[fields.length + 2] ?? '').slice(0, 6).padEnd(6, '0'));
  for (const [i, field] of fields.entries()) {
    const part = BigInt(match[i + 2]) * FIELD_SIZE[field];
    if (i > 0 && part >= FIELD_SIZE[fields[i - 1]]) return undefined;
    amount += part;
  }
  return match[1] === '-' ? -amount : amount;
}
