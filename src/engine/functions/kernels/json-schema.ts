// The type that Spark infers for a JSON value.
import { parseExact } from '../../core/numbers';
import { asDecimal, isNumeric, MAX_PRECISION } from '../../core/type-classes';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  decimal,
  DOUBLE,
  STRING,
  structOf,
  VOID,
  type DataType,
  type Field,
} from '../../core/types';
import type { JsonOptions } from './json';
import { isJsonNull, type JsonNode } from './json-tree';

function numberType(text: string, options: JsonOptions): DataType {
  const whole = !/[.e]/i.test(text);
  if (whole && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return BIGINT;
  const exact = (whole || options.prefersDecimal) && parseExact(text);
  if (!exact || exact.scale < 0) return DOUBLE;
  const precision = Math.max(String(exact.unscaled).replace('-', '').length, exact.scale);
  return precision <= MAX_PRECISION ? decimal(precision, exact.scale) : DOUBLE;
}

/** Fields are sorted by name, and those that share one are merged. */
function structWith(fields: readonly Field[]): DataType {
  const types = new Map<string, DataType>();
  for (const { name, type } of fields) types.set(name, merged(types.get(name) ?? VOID, type));
  return structOf([...types].sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, type]) => ({ name, type })));
}

function merged(a: DataType, b: DataType): DataType {
  if (a.kind === 'void' || b.kind === 'void') return a.kind === 'void' ? b : a;
  if (a.kind === 'array' && b.kind === 'array') return arrayOf(merged(a.element, b.element));
  if (a.kind === 'struct' && b.kind === 'struct') return structWith([...a.fields, ...b.fields]);
  if (a.kind === b.kind && a.kind !== 'decimal') return a;
  if (!isNumeric(a) || !isNumeric(b)) return STRING;
  if (a.kind === 'double' || b.kind === 'double') return DOUBLE;
  const [x, y] = [asDecimal(a), asDecimal(b)];
  const scale = Math.max(x.scale, y.scale);
  const precision = Math.max(x.precision - x.scale, y.precision - y.scale) + scale;
  return precision <= MAX_PRECISION ? decimal(precision, scale) : DOUBLE;
}

function typeOf(node: JsonNode, options: JsonOptions): DataType {
  if (node.kind === 'array')
    return arrayOf(node.items.map((item) => typeOf(item, options)).reduce(merged, VOID));
  if (node.kind === 'object')
    return structWith(node.entries.map(([name, value]) => ({ name, type: typeOf(value, options) })));
  if (isJsonNull(node) || node.text === '') return VOID;
  if (node.kind === 'string' || options.primitivesAsString) return STRING;
  return node.kind === 'word' ? BOOLEAN : numberType(node.text, options);
}

/** What is only ever null is a string, and a struct without fields is left out. */
function settled(type: DataType): DataType | undefined {
  if (type.kind === 'array') {
    const element = settled(type.element);
    return element && arrayOf(element);
  }
  if (type.kind !== 'struct') return type.kind === 'void' ? STRING : type;
  const fields = type.fields.flatMap(({ name, type: given }) => {
    const kept = settled(given);
    return kept ? [{ name, type: kept }] : [];
  });
  return fields.length > 0 ? structOf(fields) : undefined;
}

export function jsonSchema(node: JsonNode, options: JsonOptions): DataType {
  return settled(typeOf(node, options)) ?? (node.kind === 'array' ? arrayOf(structOf([])) : structOf([]));
}
