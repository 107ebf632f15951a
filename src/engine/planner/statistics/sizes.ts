import type { DataType } from '../../core/types';
import type { Range } from '../../contract/plan/nodes';
import type { TableFile } from '../../contract/catalog';

export function totalBytes(files: readonly TableFile[]): number {
  return files.reduce((sum, file) => file.columnBytes.reduce((all, bytes) => all + bytes, sum), 0);
}

export function rangeLength({ start, end, step }: Range): bigint {
  const length = (end - start + step - (step > 0n ? 1n : -1n)) / step;
  return length > 0n ? length : 0n;
}

export function rowWidth(columns: readonly { type: DataType }[]): number {
  return columns.reduce((width, { type }) => width + defaultSize(type), 8);
}

const SIZES: Partial<Record<DataType['kind'], number>> = {
  void: 1,
  boolean: 1,
  tinyint: 1,
  smallint: 2,
  int: 4,
  float: 4,
  date: 4,
  'year-month-interval': 4,
  string: 20,
  binary: 100,
};

export function defaultSize(type: DataType): number {
  if (type.kind === 'array') return defaultSize(type.element);
  if (type.kind === 'map') return defaultSize(type.key) + defaultSize(type.value);
  if (type.kind === 'struct') return rowWidth(type.fields) - 8;
  return type.kind === 'decimal' && type.precision > 18 ? 16 : (SIZES[type.kind] ?? 8);
}
