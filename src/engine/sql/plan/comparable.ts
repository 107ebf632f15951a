import type { DataType } from '../../core/types';
import type { Expr } from '../../contract/plan/expression';
import { internalCall } from './build';

/** Maps with the same entries in another order are one group, so a grouping key has its maps sorted first. */
export function comparable(expr: Expr): Expr {
  if (!hasMap(expr.type)) return expr;
  return internalCall('mapsort', [expr], expr.type, 'strict', (value) => sorted(value, expr.type, 0));
}

export function hasMap(type: DataType): boolean {
  if (type.kind === 'array') return hasMap(type.element);
  return type.kind === 'map' || (type.kind === 'struct' && type.fields.some((field) => hasMap(field.type)));
}

function sorted(value: string, type: DataType, depth: number): string {
  if (!hasMap(type)) return value;
  const item = `entry${depth}`;
  const struct = (of: string, types: readonly DataType[]): string =>
    `struct_pack(${types.map((field, i) => `f${i} := ${sorted(`struct_extract(${of}, 'f${i}')`, field, depth + 1)}`).join(', ')})`;
  if (type.kind === 'array')
    return `list_transform(${value}, lambda ${item}: ${sorted(item, type.element, depth + 1)})`;
  if (type.kind === 'map')
    return `list_sort(list_transform(${value}, lambda ${item}: ${struct(item, [type.key, type.value])}))`;
  const fields = type.kind === 'struct' ? type.fields.map((field) => field.type) : [];
  return `(CASE WHEN ${value} IS NOT NULL THEN ${struct(value, fields)} END)`;
}
