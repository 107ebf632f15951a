// Lists of rows, masks and dictionaries' indexes. Writing every position and counting only the wanted ones spares a branch that is hard to predict.
import { Doubles, Ints, Items } from '../../../batch/items.as';

export function withoutInvalid(length: i32, validity: Items<u8>, rows: Ints, present: Ints): void {
  for (let i = 0; i < length; i++) {
    const row = rows[i];
    present[i] = row < 0 ? -1 : row | (((i32(validity[row >>> 3]) >>> (row & 7)) & 1) - 1);
  }
}

export function pickInts(length: i32, values: Ints, positions: Ints, picked: Ints): void {
  for (let i = 0; i < length; i++) {
    const missing = positions[i] >> 31;
    picked[i] = values[positions[i] & ~missing] | missing;
  }
}

export function pickNumbers(length: i32, values: Doubles, positions: Ints, picked: Doubles): void {
  for (let i = 0; i < length; i++) picked[i] = positions[i] < 0 ? NaN : values[positions[i]];
}

export function setAt(length: i32, value: i32, positions: Ints, target: Ints): void {
  for (let i = 0; i < length; i++) target[positions[i]] = value;
}

export function listSigned(length: i32, flip: i32, codes: Ints, positions: Ints): i32 {
  let count = 0;
  for (let i = 0; i < length; i++) {
    positions[count] = i;
    count += (codes[i] ^ flip) >>> 31;
  }
  return count;
}

export function hasRepeats(length: i32, positions: Ints): bool {
  for (let i = 1; i < length; i++) if (positions[i] === positions[i - 1]) return true;
  return false;
}

export function listBits(words: i32, mask: Ints, positions: Ints): void {
  for (let at = 0, count = 0; at < words; at++)
    for (let word = mask[at]; word !== 0; word &= word - 1) positions[count++] = (at << 5) + ctz(word);
}

export function countBits(words: i32, mask: Ints): i32 {
  let count = 0;
  for (let at = 0; at < words; at++) count += popcnt(mask[at]);
  return count;
}

/** A dictionary's indexes have two bytes or four. */
function placeAt(places: usize, bytes: i32, row: i32): i32 {
  return bytes === 2 ? i32(load<u16>(places + ((row + 1) << 1))) : load<i32>(places + ((row + 1) << 2));
}

export function markPlaces(length: i32, bytes: i32, places: usize, wanted: Ints, mask: Ints): void {
  for (let start = 0; start <= length; start += 32) {
    let word = 0;
    for (let row = min(start + 32, length) - 1; row >= start; row--)
      word = (word << 1) | wanted[placeAt(places, bytes, row)];
    mask[start >>> 5] = word;
  }
}

export function addPlaces(
  length: i32,
  factor: i32,
  bytes: i32,
  places: usize,
  rows: Ints,
  earlier: Ints,
  target: Ints,
): void {
  for (let i = 0; i < length; i++) target[i] = earlier[i] * factor + placeAt(places, bytes, rows[i]);
}

/** For each row, the nearest marked one in its partition, later or with a `direction` of -1 earlier. One pass goes against that direction. */
export function nearestMarked(
  partitions: i32,
  direction: i32,
  starts: Ints,
  sorted: Ints,
  marks: Ints,
  others: Ints,
): void {
  for (let partition = 0; partition < partitions; partition++) {
    const start = starts[partition];
    const end = starts[partition + 1];
    for (let i = start, nearest = -1; i < end; i++) {
      const row = sorted[direction > 0 ? start + end - 1 - i : i];
      others[row] = nearest;
      nearest = marks[row] ? row : nearest;
    }
  }
}

/** An insertion sort of each group that has up to `most` rows. `keys` moves with `rows`. */
export function sortSmallGroups(groups: i32, most: i32, starts: Ints, keys: Doubles, rows: Ints): void {
  for (let group = 0; group < groups; group++) {
    const start = starts[group];
    const end = starts[group + 1];
    for (let next = start + 1; next < end && end - start <= most; next++) {
      const key = keys[next];
      const row = rows[next];
      let at = next;
      for (; at > start && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        rows[at] = rows[at - 1];
      }
      keys[at] = key;
      rows[at] = row;
    }
  }
}

/** Each of these positions gets `first`, and then `step` more than the one before. */
export function numberAt(length: i32, first: i32, step: i32, positions: Ints, target: Ints): void {
  for (let i = 0; i < length; i++) target[positions[i]] = first + step * i;
}
