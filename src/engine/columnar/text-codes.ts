import { ints } from './arena';
import { FIRST_TABLE_SIZE, type Coded } from './codes';
import { PairTable } from './pair-table';
import { compareTexts, textsOf, type Texts } from './text';
import type { Vector } from './vector';

/** The table's key is a string's hash, and how many other strings with that hash came before it. */
export function codeTexts(vector: Vector): Coded<Vector> {
  const own = textsOf(vector);
  const table = new PairTable(Math.min(own.rows.length, FIRST_TABLE_SIZE));
  const examples = ints(own.rows.length + 1);

  function codeOf(texts: Texts, row: number): number {
    const hash = hashOf(texts, row);
    for (let before = 0; ; before++) {
      const known = table.size;
      const code = texts === own ? table.add(hash, before) : table.find(hash, before);
      if (code === 0) return -1;
      if (code > known) examples[code] = row;
      if (code > known || compareTexts(own, examples[code], texts, row) === 0) return code;
    }
  }

  function codesOf(texts: Texts, ofNull: number): Int32Array {
    const { rows } = texts;
    const codes = ints(rows.length);
    for (let i = 0, last = -1, code = -1; i < rows.length; i++) {
      const row = rows[i];
      if (row >= 0 && (last < 0 || compareTexts(texts, last, texts, row) !== 0)) {
        code = codeOf(texts, row);
        last = row;
      }
      codes[i] = row < 0 ? ofNull : code;
    }
    return codes;
  }

  const codes = codesOf(own, 0);
  return { codes, count: table.size + 1, find: (other, ofNull) => codesOf(textsOf(other), ofNull) };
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
  return hash;
}
