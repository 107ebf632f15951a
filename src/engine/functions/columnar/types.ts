// The types that columnar steps can work on. The planner leaves others to DuckDB.
import type { DataType } from '../../core/types';

export const GREATEST: Partial<Record<DataType['kind'], number>> = {
  boolean: 1,
  tinyint: 2 ** 7 - 1,
  smallint: 2 ** 15 - 1,
  int: 2 ** 31 - 1,
  // DuckDB takes the next for infinity.
  date: 2 ** 31 - 2,
  bigint: Number.MAX_SAFE_INTEGER,
  timestamp: Number.MAX_SAFE_INTEGER,
  timestamp_ntz: Number.MAX_SAFE_INTEGER,
  double: Number.MAX_VALUE,
};

export function isNumber({ kind }: DataType): boolean {
  return kind in GREATEST;
}

/** An integer, boolean, date or timestamp. */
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
