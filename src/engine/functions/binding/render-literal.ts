import { duckdbType, type DataType, type Value } from '../../core/types';
import { duckdbText } from './duckdb-text';
import { childTypes } from '../../core/type-classes';

const encoder = new TextEncoder();

export function renderString(text: string): string {
  // A NUL would end the statement.
  if (!text.includes('\0')) return `'${text.replaceAll("'", "''")}'`;
  return `decode('${duckdbText(encoder.encode(text), { kind: 'binary' })}'::BLOB)`;
}

function renderFields(values: readonly Value[], types: readonly DataType[]): string {
  return `struct_pack(${types.map((type, i) => `f${i} := ${renderLiteral(values[i], type)}`).join(', ')})`;
}

function renderElement(element: Value, list: DataType): string {
  return list.kind === 'array'
    ? renderLiteral(element, list.element)
    : renderFields(element as Value[], childTypes(list));
}

/** DuckDB SQL for a value, with exactly the DuckDB type that holds `type`. */
export function renderLiteral(value: Value, type: DataType): string {
  if (value === null) return `NULL::${duckdbType(type)}`;
  switch (type.kind) {
    case 'boolean':
      return value ? 'TRUE' : 'FALSE';
    case 'string':
      return renderString(value as string);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return `${(value as number) < 0 ? `(${value})` : value}::${duckdbType(type)}`;
    case 'array':
    case 'map':
      return `[${(value as Value[]).map((element) => renderElement(element, type)).join(', ')}]::${duckdbType(type)}`;
    case 'struct':
      return renderFields(value as Value[], childTypes(type));
    default:
      return `${renderString(duckdbText(value, type))}::${duckdbType(type)}`;
  }
}
