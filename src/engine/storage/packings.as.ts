// The loops that pack words. Each gives the bytes that it has written, or -1 for words that it does not suit.
// They may read and write 512 bytes too far. `packings.ts` has their host's side, and says what they write.
export { reserve } from '../batch/reserve.as';
export { joinDigits, splitDigits } from './hex-digits.as';

/** Repeats may overrun their share by so many bytes. */
const SLACK: usize = 1024;

/** The difference between neighbours that over half of them have, if any does. */
export function usualStep(start: usize, end: usize, width: i32): i32 {
  const size = usize(4 * width);
  let step = 0;
  for (let at = start + size, votes = 0; at < end; at += size) {
    const next = load<i32>(at) - load<i32>(at - size);
    if (votes === 0) step = next;
    votes += next === step ? 1 : -1;
  }
  return step;
}

/**
 * A value is predicted as the one before, masked by `follows`, plus the `step`. Its residual must be whole units.
 * The eight bytes before `start` are read too.
 */
export function residuals(
  start: usize,
  end: usize,
  width: i32,
  follows: i32,
  step: i32,
  unit: i32,
  target: usize,
): i32 {
  const size = usize(4 * width);
  // Multiplying by the inverse of the unit's odd factor divides a multiple exactly, and loses nothing of any other value.
  const twos = i64(ctz(unit));
  const inverse = inverseOf(i64(unit) >> twos);
  const unused = i64(64 - 32 * width);
  let to = target + flagBytes(i32((end - start) / size));
  let lowBits: i64 = 0;
  for (let first = start, flagsAt = target; first < end; first += size << 6, flagsAt += 8) {
    let flags = width === 1 ? unforeseenWords(first, follows, step) : unforeseenPairs(first, follows, step);
    if (end - first < size << 6) flags &= (u64(1) << u64((end - first) / size)) - 1;
    store<u64>(flagsAt, flags);
    for (; flags !== 0; flags &= flags - 1) {
      const at = first + size * usize(ctz(flags));
      const residual = load<i64>(at) - (load<i64>(at - size) & follows) - step;
      const scaled = ((residual << unused) >> unused) * inverse;
      lowBits |= scaled;
      const units = scaled >> twos;
      const zigzag = u64((units << 1) ^ (units >> 63));
      // A seventh of its bits, rounded up.
      const bytes = ((70 - clz(zigzag | 1)) * 37) >> 8;
      if (bytes > 8) {
        store<u8>(to, 0);
        store<u64>(to, zigzag, 1);
        to += 9;
      } else {
        store<u64>(to, ((zigzag << 1) | 1) << (bytes - 1));
        to += usize(bytes);
      }
    }
  }
  return (lowBits & ((i64(1) << twos) - 1)) === 0 ? i32(to - target) : -1;
}

/** A bit for each of 64 values that differs from its prediction. */
function unforeseenWords(start: usize, follows: i32, step: i32): u64 {
  let flags: u64 = 0;
  for (let at = start, bit: u64 = 0; bit < 64; at += 16, bit += 4) {
    const foreseen = i32x4.add(v128.and(v128.load(at - 4), i32x4.splat(follows)), i32x4.splat(step));
    flags |= u64(i32x4.bitmask(i32x4.ne(v128.load(at), foreseen))) << bit;
  }
  return flags;
}

function unforeseenPairs(start: usize, follows: i32, step: i32): u64 {
  let flags: u64 = 0;
  for (let at = start, bit: u64 = 0; bit < 64; at += 16, bit += 2) {
    const foreseen = i64x2.add(v128.and(v128.load(at - 8), i32x4.splat(follows)), i64x2.splat(step));
    flags |= u64(i64x2.bitmask(i64x2.ne(v128.load(at), foreseen))) << bit;
  }
  return flags;
}

function flagBytes(count: i32): usize {
  return usize(((count + 63) >> 6) << 3);
}

/** The other way. */
export function addResiduals(
  start: usize,
  count: i32,
  width: i32,
  follows: i32,
  step: i32,
  unit: i32,
  target: usize,
): void {
  let from = start + flagBytes(count);
  let value: i64 = 0;
  for (let i = 0, to = target; i < count; i++, to += 4 * width) {
    const present = -u64((load<u8>(start + usize(i >> 3)) >> u8(i & 7)) & 1);
    const word = load<u64>(from);
    const bytes = ctz(word | 256) + 1;
    const zigzag =
      (bytes > 8 ? load<u64>(from, 1) : (word << (64 - 8 * bytes)) >> (64 - 7 * bytes)) & present;
    from += usize(bytes & present);
    value = (value & follows) + step + (i64(zigzag >> 1) ^ -i64(zigzag & 1)) * unit;
    store<i64>(to, value);
  }
}

/** Of an odd number, modulo 2 to the 64. Each of Newton's steps doubles the bits that are right. */
function inverseOf(odd: i64): i64 {
  let inverse = odd;
  for (let i = 0; i < 5; i++) inverse *= 2 - odd * inverse;
  return inverse;
}

/** It gives up on taking more than this percentage of the room. */
export function repeats(start: usize, end: usize, width: i32, percent: i32, target: usize): i32 {
  const size = usize(4 * width);
  let to = target;
  for (let at = start; at < end;) {
    if ((to - target) * 100 > (at - start) * usize(percent) + SLACK * 100) return -1;
    const times = (min(firstChange(at + size, end, size), end) - at) / size;
    store<u32>(to, u32(times));
    for (let done: usize = 0; done < size; done += 16) v128.store(to + done, v128.load(at + done), 4);
    to += 4 + size;
    at += times * size;
  }
  return to - target < (end - start) / 2 ? i32(to - target) : -1;
}

/** The first byte that differs from the one `size` before it, or one from `end` on. */
function firstChange(from: usize, end: usize, size: usize): usize {
  let at = from;
  for (; at < end; at += 16) {
    const changed = i8x16.bitmask(i8x16.ne(v128.load(at), v128.load(at - size)));
    if (changed !== 0) return at + ctz(changed);
  }
  return at;
}
