// Codes for keys of any number of columns.
import { ints } from './work-arrays';
import { mostCodes, pairedCodes, type Coded } from './codes';
import { byValue, dictionaryOf, spread } from './dictionary';
import { codeIntegers } from './integer-codes';
import { isText } from '../../functions/columnar/types';
import { codePairs } from './pair-codes';
import { codeTexts } from './text-codes';
import type { Frame, Vector } from './vector';

/** An array with a place for so many pairs of codes is cheaper than a hash table, however few rows there are. */
const FEW_PAIRS = 4096;

export function codeKey(key: Vector): Coded<[keys: Vector, ofNull: number]> {
  const dictionary = dictionaryOf(key);
  const { codes, count, find } = (isText(key.type) ? codeTexts : codeIntegers)(dictionary?.values ?? key);
  return {
    codes: dictionary ? spread(codes, dictionary, key) : codes,
    count,
    find: (keys, ofNull) => byValue(keys, (values) => find(values, ofNull)),
  };
}

/** A null is found only in the columns that are `nullSafe`. */
export function codeKeys({ length, vectors }: Frame, nullSafe: readonly boolean[]): Coded<[keys: Frame]> {
  const [first, ...others] = vectors.map((key, i): Coded<[Frame]> => {
    const coded = codeKey(key);
    return { ...coded, find: (keys) => coded.find(keys.vectors[i], nullSafe[i] ? 0 : -1) };
  });
  if (!first) return { codes: ints(length).fill(0), count: 1, find: (keys) => ints(keys.length).fill(0) };
  return others.reduce((before, next) => {
    const count = before.count * next.count;
    if (count <= mostCodes(length) + FEW_PAIRS) {
      const paired = (a: Int32Array, b: Int32Array): Int32Array => pairedCodes(a, b, next.count);
      return {
        codes: paired(before.codes, next.codes),
        count,
        find: (keys) => paired(before.find(keys), next.find(keys)),
      };
    }
    const pairs = codePairs(before.codes, next.codes);
    return { ...pairs, find: (keys) => pairs.find(before.find(keys), next.find(keys)) };
  }, first);
}
