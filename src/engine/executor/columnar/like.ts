// LIKE on UTF-8 bytes, in which no character is found inside another.
import { ints } from './work-arrays';
import { textsOf } from './text';
import type { Vector } from './vector';

/** The positions of the strings that match, or without `wanted` of the others. `parts` are what the pattern has between its percent signs. */
export function whereLike(vector: Vector, parts: readonly string[], wanted = true): Int32Array {
  const encoded = parts.map((part) => new TextEncoder().encode(part));
  const inner = encoded.slice(1, -1);
  const onlyBytes =
    inner.length > 0 && parts[0] + parts.at(-1) === '' && inner.every(({ length }) => length === 1);
  const bytes = onlyBytes ? Uint8Array.from(inner, ([byte]) => byte) : undefined;
  const { view, offsets, rows } = textsOf(vector);
  const found = ints(rows.length);
  return found.subarray(0, testRows(view, offsets, rows, encoded, bytes, +!wanted, found));
}

/** With `bytes`, the pattern only asks for those in their order. Gives how many it has found. */
function testRows(
  view: DataView,
  offsets: Int32Array,
  rows: Int32Array,
  parts: readonly Uint8Array[],
  bytes: Uint8Array | undefined,
  flip: number,
  found: Int32Array,
): number {
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) continue;
    const start = offsets[row];
    const end = offsets[row + 1];
    found[count] = i;
    count +=
      flip ^
      +(bytes ? countInOrder(view, start, end, bytes) === bytes.length : matches(view, start, end, parts));
  }
  return count;
}

/** For each string, how many of these ASCII letters it has in their order. For null it is all of them. */
export function lettersInOrder(vector: Vector, letters: string): Int32Array {
  const { view, offsets, rows } = textsOf(vector);
  return countEach(view, offsets, rows, new TextEncoder().encode(letters), ints(rows.length));
}

function countEach(
  view: DataView,
  offsets: Int32Array,
  rows: Int32Array,
  bytes: Uint8Array,
  counts: Int32Array,
): Int32Array {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    counts[i] = row < 0 ? bytes.length : countInOrder(view, offsets[row], offsets[row + 1], bytes);
  }
  return counts;
}

function countInOrder(view: DataView, start: number, end: number, bytes: Uint8Array): number {
  let found = 0;
  for (let at = start; at < end && found < bytes.length; at++) found += +(view.getUint8(at) === bytes[found]);
  return found;
}

function matches(view: DataView, start: number, end: number, parts: readonly Uint8Array[]): boolean {
  const first = parts[0];
  if (parts.length === 1) return end - start === first.length && standsAt(view, start, first);
  const last = parts[parts.length - 1];
  const limit = end - last.length;
  let at = start + first.length;
  if (at > limit || !standsAt(view, start, first) || !standsAt(view, limit, last)) return false;
  for (let i = 1; i < parts.length - 1; i++) {
    const part = parts[i];
    if (part.length === 0) continue;
    const lead = part[0];
    const lastStart = limit - part.length;
    while (at <= lastStart && (view.getUint8(at) !== lead || !standsAt(view, at, part))) at++;
    at += part.length;
    if (at > limit) return false;
  }
  return true;
}

function standsAt(view: DataView, at: number, part: Uint8Array): boolean {
  for (let i = 0; i < part.length; i++) if (view.getUint8(at + i) !== part[i]) return false;
  return true;
}
