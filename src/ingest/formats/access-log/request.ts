// Brings a line's request, time and host into the one form that all access logs share.
import { phrase, type Reason } from '../../../engine';
import { isMissing, type Fields } from './field-names';

const METHOD = /^[A-Z][A-Z_-]*$/;
const ORIGIN = /^(?:https?|wss?):\/\/([^/?#]*)/i;
const LOCAL_TIME = /^\[?(\d\d?)\/([A-Za-z]{3})\/(\d{4})[: ](\d\d:\d\d:\d\d(?:\.\d+)?) ?([+-]\d\d:?\d\d)?\]?$/;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];

export const NO_REQUEST = phrase('its request names no method and path');

export function filled(fields: Fields, name: string): string | undefined {
  const value = fields.get(name);
  return value === undefined || isMissing(value) ? undefined : value;
}

/** Changes the fields in place, and gives the cause if they are not a request's. */
export function normalise(fields: Fields): Reason | undefined {
  const time = filled(fields, 'time');
  if (!time) return phrase('it has no time');
  const local = LOCAL_TIME.exec(time);
  if (local) {
    const [, day, monthName, year, clock, zone = ''] = local;
    const month = MONTHS.indexOf(monthName.toLowerCase()) + 1;
    if (month === 0) return phrase('"{monthName}" is not a month', { monthName });
    fields.set('time', `${year}-${String(month).padStart(2, '0')}-${day.padStart(2, '0')} ${clock}${zone}`);
  }
  const target = takeRequestLine(fields) ?? filled(fields, 'path');
  if (target !== undefined) splitTarget(fields, target);
  const host = filled(fields, 'host');
  if (host?.includes(':')) fields.set('host', host.replace(/:\d+$/, ''));
  fields.delete('is_args');
  return target === undefined ? NO_REQUEST : undefined;
}

/** The target of `GET /a?b HTTP/1.1`. What is no request line stays in `request`. */
function takeRequestLine(fields: Fields): string | undefined {
  const line = fields.get('request');
  if (line === undefined) return undefined;
  const [method, ...words] = line.trim().split(' ');
  const protocol = words.at(-1)?.startsWith('HTTP/') ? words.pop() : undefined;
  const isTarget = words.length === 0 && method.startsWith('/');
  if (!isTarget && (!METHOD.test(method) || words.length === 0)) return undefined;
  fields.delete('request');
  if (isTarget) return method;
  fields.set('method', method);
  if (protocol) fields.set('protocol', protocol);
  return words.join(' ');
}

function splitTarget(fields: Fields, target: string): void {
  const origin = ORIGIN.exec(target);
  if (origin && !filled(fields, 'host')) fields.set('host', origin[1]);
  const [local] = target.slice(origin?.[0].length).split('#', 1);
  const mark = local.indexOf('?');
  fields.set('path', (mark < 0 ? local : local.slice(0, mark)) || '/');
  const query = mark < 0 ? fields.get('query')?.replace(/^\?/, '') : local.slice(mark + 1);
  if (query !== undefined) fields.set('query', query);
}
