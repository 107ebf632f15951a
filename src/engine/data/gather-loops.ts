// The loops that copy picked rows, one for each kind of buffer. Each fills its target from the start.
import { viewOf } from './layout';
import { emptyPicks, firstPicks, type Picks } from './picks';

/** From this size on, a stretch repays a subarray and a call of `set`. */
const LONG_BYTES = 192;
const AHEAD = 64;

/** Keeps the compiler from dropping the reads of `prefetch`. */
const sink = new Int32Array(1);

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
    if (i % AHEAD === 0) prefetch(words, picks, i, perRow);
    const source = words[sources[i]];
    let from = starts[i] * perRow;
    const end = ends[i] * perRow;
    if (4 * (end - from) >= LONG_BYTES) {
      target.set(source.subarray(from, end), at);
      at += end - from;
    } else while (from < end) target[at++] = source[from++];
  }
}

/** Gives the bytes or elements that the picked rows point to. */
export function gatherOffsets(target: Int32Array, offsets: readonly Int32Array[], picks: Picks): Picks {
  const { sources, starts, ends } = picks;
  const content = emptyPicks(sources.length);
  let count = 0;
  for (let i = 0, at = 0; i < sources.length; i++) {
    if (i % AHEAD === 0) prefetch(offsets, picks, i, 1);
    const source = offsets[sources[i]];
    const first = source[starts[i]];
    const end = ends[i];
    const shift = target[at] - first;
    for (let row = starts[i]; row < end;) target[++at] = source[++row] + shift;
    if (source[end] === first) continue;
    content.sources[count] = sources[i];
    content.starts[count] = first;
    content.ends[count++] = source[end];
  }
  return firstPicks(content, count);
}

export function gatherBytes(
  target: Uint8Array,
  bytes: readonly Uint8Array[],
  picks: Picks,
  perRow: number,
): void {
  const { sources, starts, ends } = picks;
  const targetView = viewOf(target);
  const views = bytes.map(viewOf);
  for (let i = 0, at = 0; i < sources.length; i++) {
    if (i % AHEAD === 0) prefetch(bytes, picks, i, perRow);
    let from = starts[i] * perRow;
    const end = ends[i] * perRow;
    if (end - from >= LONG_BYTES) {
      target.set(bytes[sources[i]].subarray(from, end), at);
      at += end - from;
      continue;
    }
    const view = views[sources[i]];
    for (; from + 4 <= end; from += 4, at += 4) targetView.setInt32(at, view.getInt32(from, true), true);
    for (; from < end; from++) target[at++] = view.getUint8(from);
  }
}

/** Reads both ends of the next stretches. The processor waits for these together, but for a copy's one by one. */
function prefetch(
  arrays: readonly (Int32Array | Uint8Array)[],
  picks: Picks,
  first: number,
  perRow: number,
): void {
  const { sources, starts, ends } = picks;
  let sum = 0;
  for (let i = first, last = Math.min(first + AHEAD, sources.length); i < last; i++) {
    const array = arrays[sources[i]];
    sum ^= array[starts[i] * perRow] ^ array[ends[i] * perRow - 1];
  }
  sink[0] = sum;
}
