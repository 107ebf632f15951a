// From JSON to values of a given type.
import { isJsonNull, isNumeric, type DataType, type JsonNode, type Schema, type Value } from '../../engine';
import type { Reading } from './contract';
import { misfit } from './malformed';
import { flag } from './options';
import { converter, INTEGER } from './text-values';

/** Undefined if the JSON does not fit. That makes the nearest struct field around it null, and adds to `faults`. */
type JsonConverter = (node: JsonNode, faults: string[]) => Value | undefined;

const NON_NUMERIC = /^(NaN|[+-]INF|[+-]?Infinity)$/;

export function structConverter(fields: Schema, reading: Reading): JsonConverter {
  const places = new Map(fields.map(({ name }, i) => [name, i]));
  const converters = fields.map(({ type }) => jsonConverter(type, reading));
  return (node, faults) => {
    if (node.kind !== 'object') return undefined;
    const values: Value[] = fields.map(() => null);
    for (const [key, member] of node.entries) {
      const at = places.get(key);
      if (at === undefined) continue;
      const value = converters[at](member, faults);
      if (value === undefined) faults.push(misfit(fields[at]));
      else values[at] = value;
    }
    return values;
  };
}

function jsonConverter(type: DataType, reading: Reading): JsonConverter {
  const convert = presentConverter(type, reading);
  return (node, faults) => (isJsonNull(node) ? null : convert(node, faults));
}

function presentConverter(type: DataType, reading: Reading): JsonConverter {
  switch (type.kind) {
    case 'string':
      return (node) => ('text' in node ? node.text : node.source);
    case 'struct':
      return structConverter(type.fields, reading);
    case 'array': {
      const element = jsonConverter(type.element, reading);
      return (node, faults) =>
        node.kind === 'array' ? complete(node.items.map((item) => element(item, faults))) : undefined;
    }
    case 'map': {
      const value = jsonConverter(type.value, reading);
      return (node, faults) =>
        node.kind === 'object'
          ? complete(
              [...new Map(node.entries)].map(([key, member]) => complete([key, value(member, faults)])),
            )
          : undefined;
    }
    case 'binary':
      return (node) => (node.kind === 'string' ? fromBase64(node.text) : undefined);
    default:
      return scalarConverter(type, reading);
  }
}

function complete(values: (Value | undefined)[]): Value | undefined {
  return values.includes(undefined) ? undefined : (values as Value[]);
}

function scalarConverter(type: DataType, reading: Reading): JsonConverter {
  const convert = converter(type, reading);
  const floating = type.kind === 'float' || type.kind === 'double';
  const nonNumeric = floating && flag(reading.options, 'allowNonNumericNumbers', true);
  const fromString = type.kind === 'decimal' || !(isNumeric(type) || type.kind === 'boolean');
  return (node) => {
    if (!('text' in node)) return undefined;
    const { kind, text } = node;
    if (nonNumeric && NON_NUMERIC.test(text)) return Number(text.replace('INF', 'Infinity'));
    if (kind === 'number' && type.kind === 'timestamp')
      return INTEGER.test(text) && text.length <= 12 ? BigInt(text) * 1_000_000n : undefined;
    const fits =
      kind === 'string' ? fromString : kind === 'number' ? isNumeric(type) : type.kind === 'boolean';
    return fits ? convert(text) : undefined;
  };
}

function fromBase64(text: string): Uint8Array | undefined {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}
