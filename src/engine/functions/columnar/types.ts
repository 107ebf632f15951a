// The types that columnar steps can work on. The planner leaves others to DuckDB.
import type { DataType } from '../../core/types';

const GREATEST: Partial<Record<DataType['kind'], number>> = {
  boolean: 1,
  tinyint: 2 ** 7 - 1,
  smallint: 2 ** 15 - 1,
  int: 2 ** 31 - 1,
  // DuckDB takes the next for infinity.
  date: 2 ** 31 - 2,
  bigint: Number.MAX_SAFE_INTEGER,
  timestamp: Number.MAX_SAFE_INTEGER,
  timestamp_ntz: Number.MAX_SAFE_INTEGER,
  'day-time-interval': Number.MAX_SAFE_INTEGER,
  decimal: Number.MAX_SAFE_INTEGER,
  double: Number.MAX_VALUE,
};

/** The greatest value of this type that the steps compute with. A decimal counts as its unscaled integer. */
export function greatestOf(type: DataType): number {
  const greatest = GREATEST[type.kind] ?? 0;
  return type.kind === 'decimal' ? Math.min(greatest, 10 ** type.precision - 1) : greatest;
}

export function isNumber({ kind }: DataType): boolean {
  return kind in GREATEST;
}

/** An integer, decimal, boolean, date, timestamp or length of time. */
export function isExactNumber(type: DataType): boolean {
  return isNumber(type) && type.kind !== 'double';
}

export function isText({ kind }: DataType): boolean {
  return kind === 'string' || kind === 'binary';
}

export function canCompare(type: DataType): boolean {
  return type.kind === 'struct'
    ? type.fields.every((field) => canCompare(field.type))
    : isNumber(type) || isText(type);
}

export function canBeKey(type: DataType): boolean {
  return isText(type) || isExactNumber(type);
}
