import type { Column } from '../data/batch';
import { ints, range } from './work-arrays';
import { slotsFor, type Coded } from './codes';
import { asPicked, columnOf } from './materialise';
import { compareTexts, textsOf, type Texts } from './text';
import { lengthOf, pickInts, readsMuch, vectorOf, type Vector } from './vector';

const LEAST_ROWS = 4096;

interface Dictionary {
  readonly texts: Texts;
  /** A hash table of codes, with 0 in a free slot. */
  readonly slots: Int32Array;
  /** For each code, a row of `texts` that has it. */
  readonly examples: Int32Array;
  count: number;
}

/** A column that repeats few strings, as those strings and each row's place among them. */
const compressed = new WeakMap<
  Column,
  { readonly distinct: Column; readonly places: Int32Array } | undefined
>();

/** Null's code is 0, and `ofNull` for the keys that are looked for. */
export function codeTexts(vector: Vector): Coded<[keys: Vector, ofNull: number]> {
  const [texts, places] = distinctTexts(vector);
  const dictionary = dictionaryFor(texts);
  const spread = (codes: Int32Array, at?: Int32Array): Int32Array => (at ? pickInts(codes, at) : codes);
  const codes = spread(lookUp(dictionary, texts, 0), places);
  return {
    codes,
    count: dictionary.count,
    find(other, ofNull) {
      const [otherTexts, otherPlaces] = distinctTexts(other);
      return spread(lookUp(dictionary, otherTexts, ofNull), otherPlaces);
    },
  };
}

function dictionaryFor(texts: Texts): Dictionary {
  const { length } = texts.rows;
  return { texts, slots: ints(slotsFor(length)).fill(0), examples: ints(length + 1), count: 1 };
}

/** The strings to look up, and if those are fewer than the rows, each row's place among them. Null is the first. */
function distinctTexts(vector: Vector): [Texts, Int32Array?] {
  const picked = asPicked(vector);
  const { column, rows } = picked;
  if (!compressed.has(column) && column.length >= LEAST_ROWS && readsMuch(picked)) compress(column);
  const known = compressed.get(column);
  if (!known || lengthOf(picked) < known.distinct.length) return [textsOf(picked)];
  const places = rows ? pickInts(known.places, rows) : known.places;
  if (rows?.includes(-1)) for (let i = 0; i < places.length; i++) places[i] = Math.max(0, places[i]);
  return [textsOf(vectorOf(known.distinct)), places];
}

function compress(column: Column): void {
  const coded = (rows?: Int32Array): [Int32Array, Dictionary] => {
    const dictionary = dictionaryFor(textsOf({ ...vectorOf(column), rows }));
    return [lookUp(dictionary, dictionary.texts, 0), dictionary];
  };
  compressed.set(column, undefined);
  if (2 * coded(range(0, LEAST_ROWS))[1].count > LEAST_ROWS) return;
  const [places, { examples, count }] = coded();
  examples[0] = -1;
  const distinct = columnOf({ ...vectorOf(column), rows: examples.subarray(0, count) });
  compressed.set(column, { distinct, places: places.slice() });
}

/** The dictionary's own strings are added. */
function lookUp(dictionary: Dictionary, texts: Texts, ofNull: number): Int32Array {
  const { texts: own, slots, examples } = dictionary;
  const { rows } = texts;
  const mask = slots.length - 1;
  const codes = ints(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < 0) {
      codes[i] = ofNull;
      continue;
    }
    let slot = hashOf(texts, row) & mask;
    while (slots[slot] !== 0 && compareTexts(own, examples[slots[slot]], texts, row) !== 0)
      slot = (slot + 1) & mask;
    if (slots[slot] === 0 && texts === own) {
      examples[dictionary.count] = row;
      slots[slot] = dictionary.count++;
    }
    codes[i] = slots[slot] || -1;
  }
  return codes;
}

function hashOf({ view, offsets }: Texts, row: number): number {
  const end = offsets[row + 1];
  let at = offsets[row];
  let hash = end - at;
  for (; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  for (; at < end; at++) hash = Math.imul(hash ^ view.getUint8(at), 0x01000193);
  return Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) >>> 5;
}
