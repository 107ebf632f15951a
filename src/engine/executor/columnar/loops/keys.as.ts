// Codes for keys, and the rows of each code.
import { Ints, Items } from '../../../batch/items.as';

function valueAt(words: usize, wide: i32, row: i32): i64 {
  return wide ? changetype<Items<i64>>(words)[row] : i64(changetype<Ints>(words)[row]);
}

/** Leaves the least value in `least`, and gives how many there are from it to the greatest. */
export function spanOf(length: i32, wide: i32, words: usize, rows: Ints, least: Items<i64>): f64 {
  let low = i64.MAX_VALUE;
  let high = i64.MIN_VALUE;
  for (let i = 0; i < length; i++) {
    if (rows[i] < 0) continue;
    const value = valueAt(words, wide, rows[i]);
    low = min(low, value);
    high = max(high, value);
  }
  least[0] = low;
  return low > high ? 0 : f64(u64(high - low)) + 1;
}

/** From 1 for the least value. It is -1 for one outside the span. */
export function offsetsFrom(
  length: i32,
  wide: i32,
  span: i32,
  ofNull: i32,
  least: Items<i64>,
  words: usize,
  rows: Ints,
  codes: Ints,
): void {
  const low = least[0];
  for (let i = 0; i < length; i++) {
    if (rows[i] < 0) codes[i] = ofNull;
    else {
      const offset = u64(valueAt(words, wide, rows[i]) - low);
      codes[i] = (i32(offset) + 1) | -i32(offset >= u64(span));
    }
  }
}

/** Fills a table in which each word of a bitmap is followed by the count of the bits before it. Gives the count of all. */
export function rankOffsets(length: i32, size: i32, codes: Ints, table: Ints): i32 {
  for (let i = 0; i < length; i++) {
    const at = (codes[i] >>> 5) << 1;
    table[at] = table[at] | (1 << codes[i]);
  }
  table[0] = table[0] & ~1;
  let count = 0;
  for (let at = 0; at < size; at += 2) {
    table[at + 1] = count;
    count += popcnt(table[at]);
  }
  return count;
}

/** Overwrites each offset with its rank from 1, or with -1 if the bitmap lacks it. */
export function replaceByRanks(length: i32, table: Ints, codes: Ints): void {
  for (let i = 0; i < length; i++) {
    const code = codes[i];
    if (code <= 0) continue;
    const at = (code >>> 5) << 1;
    const upTo = table[at] << (31 - (code & 31));
    codes[i] = (table[at + 1] + popcnt(upTo)) | (~upTo >> 31);
  }
}

/** A slot of the table has two words and their code, which is 0 if it is free. Gives how many pairs it added. */
export function lookUpPairs(
  length: i32,
  mask: i32,
  adds: bool,
  high: Ints,
  low: Ints,
  table: Ints,
  codes: Ints,
): i32 {
  let added = 0;
  for (let i = 0; i < length; i++) {
    const a = high[i];
    const b = low[i];
    const mixed = (u32(b) ^ (u32(a) * 0x85ebca6b)) * 0x9e3779b1;
    let slot = i32(((mixed ^ (mixed >> 15)) * 0xc2b2ae35) >> 5) & mask;
    let code = table[3 * slot + 2];
    while (code !== 0 && (table[3 * slot] !== a || table[3 * slot + 1] !== b)) {
      slot = (slot + 1) & mask;
      code = table[3 * slot + 2];
    }
    if (code === 0 && adds) {
      code = ++added;
      table[3 * slot] = a;
      table[3 * slot + 1] = b;
      table[3 * slot + 2] = code;
    }
    codes[i] = code === 0 ? -1 : code;
  }
  return added;
}

/** The last 1 to 8 bytes of a string, or 0 for none. It reads past them. */
function tailOf(at: usize, size: i32): u64 {
  return size === 0 ? 0 : load<u64>(at) << u64(64 - 8 * size);
}

function isSameText(a: usize, b: usize, size: i32): bool {
  let done = 0;
  for (; done + 8 < size; done += 8) if (load<u64>(a + done) !== load<u64>(b + done)) return false;
  return tailOf(a + done, size - done) === tailOf(b + done, size - done);
}

/** `bytes` starts at the first offset. A null's hash is left as it is. */
export function hashStrings(length: i32, offsets: Ints, bytes: usize, rows: Ints, hashes: Ints): void {
  const factor = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
  for (let i = 0; i < length; i++) {
    if (rows[i] < 0) continue;
    const at = bytes + (offsets[rows[i]] - offsets[0]);
    const size = offsets[rows[i] + 1] - offsets[rows[i]];
    let hash = u64(size);
    let done = 0;
    for (; done + 8 < size; done += 8) hash = rotl((hash ^ load<u64>(at + done)) * factor, 29);
    hash = (hash ^ rotl(tailOf(at + done, size - done), u64(8 * (size - done)))) * factor;
    hashes[i] = i32(((hash ^ (hash >> 32)) * factor) >> 32);
  }
}

/**
 * A slot has a hash and a code, which is 0 if it is free, and `examples` a row of the table's own strings for each code.
 * `codes` start as the hashes. With `adds`, the strings are the table's own, and it gives the count of codes.
 */
export function lookUpStrings(
  length: i32,
  mask: i32,
  adds: bool,
  ofNull: i32,
  offsets: Ints,
  bytes: usize,
  rows: Ints,
  ownOffsets: Ints,
  ownBytes: usize,
  slots: Ints,
  examples: Ints,
  codes: Ints,
): i32 {
  let count = 1;
  for (let i = 0; i < length; i++) {
    const row = rows[i];
    if (row < 0) {
      codes[i] = ofNull;
      continue;
    }
    const hash = codes[i];
    const at = bytes + (offsets[row] - offsets[0]);
    const size = offsets[row + 1] - offsets[row];
    let slot = hash & mask;
    let code = slots[2 * slot + 1];
    for (; code !== 0; code = slots[2 * slot + 1]) {
      if (slots[2 * slot] === hash) {
        const start = ownOffsets[examples[code]];
        const isAsLong = ownOffsets[examples[code] + 1] - start === size;
        if (isAsLong && isSameText(at, ownBytes + (start - ownOffsets[0]), size)) break;
      }
      slot = (slot + 1) & mask;
    }
    if (code === 0 && adds) {
      code = count++;
      examples[code] = row;
      slots[2 * slot] = hash;
      slots[2 * slot + 1] = code;
    }
    codes[i] = code === 0 ? -1 : code;
  }
  return count;
}

/** It is -1 where either code is. */
export function pairCodes(length: i32, factor: i32, a: Ints, b: Ints, target: Ints): void {
  for (let i = 0; i < length; i++) target[i] = (a[i] * factor + b[i]) | ((a[i] | b[i]) >> 31);
}

/** Overwrites each code with its number in order of first appearance, and gives how many there are. */
export function numberCodes(length: i32, idOfCode: Ints, ids: Ints, firstRows: Ints): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) {
    let id = idOfCode[ids[i]];
    if (id < 0) {
      id = count++;
      firstRows[id] = i;
      idOfCode[ids[i]] = id;
    }
    ids[i] = id;
  }
  return count;
}

/** Tells whether a code has several. */
export function listFirstRows(length: i32, codes: Ints, firstRows: Ints): bool {
  let allNew = -1;
  for (let i = length - 1; i >= 0; i--) {
    allNew &= firstRows[codes[i]];
    firstRows[codes[i]] = i;
  }
  return allNew >= 0;
}

export function countMatches(length: i32, found: Ints, starts: Ints): f64 {
  let size: i64 = 0;
  for (let i = 0; i < length; i++) if (found[i] >= 0) size += starts[found[i] + 1] - starts[found[i]];
  return f64(size);
}

export function listMatches(
  length: i32,
  backwards: bool,
  found: Ints,
  starts: Ints,
  rows: Ints,
  probing: Ints,
  matching: Ints,
): void {
  for (let i = 0, at = 0; i < length; i++) {
    if (found[i] < 0) continue;
    const from = starts[found[i]];
    const to = starts[found[i] + 1];
    for (let match = from; match < to; match++) {
      probing[at] = i;
      matching[at++] = rows[backwards ? from + to - 1 - match : match];
    }
  }
}

/** Gives the number of pairs, or -1 if a group's rows are not contiguous. `latest` has each code's last pair. */
export function numberPairs(
  length: i32,
  ids: Ints,
  codes: Ints,
  latest: Ints,
  pairs: Ints,
  firstRows: Ints,
): i32 {
  let made = 0;
  for (let i = 0, group = 0, firstOfGroup = 0; i < length; i++) {
    if (ids[i] < group) return -1;
    firstOfGroup = select(made, firstOfGroup, ids[i] > group);
    group = ids[i];
    const isNew = latest[codes[i]] < firstOfGroup;
    const pair = select(made, latest[codes[i]], isNew);
    pairs[i] = pair;
    latest[codes[i]] = pair;
    firstRows[made] = i;
    made += i32(isNew);
  }
  return made;
}
