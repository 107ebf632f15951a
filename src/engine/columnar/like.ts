// LIKE on UTF-8 bytes, in which no character is found inside another.
import { doubles } from './work-arrays';
import { textsOf, type Texts } from './text';
import type { Vector } from './vector';

/** `parts` are what the pattern has between its percent signs. */
export function like(vector: Vector, parts: readonly string[]): Float64Array {
  const wanted = parts.map((part) => new TextEncoder().encode(part));
  const inner = wanted.slice(1, -1);
  const onlyBytes =
    inner.length > 0 && parts[0] + parts.at(-1) === '' && inner.every(({ length }) => length === 1);
  return testRows(textsOf(vector), wanted, onlyBytes ? Uint8Array.from(inner, ([byte]) => byte) : undefined);
}

/** With `bytes`, the pattern only asks for those in their order. */
function testRows(
  { view, offsets, rows }: Texts,
  parts: readonly Uint8Array[],
  bytes?: Uint8Array,
): Float64Array {
  const answers = doubles(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) answers[i] = NaN;
    else if (bytes) answers[i] = +hasInOrder(view, offsets[row], offsets[row + 1], bytes);
    else answers[i] = +matches(view, offsets[row], offsets[row + 1], parts);
  }
  return answers;
}

function hasInOrder(view: DataView, start: number, end: number, bytes: Uint8Array): boolean {
  let found = 0;
  for (let at = start; at < end && found < bytes.length; at++) found += +(view.getUint8(at) === bytes[found]);
  return found === bytes.length;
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
