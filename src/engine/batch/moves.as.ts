// The loops of a shuffle's map side: hashing rows, ordering them by reducer, and copying them.
import { Ints, Items } from './items.as';

function mix(state: u32, word: u32): u32 {
  return rotl(state ^ (rotl(word * 0xcc9e2d51, 15) * 0x1b873593), 13) * 5 + 0xe6546b64;
}

function finalMix(state: u32, length: u32): u32 {
  let h = state ^ length;
  h = (h ^ (h >> 16)) * 0x85ebca6b;
  h = (h ^ (h >> 13)) * 0xc2b2ae35;
  return h ^ (h >> 16);
}

/** Spark's Murmur3 of values of one word or two. Each hash is the seed of the next. */
export function hashWords(length: i32, width: i32, words: Ints, hashes: Ints): void {
  for (let row = 0; row < length; row++) {
    const state = mix(hashes[row], words[row * width]);
    hashes[row] = finalMix(width === 2 ? mix(state, words[2 * row + 1]) : state, 4 * width);
  }
}

/** `bytes` starts at the first offset. */
export function hashTexts(length: i32, offsets: Ints, bytes: usize, hashes: Ints): void {
  const base = bytes - offsets[0];
  for (let row = 0; row < length; row++) {
    const end = base + offsets[row + 1];
    let state: u32 = hashes[row];
    let at = base + offsets[row];
    for (; at + 4 <= end; at += 4) state = mix(state, load<u32>(at));
    for (; at < end; at++) state = mix(state, i32(load<i8>(at)));
    hashes[row] = finalMix(state, offsets[row + 1] - offsets[row]);
  }
}

/** Overwrites each hash with its modulus, which is never negative. */
export function placeHashes(length: i32, partitions: i32, hashes: Ints): void {
  for (let row = 0; row < length; row++) {
    const rest = hashes[row] % partitions;
    hashes[row] = rest + (partitions & (rest >> 31));
  }
}

export function tally(length: i32, codes: Ints, totals: Ints): void {
  for (let i = 0; i < length; i++) totals[codes[i]] = totals[codes[i]] + 1;
}

/** A counting sort. `next` starts as the offset of each code. */
export function orderByCode(length: i32, codes: Ints, next: Ints, rows: Ints): void {
  for (let i = 0; i < length; i++) {
    const at = next[codes[i]];
    next[codes[i]] = at + 1;
    rows[at] = i;
  }
}

function takeItems<T>(length: i32, source: usize, rows: Ints, target: usize): void {
  for (let i = 0; i < length; i++) changetype<Items<T>>(target)[i] = changetype<Items<T>>(source)[rows[i]];
}

/** For values of one, two or four words. */
export function takeWords(length: i32, width: i32, source: usize, rows: Ints, target: usize): void {
  if (width === 1) takeItems<i32>(length, source, rows, target);
  else if (width === 2) takeItems<i64>(length, source, rows, target);
  else for (let i = 0; i < length; i++) v128.store(target + (i << 4), v128.load(source + (rows[i] << 4)));
}

/** Gives the size of all, which may be more than an offset can hold. */
export function takeOffsets(length: i32, source: Ints, rows: Ints, offsets: Ints): f64 {
  let end: i64 = 0;
  offsets[0] = 0;
  for (let i = 0; i < length; i++) {
    end += source[rows[i] + 1] - source[rows[i]];
    offsets[i + 1] = i32(end);
  }
  return f64(end);
}

/** It copies 16 bytes at a time, so the target must be the last operand, with nothing of use behind it. */
export function takeBytes(length: i32, offsets: Ints, source: usize, rows: Ints, target: usize): void {
  const base = source - offsets[0];
  let at = target;
  for (let i = 0; i < length; i++) {
    const from = base + offsets[rows[i]];
    const size = offsets[rows[i] + 1] - offsets[rows[i]];
    for (let done = 0; done < size; done += 16) v128.store(at + done, v128.load(from + done));
    at += size;
  }
}
