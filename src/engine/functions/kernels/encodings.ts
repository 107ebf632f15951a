import { ShufflebookError } from '../../core/errors';
import { reason } from '../../core/reason';
import { quoted, RowError } from '../../core/row-error';

const MIME_LINE = /.{76}(?=.)/g;

function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

export function base64(bytes: Uint8Array): string {
  return btoa(latin1(bytes)).replace(MIME_LINE, '$&\r\n');
}

export function unbase64(text: string): Uint8Array {
  try {
    return Uint8Array.from(atob(text.replace(/[^A-Za-z0-9+/=]/g, '')), (character) =>
      character.charCodeAt(0),
    );
  } catch {
    throw new RowError('CONVERSION_INVALID_INPUT', `${quoted(text)} is not Base64.`);
  }
}

export function unhex(text: string): Uint8Array | null {
  if (!/^[\da-f]*$/i.test(text)) return null;
  const pairs = text.padStart(text.length + (text.length % 2), '0').match(/../g) ?? [];
  return Uint8Array.from(pairs, (pair) => parseInt(pair, 16));
}

/** The highest code of a one-byte character set; undefined for UTF-8. */
function highestCode(charset: string): number | undefined {
  if (/^utf-8$/i.test(charset)) return undefined;
  if (/^us-ascii$/i.test(charset)) return 0x7f;
  if (/^iso-8859-1$/i.test(charset)) return 0xff;
  throw new ShufflebookError(
    'unsupported',
    reason(
      'UNSUPPORTED_CHARSET',
      'The character set {charset} is not supported. Use UTF-8, US-ASCII or ISO-8859-1.',
      { charset: quoted(charset) },
    ),
  );
}

function malformed(charset: string): RowError {
  return new RowError('MALFORMED_CHARACTER_CODING', `A value is not valid in ${charset}.`);
}

export function encode(text: string, charset: string): Uint8Array {
  const highest = highestCode(charset);
  if (highest === undefined) return new TextEncoder().encode(text);
  const codes = Array.from(text, (character) => character.charCodeAt(0));
  if (codes.some((code) => code > highest)) throw malformed(charset);
  return Uint8Array.from(codes);
}

export function decode(bytes: Uint8Array, charset: string): string {
  const highest = highestCode(charset);
  if (highest !== undefined && bytes.some((byte) => byte > highest)) throw malformed(charset);
  try {
    return highest ? latin1(bytes) : new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw malformed(charset);
  }
}
