// The loops that copy picked rows, one for each kind of buffer. Each fills its target from the start.
import { viewOf } from './layout';
import type { Picks } from './picks';

/** From this size on, a stretch repays a subarray and a call of `set`. */
const LONG_BYTES = 192;

/** A source without bits counts as all ones. */
export function gatherBits(
  target: Uint8Array,
  bits: readonly (Uint8Array | undefined)[],
  picks: Picks,
): void {
  const { sources, starts, ends } = picks;
  let at = 0;
  let waiting = 0;
  let filled = 0;
  for (let i = 0; i < sources.length; i++) {
    const source = bits[sources[i]];
    for (let from = starts[i], end = ends[i]; from < end;) {
      const count = Math.min(end - from, 8 - (from & 7));
      const byte = source === undefined ? 0xff : source[from >>> 3] >> (from & 7);
      waiting |= (byte & ((1 << count) - 1)) << filled;
      from += count;
      filled += count;
      if (filled < 8) continue;
      target[at++] = waiting;
      waiting >>= 8;
      filled -= 8;
    }
  }
  if (filled > 0) target[at] = waiting;
}

export function gatherWords(
  target: Int32Array,
  words: readonly Int32Array[],
  picks: Picks,
  perRow: number,
): void {
  const { sources, starts, ends } = picks;
  for (let i = 0, at = 0; i < sources.length; i++) {
    const source = words[sources[i]];
    let from = starts[i] * perRow;
    const end = ends[i] * perRow;
    if (4 * (end - from) >= LONG_BYTES) {
      target.set(source.subarray(from, end), at);
      at += end - from;
    } else while (from < end) target[at++] = source[from++];
  }
}

export function gatherOffsets(target: Int32Array, offsets: readonly Int32Array[], picks: Picks): void {
  const { sources, starts, ends } = picks;
  for (let i = 0, at = 0; i < sources.length; i++) {
    const source = offsets[sources[i]];
    const end = ends[i];
    const shift = target[at] - source[starts[i]];
    for (let row = starts[i]; row < end;) target[++at] = source[++row] + shift;
  }
}

/** A row's bytes are found by its source's offsets, or else by a fixed width. */
export function gatherBytes(
  target: Uint8Array,
  bytes: readonly Uint8Array[],
  picks: Picks,
  places: readonly Int32Array[] | number,
): void {
  const { sources, starts, ends } = picks;
  const [targetView, views] = [viewOf(target), bytes.map(viewOf)];
  for (let i = 0, at = 0; i < sources.length; i++) {
    const source = sources[i];
    let from = typeof places === 'number' ? starts[i] * places : places[source][starts[i]];
    const end = typeof places === 'number' ? ends[i] * places : places[source][ends[i]];
    if (end - from >= LONG_BYTES) {
      target.set(bytes[source].subarray(from, end), at);
      at += end - from;
      continue;
    }
    const view = views[source];
    for (; from + 4 <= end; from += 4, at += 4) targetView.setInt32(at, view.getInt32(from, true), true);
    for (; from < end; from++) target[at++] = view.getUint8(from);
  }
}
