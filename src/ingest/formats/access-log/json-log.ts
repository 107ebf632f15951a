// Access logs as JSON: nginx's, Caddy's, Traefik's, Envoy's, Google Cloud's, Cloudflare's and their like.
import type { Reason } from '../../../engine';
import { nameKey } from '../../text/cells';
import { flatRows, parseObject } from '../json/flatten';
import { FieldNames, FORWARDING_FIELDS, isMissing, type Fields } from './field-names';

/** Where Docker, journald and log shippers put the line that a server wrote. */
const WRAPPER_KEYS = ['log', 'MESSAGE', 'message', 'textPayload'];
const OWN_ID =
  /^(?:user|uid|session|sid|(?:user|session|visitor|visit|anonymous|distinct|customer|device)id)$/;
const OWN_PAGE_OR_EVENT = /^(?:page|path|url|event|eventname|eventtype)$/;

/** A record's values by their dotted keys, or why it has none. */
function valuesOf(text: string): Fields | Reason {
  const rows = flatRows(text, { kind: 'none' });
  if ('code' in rows) return rows;
  const values: Fields = new Map();
  for (const [key, value] of rows[0]) if (value !== null) values.set(key, value);
  return values;
}

export function parseJsonLine(text: string, names: FieldNames): Fields | Reason {
  const values = valuesOf(text);
  if ('code' in values) return values;
  const fields: Fields = new Map();
  for (const [key, value] of values) {
    fields.set(names.columnOf(key), /headers\./i.test(key) ? headerValue(value) : value);
  }
  return fields;
}

/** Go's servers give each header as a list. */
function headerValue(text: string): string {
  const wrapped = text.startsWith('["') ? parseObject(`{"list":${text}}`) : undefined;
  return Array.isArray(wrapped?.list) ? wrapped.list.join(', ') : text;
}

/**
 * The keys of these records, if they are requests. An application's events may have an address and a URL too, but
 * their own users or sessions say more than addresses do.
 */
export function requestKeys(texts: readonly string[]): string[] | undefined {
  const records = texts.flatMap((text) => {
    const values = text.trimStart().startsWith('{') ? valuesOf(text) : undefined;
    return values instanceof Map ? [values] : [];
  });
  const keys = [...new Set(records.flatMap((record) => [...record.keys()]))];
  const names = new FieldNames(keys);
  const columns = new Set(keys.map((key) => names.columnOf(key)));
  const has = (...wanted: string[]): boolean => wanted.some((column) => columns.has(column));
  const isRequest =
    has('time') &&
    has('remote_addr', ...FORWARDING_FIELDS) &&
    has('request', 'path') &&
    has('request', 'method', 'status');
  const ids = keys.filter((key) => OWN_ID.test(nameKey(key)));
  const identified = records.filter((record) => ids.some((key) => !isMissing(record.get(key) ?? '')));
  const hasOwnIds =
    identified.length >= 0.9 * records.length && keys.some((key) => OWN_PAGE_OR_EVENT.test(nameKey(key)));
  const hasEvents = identified.length > 0 && keys.some((key) => /^event(?:name|type)?$/.test(nameKey(key)));
  return isRequest && !hasOwnIds && !hasEvents ? keys : undefined;
}

/** The key under which most of these records hold a line of text, if there is one. */
export function wrapperKey(texts: readonly string[]): string | undefined {
  const objects = texts.map((text) => (text.trimStart().startsWith('{') ? parseObject(text) : undefined));
  const holding = (key: string): number =>
    objects.filter((object) => typeof object?.[key] === 'string').length;
  return WRAPPER_KEYS.find((key) => 2 * holding(key) > texts.length);
}

export function unwrapped(text: string, key: string): string {
  const inner = parseObject(text)?.[key];
  return typeof inner === 'string' ? inner.trimEnd() : text;
}
