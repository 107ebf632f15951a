// The loops that pack words. Each gives the bytes that it has written, or -1 for words that it does not suit.
// They may read and write 64 bytes too far. `packings.ts` has their host's side, and says what they write.
export { reserve } from '../data/reserve.as';

/** Repeats must save 70%, but for so many bytes. */
const SLACK: usize = 1024;

/** How many bytes hold each value of `width` words: 1, 2, 4 or 8. */
export function bytesNeeded(start: usize, end: usize, width: i32): i32 {
  let bits: u64 = 0;
  let at = start;
  for (; at + 8 <= end; at += 8) bits |= load<u64>(at);
  if (at < end) bits |= u64(load<u32>(at));
  if (width === 1) bits = u64(u32(bits) | u32(bits >> 32));
  return bits >> 8 === 0 ? 1 : bits >> 16 === 0 ? 2 : bits >> 32 === 0 ? 4 : 8;
}

export function narrow(start: usize, end: usize, width: i32, bytes: i32, target: usize): i32 {
  let to = target;
  // Each value's spare bytes are written too, and then written over by the next.
  for (let at = start; at < end; at += 4 * width, to += bytes) store<u32>(to, load<u32>(at));
  return i32(to - target);
}

/** The word before `start` is where the first step is from. */
export function steps(start: usize, end: usize, target: usize): i32 {
  let bits: u32 = 0;
  let to = target;
  for (let at = start; at < end; at += 4, to++) {
    const step = load<u32>(at) - load<u32>(at - 4);
    bits |= step;
    store<u8>(to, step);
  }
  return bits >> 8 === 0 ? i32(to - target) : -1;
}

/** The longest step between 64-bit values, counting one less for a step down. It is -1 if no unit would do. */
export function longestStep(start: usize, end: usize): f64 {
  let bits: i64 = 0;
  for (let at = start + 8; at < end && bits >> 52 === 0; at += 8) {
    const step = load<i64>(at) - load<i64>(at - 8);
    bits = max(bits, step ^ (step >> 63));
  }
  return bits >> 52 === 0 ? f64(bits) : -1;
}

/** For steps that `bytes` can hold, in this unit. It gives -1 if one is not a whole number of them. */
export function differences(start: usize, end: usize, unit: i32, bytes: i32, target: usize): i32 {
  const share = 1 / f64(unit);
  let to = target;
  for (let at = start + 8; at < end; at += 8, to += bytes) {
    const step = load<i64>(at) - load<i64>(at - 8);
    const units = i32(nearest(f64(step) * share));
    if (i64(units) * unit !== step) return -1;
    store<i32>(to, units);
  }
  return i32(to - target);
}

export function repeats(start: usize, end: usize, width: i32, target: usize): i32 {
  const size = usize(4 * width);
  let to = target;
  for (let at = start; at < end;) {
    if (10 * (to - target) > 3 * (at - start) + 10 * SLACK) return -1;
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
