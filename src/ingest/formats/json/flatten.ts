// From the text of one JSON record to flat rows of text.
import { phrase, type Json, type Reason } from '../../../engine';

const MAX_DEPTH = 64;

export type JsonObject = Record<string, Json>;
export type FlatRow = Map<string, string | null>;

/** Which list of objects, if any, holds a record's rows. */
export type Nesting =
  | { readonly kind: 'none' }
  /** Each item is a row, beside the record's other keys. */
  | { readonly kind: 'explode'; readonly key: string }
  /** Each item is a row, and the rest of the record is only an envelope. */
  | { readonly kind: 'unwrap'; readonly key: string };

class BadRecord extends Error {
  constructor(readonly reason: Reason) {
    super();
  }
}

/** The object is wrapped, since its own keys could make it look like a reason. */
type Parsed = { readonly record: JsonObject } | Reason;

/** A number that a double could round is parsed as a string, with a random prefix that no file can contain. */
const EXACT = `number${Math.random().toString(36).slice(2)}:`;
const MARKED = new RegExp(`"${EXACT}([^"]+)"`, 'g');
const MAY_ROUND = /[\d.]{16}|\d[eE][+-]?\d{3}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
/** Python's NaN and Infinity, and trailing commas. They are not JSON, but their meaning is clear. */
const STRING_OR_NON_JSON = /"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|-?Infinity|,(?=\s*(?:[}\]]|$))/g;
const REPAIRS: Readonly<Record<string, string>> = {
  NaN: 'null',
  Infinity: '"Infinity"',
  '-Infinity': '"-Infinity"',
  ',': '',
};

/** A record's rows, or why it has none. */
export function flatRows(text: string, nesting: Nesting): FlatRow[] | Reason {
  const parsed = parseRecord(text);
  if ('code' in parsed) return parsed;
  const { record } = parsed;
  try {
    checkDepth(record, 0);
    if (nesting.kind === 'none') return [flatten(record)];
    const { [nesting.key]: items, ...outer } = record;
    if (!Array.isArray(items) || !items.every(isObject))
      return phrase('its "{key}" is not a list of objects', { key: nesting.key });
    if (items.length === 0) return phrase('its "{key}" is empty', { key: nesting.key });
    if (nesting.kind === 'unwrap') return items.map((item) => flatten(item));
    const shared = flatten(outer);
    return items.map((item) => flatten(item, new Map(shared), `${nesting.key}.`));
  } catch (error) {
    if (error instanceof BadRecord) return error.reason;
    throw error;
  }
}

export function parseObject(text: string): JsonObject | undefined {
  const parsed = parseRecord(text);
  return 'record' in parsed ? parsed.record : undefined;
}

/** The object, or why the text is not one. */
function parseRecord(text: string): Parsed {
  const strict = parseStrictly(text);
  if ('record' in strict) return strict;
  const mended = parseStrictly(text.replace(STRING_OR_NON_JSON, (token) => REPAIRS[token] ?? token));
  return 'record' in mended ? mended : strict;
}

function parseStrictly(text: string): Parsed {
  let value: Json;
  try {
    value = JSON.parse(text) as Json;
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    return position
      ? phrase('it is not valid JSON, at its character {at}', { at: Number(position) + 1 })
      : phrase('it is not valid JSON');
  }
  if (!isObject(value)) return phrase('it is not a JSON object');
  if (!MAY_ROUND.test(text)) return { record: value };
  const mark = (token: string): string =>
    token[0] !== '"' && MAY_ROUND.test(token) ? `"${EXACT}${token}"` : token;
  return { record: JSON.parse(text.replace(STRING_OR_NUMBER, mark)) as JsonObject };
}

export function isObject(value: Json): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function flatten(object: JsonObject, row: FlatRow = new Map(), prefix = ''): FlatRow {
  for (const key of Object.keys(object)) {
    const value = object[key];
    const name = prefix + key;
    if (isObject(value)) flatten(value, row, `${name}.`);
    else if (row.has(name)) throw new BadRecord(phrase('two of its keys give the same column name'));
    else row.set(name, cellText(value));
  }
  return row;
}

function checkDepth(value: Json, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth >= MAX_DEPTH)
    throw new BadRecord(
      phrase('it is nested more than {limit} deep, which is the limit', { limit: MAX_DEPTH }),
    );
  for (const inner of Object.values(value)) checkDepth(inner, depth + 1);
}

export function cellText(value: Json): string | null {
  if (typeof value === 'string') return value.startsWith(EXACT) ? value.slice(EXACT.length) : value;
  if (value === null) return null;
  return typeof value === 'object' ? JSON.stringify(value).replace(MARKED, '$1') : String(value);
}
