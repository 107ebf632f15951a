// The common and combined formats, and what people add to them. A format string cannot describe these: one file
// may mix them, and nothing names the additions.
import { phrase, type Reason } from '../../../engine';
import { ipAddress, isAddressList, isHostName } from './addresses';
import { unnamed, type FieldNames, type Fields } from './field-names';
import { wordsOf, type Word } from './words';

const TIME =
  / \[(\d\d?\/[A-Za-z]{3}\/\d{4}[: ]\d\d:\d\d:\d\d(?:\.\d{1,9})?(?: ?[+-]\d\d:?\d\d)?|\d{4}-\d\d-\d\d[T ][\d:.,]{8,18} ?(?:Z|[+-][\d:]{4,5})?)\] /;
const STATUS = /^(?:\d{3}|-)$/;
const BYTES = /^(?:\d+|-)$/;
const MAX_WORDS_BEFORE_REQUEST = 2;
const NOT_COMMON = phrase('it is not in the common or the combined log format');

/** Holds a second address that stands beside the first. Only the whole log shows which is the visitor's. */
export const ADDRESS_BEFORE = 'address_before';

/** The line's fields, or why it has none. */
export function parseCommon(line: string, names: FieldNames): Fields | Reason {
  const time = TIME.exec(line);
  if (!time) return NOT_COMMON;
  const words = wordsOf(line, time.index + time[0].length);
  const at = words.findIndex(({ quoted }, i) => quoted && STATUS.test(words[i + 1]?.text ?? ''));
  if (at < 0 || at > MAX_WORDS_BEFORE_REQUEST) return NOT_COMMON;
  const fields: Fields = new Map();
  const besideUser = readClient(line.slice(0, time.index), fields);
  if (!besideUser) return NOT_COMMON;
  fields
    .set('time', time[1])
    .set('request', words[at].text)
    .set('status', words[at + 1].text);

  let next = at + 2;
  if (next === words.length) return NOT_COMMON;
  if (BYTES.test(words[next].text) && (!words[next].quoted || words[at + 1].quoted))
    fields.set('bytes', words[next++].text);
  const rest = words.slice(next);
  const referrer = rest.findIndex(({ quoted, key }) => quoted && !key);
  if (referrer === 0 && (rest[0].open || rest[1]?.open))
    return phrase('its referrer or user agent is cut short');
  if (referrer >= 0 && rest[referrer + 1]?.quoted && !rest[referrer + 1].key) {
    const [from, agent] = rest.splice(referrer, 2);
    fields.set('referrer', from.text).set('user_agent', agent.text);
  }
  addWords(fields, [...words.slice(0, at), ...rest], names);
  for (const text of besideUser) fields.set(isAddressList(text) ? 'forwarded_for' : 'host', text);
  return fields;
}

/** Adds the words under their keys, or else by their positions. */
export function addWords(fields: Fields, words: readonly Word[], names: FieldNames, first = 1): void {
  let position = first;
  for (const { key, text } of words) {
    const column = key === undefined ? unnamed(position++) : names.columnOf(key);
    fields.set(fields.has(column) ? `other_${column}` : column, text);
  }
}

/**
 * Reads `[anything] [host] address ident user`. Gives the addresses and host names that stand in place of the
 * ident or the user, or nothing if there is no client.
 */
function readClient(head: string, fields: Fields): string[] | undefined {
  const words = wordsOf(head, 0).map(({ key, text }) => (key ? `${key}=${text}` : bare(text)));
  if (words.length < 2) return undefined;
  // The ident is nearly always a dash, and a user's name may have spaces.
  const dash = words.lastIndexOf('-', -2);
  const last = words.findLastIndex((word, i) => i < words.length - 2 && isAddressList(word));
  const ident = dash > Math.max(last, 0) ? dash : Math.max(words.length - 2, 1);
  const at = last >= 0 && last < ident ? last : ident - 1;
  const [before = '-', address] = [words[at - 1], words[at]];
  if (address.includes(',') && !isAddressList(address) && !address.includes(', ')) return undefined;
  fields.set('remote_addr', address);
  if (isAddressList(before) && (ipAddress(before) ?? before) === before) fields.set(ADDRESS_BEFORE, before);
  else if (/^[\w.:[\]-]+$/.test(before) && !before.endsWith(':')) fields.set('host', before);
  const user = words.slice(ident + 1).join(' ');
  if (!isAddressList(user)) fields.set('remote_user', user);
  const others = [
    ...words.slice(Math.max(at - 2, 0), Math.max(at - 1, 0)),
    ...words.slice(at + 1, ident + 1),
  ];
  return [...others.filter(isHostName), ...[words[ident], user].filter(isAddressList)];
}

function bare(word: string): string {
  return /^\(.*\)$|^\[.*\]$/.test(word) ? word.slice(1, -1) : word;
}
