// Codes for integers. The narrower their range, the cheaper the way: a subtraction, a rank in a bitmap, or a hash table.
import { ints } from './work-arrays';
import { mostCodes, type Coded } from './codes';
import { countBits } from './bits';
import { codePairs } from './pair-codes';
import type { Vector } from './vector';
import { wordsIn, type Words } from './words';

/** With this many bits for each row, a bitmap and its ranks take less time to make and to read than a hash table. */
const BITS_PER_ROW = 256;
/** So many bits stay in the processor's cache, which repays them if many keys are looked for. */
const CACHED_BITS = 2 ** 20;

/** Null's code is 0, and `ofNull` for the keys that are looked for. */
export function codeIntegers(vector: Vector): Coded<[keys: Vector, ofNull: number]> {
  const own = wordsIn(vector);
  const { length } = own.rows;
  const [least, span] = spanOf(own.words, own.wide, own.rows);
  const offsetsOf = ({ words, wide, rows }: Words, ofNull: number): Int32Array =>
    offsets(words, wide, rows, least, span, ofNull, ints(rows.length));
  if (span <= mostCodes(length))
    return {
      codes: offsetsOf(own, 0),
      count: span + 1,
      find: (keys, ofNull) => offsetsOf(wordsIn(keys), ofNull),
    };
  if (span <= Math.min(2 ** 30, Math.max(CACHED_BITS, BITS_PER_ROW * length)) && length > BITS_PER_ROW / 16) {
    const codes = offsetsOf(own, 0);
    const table = ints(2 * ((span >>> 5) + 1)).fill(0);
    const count = 1 + rankOffsets(codes, table);
    return {
      codes: ranked(codes, table),
      count,
      find: (keys, ofNull) => ranked(offsetsOf(wordsIn(keys), ofNull), table),
    };
  }
  const pairs = codePairs(...halves(own));
  return {
    codes: withNulls(pairs.codes, own.rows, 0),
    count: pairs.count,
    find(other, ofNull) {
      const words = wordsIn(other);
      return withNulls(pairs.find(...halves(words)), words.rows, ofNull);
    },
  };
}

/** The least value, and how many there are from it to the greatest. That is infinite if one has more than 32 bits. */
function spanOf(words: Int32Array, wide: number, rows: Int32Array): [least: number, span: number] {
  let [least, greatest] = [0x7fffffff, ~0x7fffffff];
  for (let i = 0; i < rows.length; i++) {
    const at = rows[i] << wide;
    if (at < 0) continue;
    const value = words[at];
    if (((words[at + wide] ^ (value >> 31)) & -wide) !== 0) return [0, Infinity];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return least > greatest ? [0, 0] : [least, greatest - least + 1];
}

/** From 1 for the least value. It is -1 for one outside the span. */
function offsets(
  words: Int32Array,
  wide: number,
  rows: Int32Array,
  least: number,
  span: number,
  ofNull: number,
  codes: Int32Array,
): Int32Array {
  for (let i = 0; i < rows.length; i++) {
    const at = rows[i] << wide;
    if (at < 0) {
      codes[i] = ofNull;
      continue;
    }
    const value = words[at];
    const offset = (value - least) | 0;
    const isOutside = +(offset >>> 0 >= span >>> 0) | +(((words[at + wide] ^ (value >> 31)) & -wide) !== 0);
    codes[i] = (offset + 1) | (0 - isOutside);
  }
  return codes;
}

/** Fills a table in which each word of a bitmap is followed by the count of the bits before it. Gives the count of all. */
function rankOffsets(codes: Int32Array, table: Int32Array): number {
  for (let i = 0; i < codes.length; i++) table[(codes[i] >>> 5) << 1] |= 1 << codes[i];
  table[0] &= ~1;
  let count = 0;
  for (let at = 0; at < table.length; at += 2) {
    table[at + 1] = count;
    count += countBits(table[at]);
  }
  return count;
}

/** Overwrites each offset with its rank from 1, or with -1 if the bitmap lacks it. */
function ranked(codes: Int32Array, table: Int32Array): Int32Array {
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    if (code <= 0) continue;
    const at = (code >>> 5) << 1;
    const upTo = table[at] << (31 - (code & 31));
    codes[i] = upTo < 0 ? table[at + 1] + countBits(upTo) : -1;
  }
  return codes;
}

/** A null is given as 0. */
function halves({ words, wide, rows }: Words): [high: Int32Array, low: Int32Array] {
  const [high, low] = [ints(rows.length), ints(rows.length)];
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    high[i] = row < 0 ? 0 : words[(row << wide) + wide];
    low[i] = row < 0 ? 0 : words[row << wide];
  }
  return [high, low];
}

/** The given codes are not overwritten, since a lookup of a real 0 may hit the entry of a null. */
function withNulls(codes: Int32Array, rows: Int32Array, ofNull: number): Int32Array {
  if (!rows.includes(-1)) return codes;
  const result = ints(rows.length);
  for (let i = 0; i < rows.length; i++) result[i] = rows[i] < 0 ? ofNull : codes[i];
  return result;
}
