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

const BASE64 = /^([A-Za-z\d+/]{4})*([A-Za-z\d+/]{2}(==)?|[A-Za-z\d+/]{3}=?)?$/;

export function toBinary(text: string, format: 'base64' | 'hex' | 'utf-8'): Uint8Array {
  if (format === 'utf-8') return new TextEncoder().encode(text);
  const bytes = format === 'hex' ? unhex(text) : BASE64.test(text.replace(/\s/g, '')) && unbase64(text);
  if (bytes) return bytes;
  throw new RowError(
    'CONVERSION_INVALID_INPUT',
    `${quoted(text)} is not ${format}. Use try_to_binary to get NULL.`,
  );
}

const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';

export function toBase32(bytes: Uint8Array): string {
  const groups =
    Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0'))
      .join('')
      .match(/.{1,5}/g) ?? [];
  const text = groups.map((bits) => BASE32[parseInt(bits.padEnd(5, '0'), 2)]).join('');
  return text.padEnd(Math.ceil(text.length / 8) * 8, '=');
}

/** Characters outside the alphabet are skipped. */
export function fromBase32(text: string): Uint8Array {
  const digits =
    text
      .split('=')[0]
      .toUpperCase()
      .match(/[A-Z2-7]/g) ?? [];
  const bits = digits.map((digit) => BASE32.indexOf(digit).toString(2).padStart(5, '0')).join('');
  return Uint8Array.from(bits.match(/.{8}/g) ?? [], (byte) => parseInt(byte, 2));
}

interface Charset {
  /** The bytes in a code unit. */
  readonly width: 1 | 2 | 4;
  readonly highest?: number;
  readonly littleEndian?: boolean;
  /** Whether a byte order mark is written, or only obeyed. */
  readonly mark?: 'written' | 'read';
}

const BYTE_ORDER_MARK = 0xfeff;
const CHARSETS = new Map<string, Charset>([
  ['US-ASCII', { width: 1, highest: 0x7f }],
  ['ISO-8859-1', { width: 1, highest: 0xff }],
  ['UTF-16', { width: 2, mark: 'written' }],
  ['UTF-16BE', { width: 2 }],
  ['UTF-16LE', { width: 2, littleEndian: true }],
  ['UTF-32', { width: 4, highest: 0x10ffff, mark: 'read' }],
]);

/** Undefined for UTF-8, the only one whose code units are not numbers of characters or surrogates. */
function charsetNamed(name: string): Charset | undefined {
  const charset = CHARSETS.get(name.toUpperCase());
  if (charset || /^utf-8$/i.test(name)) return charset;
  throw new ShufflebookError(
    'unsupported',
    reason(
      'UNSUPPORTED_CHARSET',
      'The character set {charset} is not supported. Use one of UTF-8, {others}.',
      {
        charset: quoted(name),
        others: [...CHARSETS.keys()].join(', '),
      },
    ),
  );
}

function malformed(charset: string): RowError {
  return new RowError('MALFORMED_CHARACTER_CODING', `A value is not valid in ${charset}.`);
}

export function encode(text: string, name: string): Uint8Array {
  const charset = charsetNamed(name);
  if (!charset) return new TextEncoder().encode(text);
  const { width, highest = Infinity, littleEndian, mark } = charset;
  const units = (width === 2 ? text.split('') : [...text]).map((unit) => unit.codePointAt(0) ?? 0);
  if (units.some((unit) => unit > highest)) throw malformed(name);
  if (mark === 'written' && text !== '') units.unshift(BYTE_ORDER_MARK);
  return new Uint8Array(units.length * width).map(
    (_, i) => units[Math.floor(i / width)] >> (8 * (littleEndian ? i % width : width - 1 - (i % width))),
  );
}

export function decode(bytes: Uint8Array, name: string): string {
  const charset = charsetNamed(name);
  if (!charset) return validUtf8(bytes);
  const { width, highest = Infinity, mark } = charset;
  const littleEndian = charset.littleEndian ?? (mark !== undefined && bytes[0] === 0xff && bytes[1] === 0xfe);
  const units = Array.from({ length: Math.floor(bytes.length / width) }, (_, i) => {
    const unit = bytes.slice(i * width, (i + 1) * width);
    return (littleEndian ? unit.reverse() : unit).reduce((value, byte) => value * 256 + byte, 0);
  });
  if (bytes.length % width > 0 || units.some((unit) => unit > highest)) throw malformed(name);
  const text = units
    .slice(mark && units[0] === BYTE_ORDER_MARK ? 1 : 0)
    .map((unit) => String.fromCodePoint(unit))
    .join('');
  if (/\p{Surrogate}/u.test(text)) throw malformed(name);
  return text;
}

export function validUtf8(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw malformed('UTF-8');
  }
}
