import { intervalQualifier } from '../time/intervals';
import { isInterval } from '../type-classes';
import { typeName, type DataType } from '../types';

function identifier(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** A type as Spark writes it in SQL, such as `STRUCT<a: INT, b: MAP<STRING, INT>>`. */
export function sqlTypeName(type: DataType): string {
  if (type.kind === 'array') return `ARRAY<${sqlTypeName(type.element)}>`;
  if (type.kind === 'map') return `MAP<${sqlTypeName(type.key)}, ${sqlTypeName(type.value)}>`;
  if (type.kind === 'struct')
    return `STRUCT<${type.fields.map((field) => `${identifier(field.name)}: ${sqlTypeName(field.type)}`).join(', ')}>`;
  return (isInterval(type) ? `interval ${intervalQualifier(type)}` : typeName(type)).toUpperCase();
}
