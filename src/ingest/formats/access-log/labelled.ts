// Access logs whose lines name their fields: JSON, as nginx, Caddy and Traefik write it, logfmt, and LTSV.
import { phrase, type Reason } from '../../../engine';
import { nameKey } from '../../text/cells';
import { flatRows, parseObject } from '../json/flatten';
import { fieldOf, FieldNames, FORWARDING_FIELDS, isMissing, type Fields } from './field-names';
import { timeIn, type Message } from './prefixes';
import { wordsOf } from './words';

export const NOTATIONS = { json: 'JSON', logfmt: 'logfmt', ltsv: 'LTSV' } as const;
export type Notation = keyof typeof NOTATIONS;

const OWN_ID =
  /^(?:user|uid|session|sid|(?:user|session|visitor|visit|anonymous|distinct|customer|device)id)$/;
const OWN_PAGE_OR_EVENT = /^(?:page|path|url|event|eventname|eventtype)$/;

const LTSV_LABEL = /^[\w.-]+(?=:)/;

/** A record's values by their keys, or why it has none. */
const VALUES_IN: Record<Notation, (message: Message) => Fields | Reason> = {
  json({ text }) {
    const rows = flatRows(text, { kind: 'none' });
    if ('code' in rows) return rows;
    const values: Fields = new Map();
    for (const [key, value] of rows[0])
      if (value !== null) values.set(key, /headers\./i.test(key) ? headerValue(value) : value);
    return values;
  },

  logfmt({ text, prefix }) {
    const values: Fields = new Map();
    for (const word of wordsOf(text, 0)) {
      if (word.key === undefined || word.open) return phrase('it is not a list of key=value');
      values.set(word.key, word.text);
    }
    // Heroku's router leaves the time to the prefix.
    const time = hasField(values, 'time') ? undefined : timeIn(prefix);
    return time ? values.set('time', time) : values;
  },

  ltsv({ text }) {
    const values: Fields = new Map();
    for (const part of text.split('\t').filter(Boolean)) {
      const [label] = LTSV_LABEL.exec(part) ?? [];
      if (!label) return phrase('it is not a list of label:value');
      values.set(label, part.slice(label.length + 1));
    }
    // By LTSV's convention `host` is the client, as Apache's %h is.
    const client = hasField(values, 'remote_addr') ? undefined : values.get('host');
    if (client !== undefined) values.set('remote_host', client).delete('host');
    return values;
  },
};

function hasField(values: Fields, field: string): boolean {
  return [...values.keys()].some((key) => fieldOf(key) === field);
}

export function parseLabelled(notation: Notation, message: Message, names: FieldNames): Fields | Reason {
  const values = VALUES_IN[notation](message);
  if ('code' in values) return values;
  const fields: Fields = new Map();
  for (const [key, value] of values) fields.set(names.columnOf(key), value);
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
export function requestKeys(notation: Notation, messages: readonly Message[]): string[] | undefined {
  const records = messages.flatMap((message) => {
    const values = VALUES_IN[notation](message);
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
