import { ints } from './arena';
import { slotsFor, type Coded } from './codes';
import { compareTexts, textsOf, type Texts } from './text';
import type { Vector } from './vector';

interface Dictionary {
  readonly texts: Texts;
  /** A hash table of codes, with 0 in a free slot. */
  readonly slots: Int32Array;
  /** For each code, a row of `texts` that has it. */
  readonly examples: Int32Array;
  count: number;
}

/** Null's code is 0, and `ofNull` for the keys that are looked for. */
export function codeTexts(vector: Vector): Coded<[keys: Vector, ofNull: number]> {
  const texts = textsOf(vector);
  const { length } = texts.rows;
  const dictionary = { texts, slots: ints(slotsFor(length)).fill(0), examples: ints(length + 1), count: 1 };
  const codes = lookUp(dictionary, texts, 0);
  return {
    codes,
    count: dictionary.count,
    find: (other, ofNull) => lookUp(dictionary, textsOf(other), ofNull),
  };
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
