import { ints } from './work-arrays';
import { slotsFor, type Coded } from './codes';
import { compareTexts, textsOf, type Texts } from './text';
import type { Vector } from './vector';

interface Table {
  readonly texts: Texts;
  /** A hash table of codes, with 0 in a free slot. */
  readonly slots: Int32Array;
  readonly examples: Int32Array;
  count: number;
}

interface CodedTexts extends Coded<[keys: Vector, ofNull: number]> {
  /** For each code, a row of the column that has it. */
  readonly examples: Int32Array;
}

/** Null's code is 0, and `ofNull` for the keys that are looked for. */
export function codeTexts(vector: Vector): CodedTexts {
  const texts = textsOf(vector);
  const { length } = texts.rows;
  const examples = ints(length + 1).fill(-1, 0, 1);
  const table = { texts, slots: ints(slotsFor(length)).fill(0), examples, count: 1 };
  return {
    codes: lookUp(table, texts, 0),
    count: table.count,
    examples: examples.subarray(0, table.count),
    find: (other, ofNull) => lookUp(table, textsOf(other), ofNull),
  };
}

/** The table's own strings are added. */
function lookUp(table: Table, texts: Texts, ofNull: number): Int32Array {
  const { texts: own, slots, examples } = table;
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
      examples[table.count] = row;
      slots[slot] = table.count++;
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
