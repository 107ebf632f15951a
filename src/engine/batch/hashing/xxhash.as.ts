// XXH64, compiled to WebAssembly. `xxhash.ts` calls it.
export { reserve } from '../reserve.as';

const P1: u64 = (u64(0x9e3779b1) << 32) | 0x85ebca87;
const P2: u64 = (u64(0xc2b2ae3d) << 32) | 0x27d4eb4f;
const P3: u64 = (u64(0x165667b1) << 32) | 0x9e3779f9;
const P4: u64 = (u64(0x85ebca77) << 32) | 0xc2b2ae63;
const P5: u64 = (u64(0x27d4eb2f) << 32) | 0x165667c5;

/** Hashes each string. The `offsets` are Arrow's, and `characters` is where the first of them points. */
export function hashRows(rows: usize, offsets: usize, characters: usize, seed: u64, target: usize): void {
  const base = characters - load<u32>(offsets);
  for (let row: usize = 0; row < rows; row++) {
    const at = offsets + 4 * row;
    store<u64>(target + 8 * row, hash(base + load<u32>(at), base + load<u32>(at, 4), seed));
  }
}

export function hash(start: usize, end: usize, seed: u64): u64 {
  let at = end - ((end - start) & 31);
  let state = (at > start ? hashStripes(start, at, seed) : seed + P5) + u64(end - start);
  for (; at + 8 <= end; at += 8) state = rotl<u64>(state ^ round(0, load<u64>(at)), 27) * P1 + P4;
  for (; at + 4 <= end; at += 4) state = rotl<u64>(state ^ (u64(load<u32>(at)) * P1), 23) * P2 + P3;
  for (; at < end; at++) state = rotl<u64>(state ^ (u64(load<u8>(at)) * P5), 11) * P1;
  state = (state ^ (state >> 33)) * P2;
  state = (state ^ (state >> 29)) * P3;
  return state ^ (state >> 32);
}

function hashStripes(start: usize, end: usize, seed: u64): u64 {
  let a = seed + P1 + P2;
  let b = seed + P2;
  let c = seed;
  let d = seed - P1;
  for (let at = start; at < end; at += 32) {
    a = round(a, load<u64>(at));
    b = round(b, load<u64>(at, 8));
    c = round(c, load<u64>(at, 16));
    d = round(d, load<u64>(at, 24));
  }
  const sum = rotl<u64>(a, 1) + rotl<u64>(b, 7) + rotl<u64>(c, 12) + rotl<u64>(d, 18);
  return merge(merge(merge(merge(sum, a), b), c), d);
}

function round(lane: u64, word: u64): u64 {
  return rotl<u64>(lane + word * P2, 31) * P1;
}

function merge(state: u64, lane: u64): u64 {
  return (state ^ round(0, lane)) * P1 + P4;
}
