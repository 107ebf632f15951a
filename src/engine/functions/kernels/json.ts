import { STRING, type DataType, type Value } from '../../core/types';
import { memoize } from '../../core/memoize';
import { castValue } from '../../core/values/cast-value';
import { isDatetime, isFloating, isNumeric } from '../../core/type-classes';
import { valueText } from '../../core/values/value-text';
import { base64 } from './encodings';
import { isJsonNull, parseJson, plainText, writeJson, type JsonDialect, type JsonNode } from './json-tree';
import { malformedRecord, readDatetime, writeDatetime, type TextOptions } from './text-options';

export interface JsonOptions extends TextOptions, JsonDialect {
  readonly ignoreNullFields?: boolean;
  readonly sortKeys?: boolean;
  readonly primitivesAsString?: boolean;
  readonly prefersDecimal?: boolean;
}

/** A key, an index, or null for `[*]`. */
type PathSegment = string | number | null;
/** How a match is written: bare at the top, quoted inside a list, or with lists spliced into their parent. */
type Style = 'raw' | 'quoted' | 'flatten';

const STEP = /\.([^.[]+)|\['([^']+)'\]|\[(\d+)\]|\[\*\]/gy;

const parsePath = memoize((path): PathSegment[] | null => {
  const matches = [...path.slice(1).matchAll(STEP)];
  if (`$${matches.map(([text]) => text).join('')}` !== path) return null;
  return matches.map(([, name, quotedName, index]) => name ?? quotedName ?? (index ? Number(index) : null));
});

function select(node: JsonNode, path: readonly PathSegment[], style: Style): string[] {
  if (path.length === 0) {
    if (node.kind === 'array' && style === 'flatten')
      return node.items.flatMap((item) => select(item, path, style));
    return [style === 'raw' ? plainText(node) : writeJson(node)];
  }
  const [step, ...rest] = path;
  if (typeof step === 'string') {
    for (const [key, value] of node.kind === 'object' ? node.entries : []) {
      const found = key === step && !isJsonNull(value) ? select(value, rest, style) : [];
      if (found.length > 0) return found;
    }
    return [];
  }
  if (node.kind !== 'array') return [];
  if (step !== null)
    return step < node.items.length
      ? select(node.items[step], rest, rest[0] === null ? 'quoted' : style)
      : [];
  const twice = rest[0] === null;
  const inner = twice || style === 'flatten' ? 'flatten' : 'quoted';
  const found = node.items.flatMap((item) => select(item, twice ? rest.slice(1) : rest, inner));
  const unwrapped = found.length === 0 || (found.length === 1 && !twice && style !== 'quoted');
  return unwrapped ? found : [`[${found.join(',')}]`];
}

export function getJsonObject(text: string, path: string): string | undefined {
  const steps = parsePath(path);
  const node = steps && parseJson(text);
  return node ? select(node, steps, 'raw')[0] : undefined;
}

export function jsonTuple(text: string, keys: readonly (string | null)[]): Value[] {
  const node = parseJson(text);
  const entries = node?.kind === 'object' ? node.entries : [];
  return keys.map((wanted) => {
    const entry = entries.findLast(([key, value]) => key === wanted && !isJsonNull(value));
    return entry ? plainText(entry[1]) : null;
  });
}

export function jsonArrayLength(text: string): number | null {
  const node = parseJson(text);
  return node?.kind === 'array' ? node.items.length : null;
}

export function jsonObjectKeys(text: string): string[] | null {
  const node = parseJson(text);
  return node?.kind === 'object' ? node.entries.map(([key]) => key) : null;
}

/** A map key as a JSON name. Spark lists a struct's fields, or an array's elements, in square brackets. */
function keyText(key: Value, type: DataType, zone: string): string {
  if (key === null) return 'null';
  if (type.kind !== 'struct' && type.kind !== 'array') return valueText(key, type, zone);
  const typeAt = (i: number): DataType => (type.kind === 'array' ? type.element : type.fields[i].type);
  return `[${(key as Value[]).map((part, i) => keyText(part, typeAt(i), zone)).join(',')}]`;
}

export function toJsonText(value: Value, type: DataType, options: JsonOptions): string {
  if (value === null) return 'null';
  const zone = options.timeZone;
  const object = (members: (readonly [name: string, part: Value, type: DataType])[]): string => {
    if (options.sortKeys) members.sort(([a], [b]) => (a < b ? -1 : 1));
    return `{${members.map(([name, part, of]) => `${JSON.stringify(name)}:${toJsonText(part, of, options)}`).join(',')}}`;
  };
  const parts = value as Value[];
  switch (type.kind) {
    case 'array':
      return `[${parts.map((element) => toJsonText(element, type.element, options)).join(',')}]`;
    case 'struct': {
      const members = type.fields.map((field, i) => [field.name, parts[i], field.type] as const);
      return object(members.filter(([, part]) => part !== null || options.ignoreNullFields === false));
    }
    case 'map':
      return object(
        (value as Value[][]).map(([key, entry]) => [keyText(key, type.key, zone), entry, type.value]),
      );
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
      return JSON.stringify(writeDatetime(value, type, options));
    case 'binary':
      return `"${base64(value as Uint8Array).replaceAll('\r\n', '')}"`;
    default: {
      const bare = type.kind === 'boolean' || (isNumeric(type) && Number.isFinite(Number(value)));
      return bare ? valueText(value, type, zone) : JSON.stringify(valueText(value, type, zone));
    }
  }
}

interface Reading {
  readonly options: JsonOptions;
  /** Set once a field has been made null. */
  malformed: boolean;
}

/** Undefined if the JSON does not fit the type. That makes the nearest struct field around it null. */
function typedValue(node: JsonNode, type: DataType, reading: Reading): Value | undefined {
  if (isJsonNull(node)) return null;
  if (type.kind === 'string') return plainText(node);
  if (node.kind === 'array') {
    const items =
      type.kind === 'array' ? node.items.map((item) => typedValue(item, type.element, reading)) : [undefined];
    return items.includes(undefined) ? undefined : (items as Value[]);
  }
  if (node.kind === 'object') {
    if (type.kind === 'struct') {
      const members = new Map(node.entries);
      return type.fields.map((field) => {
        const member = members.get(field.name);
        const value = member ? typedValue(member, field.type, reading) : null;
        if (value === undefined) reading.malformed = true;
        return value ?? null;
      });
    }
    if (type.kind !== 'map') return undefined;
    const entries = node.entries.map(([key, member]) => [key, typedValue(member, type.value, reading)]);
    return entries.some(([, value]) => value === undefined) ? undefined : (entries as Value[]);
  }
  if (node.kind === 'word') return type.kind === 'boolean' ? node.text === 'true' : undefined;
  if (type.kind === 'timestamp' && node.kind === 'number')
    return /^-?\d{1,12}$/.test(node.text) ? BigInt(node.text) * 1_000_000n : undefined;
  if (node.kind === 'string' && isDatetime(type)) return readDatetime(node.text, type, reading.options);
  const special = isFloating(type) && /^(NaN|[+-]INF|[+-]?Infinity)$/.test(node.text);
  const readable = node.kind === 'number' ? isNumeric(type) : special || type.kind === 'decimal';
  return (readable ? castValue(node.text, STRING, type, 'UTC', true) : null) ?? undefined;
}

export function fromJsonText(text: string, type: DataType, options: JsonOptions): Value {
  if (text.trim() === '') return null;
  const node = parseJson(text, options);
  const wrapped = type.kind === 'array' && type.element.kind === 'struct' && node?.kind === 'object';
  const reading = { options, malformed: false };
  const value =
    (node && typedValue(wrapped ? { kind: 'array', items: [node] } : node, type, reading)) ?? null;
  return value === null || reading.malformed ? malformedRecord(text, value, type, options) : value;
}
