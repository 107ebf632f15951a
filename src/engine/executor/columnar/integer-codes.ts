// Codes for integers. The narrower their range, the cheaper the way: a subtraction, a rank in a bitmap, or a hash table.
import { ints } from './work-arrays';
import { mostCodes, type Coded } from './codes';
import { codePairs } from './pair-codes';
import type { Vector } from './vector';
import { compactWordsIn, wordsIn, type Words } from './words';
import * as loops from './loops';

/** With this many bits for each row, a bitmap and its ranks take less time to make and to read than a hash table. */
const BITS_PER_ROW = 256;
/** So many bits stay in the processor's cache, which repays them if many keys are looked for. */
const CACHED_BITS = 2 ** 20;

/** Null's code is 0, and `ofNull` for the keys that are looked for. */
export function codeIntegers(vector: Vector): Coded<[keys: Vector, ofNull: number]> {
  const own = compactWordsIn(vector);
  const { length } = own.rows;
  const least = new BigInt64Array(1);
  const span = loops.spanOf(length, own.wide, own.words, own.rows, least);
  function offsetsOf({ words, wide, rows }: Words, ofNull: number): Int32Array {
    const codes = ints(rows.length);
    loops.offsetsFrom(rows.length, wide, span, ofNull, least, words, rows, codes);
    return codes;
  }
  if (span <= mostCodes(length))
    return {
      codes: offsetsOf(own, 0),
      count: span + 1,
      find: (keys, ofNull) => offsetsOf(compactWordsIn(keys), ofNull),
    };
  if (span <= Math.min(2 ** 28, Math.max(CACHED_BITS, BITS_PER_ROW * length)) && length > BITS_PER_ROW / 16) {
    const codes = offsetsOf(own, 0);
    const table = ints(2 * ((span >>> 5) + 1)).fill(0);
    const count = 1 + loops.rankOffsets(length, table.length, codes, table);
    const ranked = (offsets: Int32Array): Int32Array => (
      loops.replaceByRanks(offsets.length, table, offsets),
      offsets
    );
    return {
      codes: ranked(codes),
      count,
      find: (keys, ofNull) => ranked(offsetsOf(compactWordsIn(keys), ofNull)),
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
