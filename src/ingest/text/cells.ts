// Tests and conversions of one cell, given as a range of UTF-8 bytes.
import { MINUS, ZERO } from './ascii';

/** A number holds every integer of this many digits exactly. */
export const SAFE_DIGITS = 15;

const decoder = new TextDecoder();

export function cellText(bytes: Uint8Array, start: number, end: number): string {
  return decoder.decode(bytes.subarray(start, end));
}

export function spells(bytes: Uint8Array, start: number, end: number, ascii: string): boolean {
  if (end - start !== ascii.length) return false;
  for (let i = 0; i < ascii.length; i++) if (bytes[start + i] !== ascii.charCodeAt(i)) return false;
  return true;
}

export function isMissing(bytes: Uint8Array, start: number, end: number): boolean {
  const length = end - start;
  if (length === 4) return spells(bytes, start, end, 'null') || spells(bytes, start, end, 'NULL');
  return length === 0 || (length === 2 && spells(bytes, start, end, '\\N'));
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** The value of a run of digits, or NaN if the range holds anything else. */
export function digitsValue(bytes: Uint8Array, start: number, end: number): number {
  let value = start < end ? 0 : NaN;
  for (let at = start; at < end; at++) {
    if (!isDigit(bytes[at])) return NaN;
    value = value * 10 + bytes[at] - ZERO;
  }
  return value;
}

/** Whether a BIGINT would print as exactly this text. `007`, `+7` and `-0` would not. */
export function isPlainInteger(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (Number.isNaN(digitsValue(bytes, first, end))) return false;
  if (bytes[first] === ZERO) return end - start === 1;
  // The largest BIGINT has 19 digits, and starts with a 9.
  if (end - first < 19 || (end - first === 19 && bytes[first] < ZERO + 9)) return true;
  if (end - first > 19) return false;
  const value = BigInt(cellText(bytes, start, end));
  return value === BigInt.asIntN(64, value);
}

export function plainInteger(bytes: Uint8Array, start: number, end: number): bigint {
  if (end - start > SAFE_DIGITS) {
    if (bytes[start] === MINUS) return -plainInteger(bytes, start + 1, end);
    // Two numbers cost far less than decoding a string.
    return (
      BigInt(digitsValue(bytes, start, end - 9)) * 1_000_000_000n + BigInt(digitsValue(bytes, end - 9, end))
    );
  }
  return BigInt(
    bytes[start] === MINUS ? -digitsValue(bytes, start + 1, end) : digitsValue(bytes, start, end),
  );
}

/** A value for a message: quoted, short and on one line. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** Names match in any case and spacing: `User ID`, `userId` and `user_id` are one name. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_.\p{Cf}-]/gu, '');
}

export function count(value: number): string {
  return value.toLocaleString('en-US');
}
