import { contentOf, offsetsOf } from '../../batch/layout';
import { ints, octets } from './work-arrays';
import { slotsFor, type Coded } from './codes';
import * as loops from './loops';
import { asPicked, columnOf } from './materialise';
import { presentRows, readsMuch, vectorOf, type Vector } from './vector';

interface CodedTexts extends Coded<[keys: Vector, ofNull: number]> {
  /** For each code, a row that has it. For a whole column, it is one of that column. */
  readonly examples: Int32Array;
}

/** Null's code is 0, and `ofNull` for the keys that are looked for. */
export function codeTexts(vector: Vector): CodedTexts {
  const own = copied(vector);
  const size = slotsFor(own.rows.length);
  const [slots, examples] = [ints(2 * size).fill(0), ints(own.rows.length + 1).fill(-1, 0, 1)];
  function lookUp(texts: typeof own, ofNull: number): { codes: Int32Array; count: number } {
    const { offsets, bytes, rows } = texts;
    const codes = ints(rows.length);
    loops.hashStrings(rows.length, offsets, bytes, rows, codes);
    const adds = +(texts === own);
    const count = loops.lookUpStrings(
      rows.length,
      size - 1,
      adds,
      ofNull,
      offsets,
      bytes,
      rows,
      own.offsets,
      own.bytes,
      slots,
      examples,
      codes,
    );
    return { codes, count };
  }
  const { codes, count } = lookUp(own, 0);
  return {
    codes,
    count,
    examples: examples.subarray(0, count),
    find: (other, ofNull) => lookUp(copied(other), ofNull).codes,
  };
}

/** As work arrays, since several loops read them. */
function copied(vector: Vector): { offsets: Int32Array; bytes: Uint8Array; rows: Int32Array } {
  const given = asPicked(vector);
  const picked = readsMuch(given) ? given : vectorOf(columnOf(given));
  const { column } = picked;
  const content = contentOf(column);
  const [offsets, bytes] = [ints(column.length + 1), octets(content.length)];
  offsets.set(offsetsOf(column).subarray(0, offsets.length));
  bytes.set(content);
  return { offsets, bytes, rows: presentRows(picked) };
}
