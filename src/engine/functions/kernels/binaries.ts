// String functions on bytes. Positions and lengths count bytes, from 1.
import { substring } from './strings';

function joined(...parts: readonly Uint8Array[]): Uint8Array {
  return Uint8Array.from(parts.flatMap((part) => [...part]));
}

export function padBytes(
  side: 'left' | 'right',
  bytes: Uint8Array,
  length: number,
  filler: Uint8Array = new Uint8Array(1),
): Uint8Array {
  if (bytes.length >= length || filler.length === 0) return bytes.slice(0, Math.max(length, 0));
  const padding = new Uint8Array(length - bytes.length).map((_, i) => filler[i % filler.length]);
  return side === 'left' ? joined(padding, bytes) : joined(bytes, padding);
}

export function overlayBytes(
  bytes: Uint8Array,
  replacement: Uint8Array,
  position: number,
  length = -1,
): Uint8Array {
  const after = position + (length >= 0 ? length : replacement.length);
  return joined(
    substring(bytes, 1, position - 1) as Uint8Array,
    replacement,
    substring(bytes, after) as Uint8Array,
  );
}

export function holdsBytes(
  bytes: Uint8Array,
  sought: Uint8Array,
  where: 'contains' | 'starts_with' | 'ends_with',
): boolean {
  const last = bytes.length - sought.length;
  for (let at = where === 'ends_with' ? last : 0; at >= 0 && at <= last; at++) {
    if (sought.every((byte, i) => bytes[at + i] === byte)) return true;
    if (where === 'starts_with') break;
  }
  return false;
}

/** The key of an HMAC, filled to the hash's block of 64 bytes and mixed with the inner or the outer pad. */
export function hmacKey(key: Uint8Array, pad: number): Uint8Array {
  return new Uint8Array(64).map((_, i) => (key[i] ?? 0) ^ pad);
}
