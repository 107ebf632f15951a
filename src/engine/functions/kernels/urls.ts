// URLs as java.net.URI reads them: nothing is decoded or normalised, as the URL class here would do.
import { quoted, RowError } from '../../core/row-error';
import { regexpExtractAll } from './patterns';

const URI = /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^#]*))?$/i;
const ILLEGAL = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-f]{2})/iu;
const SERVER =
  /^(?:([^@]*)@)?(\[[\da-f:.]+\]|\d+\.\d+\.\d+\.\d+|(?:[a-z\d][a-z\d-]*\.)*[a-z][a-z\d-]*\.?|[a-z\d-]+)(?::\d*)?$/i;

export function parseUrl(url: string, part: string, key?: string): string | undefined {
  const match = ILLEGAL.test(url) ? null : URI.exec(url);
  if (!match || /[[\]]/.test(match[3])) {
    throw new RowError('INVALID_URL', `${quoted(url)} is not a valid URL. Use try_parse_url to get NULL.`);
  }
  const [, scheme, authority, path, query, fragment] = match as (string | undefined)[];
  if (key !== undefined && part !== 'QUERY') return undefined;
  if (part === 'PROTOCOL') return scheme;
  if (part === 'REF') return fragment;
  // Such as mailto:someone, which has no other parts.
  if (scheme !== undefined && authority === undefined && !path?.startsWith('/')) return undefined;
  switch (part) {
    case 'AUTHORITY':
      return authority || undefined;
    case 'USERINFO':
      return SERVER.exec(authority ?? '')?.[1];
    case 'HOST':
      return SERVER.exec(authority ?? '')?.[2];
    case 'PATH':
      return path;
    case 'FILE':
      return query === undefined ? path : `${path}?${query}`;
    case 'QUERY':
      return key === undefined || query === undefined
        ? query
        : regexpExtractAll(query, `(&|^)${key}=([^&]*)`, 2)[0];
    default:
      return undefined;
  }
}

export function urlEncode(text: string): string {
  return encodeURIComponent(text)
    .replace(/[!'()~]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll('%20', '+');
}

export function urlDecode(text: string): string {
  if (/%(?![\da-f]{2})/i.test(text)) {
    throw new RowError(
      'CANNOT_DECODE_URL',
      `${quoted(text)} has a % without two hexadecimal digits after it.`,
    );
  }
  const bytes = (run: string): Uint8Array =>
    Uint8Array.from(run.slice(1).split('%'), (pair) => parseInt(pair, 16));
  return text.replaceAll('+', ' ').replace(/(%..)+/g, (run) => new TextDecoder().decode(bytes(run)));
}
