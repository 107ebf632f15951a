import { ints } from './work-arrays';
import { mostCodes, type Coded } from './codes';
import { codePairs } from './pair-codes';
import type { Vector } from './vector';
import { wordsIn, type Words } from './words';

/** The code of a small natural number n is n + 1. Null's is 0, and `ofNull` for the keys that are looked for. */
export function codeIntegers(vector: Vector): Coded<[keys: Vector, ofNull: number]> {
  const own = wordsIn(vector);
  const codes = ints(own.rows.length);
  const count = ownSuccessors(own, codes, mostCodes(codes.length));
  if (count > 0) return { codes, count, find: (other, ofNull) => successors(wordsIn(other), count, ofNull) };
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

/** Gives the count of codes, or 0 as soon as a value is not from 0 up to `limit`. */
function ownSuccessors({ words, wide, rows }: Words, codes: Int32Array, limit: number): number {
  let greatest = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    let code = 0;
    if (row >= 0) {
      const value = words[row << wide];
      if (value < 0 || value >= limit || (wide === 1 && words[2 * row + 1] !== 0)) return 0;
      code = value + 1;
      if (code > greatest) greatest = code;
    }
    codes[i] = code;
  }
  return greatest + 1;
}

function successors({ words, wide, rows }: Words, count: number, ofNull: number): Int32Array {
  const codes = ints(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) {
      codes[i] = ofNull;
      continue;
    }
    const value = words[row << wide];
    codes[i] = value < 0 || value >= count - 1 || (wide === 1 && words[2 * row + 1] !== 0) ? -1 : value + 1;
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
