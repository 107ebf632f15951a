// Strings, as ranges of UTF-8 bytes.
import type { Column } from '../../batch/batch';
import { bytesOf, offsetsOf, totalSize, viewOf } from '../../batch/layout';
import { arrayOf, STRING } from '../../core/types';
import { doubles, ints, spend } from './work-arrays';
import { asPicked } from './materialise';
import { presentRows, type Picked, type Vector } from './vector';

export interface Texts {
  readonly view: DataView;
  readonly offsets: Int32Array;
  /** -1 for null. */
  readonly rows: Int32Array;
}

export function textsOf(vector: Vector): Texts {
  const picked = asPicked(vector);
  const view = viewOf(bytesOf(picked.column));
  return { view, offsets: offsetsOf(picked.column), rows: presentRows(picked) };
}

/** Compares two rows that are not null, byte by byte. */
export function compareTexts(a: Texts, rowA: number, b: Texts, rowB: number): number {
  const fromA = a.offsets[rowA];
  const fromB = b.offsets[rowB];
  const longer = a.offsets[rowA + 1] - fromA - (b.offsets[rowB + 1] - fromB);
  const shared = a.offsets[rowA + 1] - fromA - Math.max(0, longer);
  let at = 0;
  while (at + 4 <= shared && a.view.getInt32(fromA + at, true) === b.view.getInt32(fromB + at, true)) at += 4;
  for (; at < shared; at++) {
    const difference = a.view.getUint8(fromA + at) - b.view.getUint8(fromB + at);
    if (difference !== 0) return difference;
  }
  return longer;
}

/** Cuts at one ASCII character. */
export function split(vector: Vector, delimiter: string): Picked {
  const { view, offsets, rows } = textsOf(vector);
  const mark = delimiter.charCodeAt(0);
  const room = totalSize(offsets, rows);
  spend(room);
  const bytes = new Uint8Array(room);
  const ends = [0];
  const lists = new Int32Array(rows.length + 1);
  const places = ints(rows.length);
  let size = 0;
  rows.forEach((row, i) => {
    if (row >= 0) {
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        if (view.getUint8(at) === mark) ends.push(size);
        else bytes[size++] = view.getUint8(at);
      }
      ends.push(size);
    }
    lists[i + 1] = ends.length - 1;
    places[i] = row < 0 ? -1 : i;
  });
  const pieces = stringColumn(Int32Array.from(ends), bytes.subarray(0, size));
  const type = arrayOf(STRING);
  return { type, column: { type, length: rows.length, offsets: lists, children: [pieces] }, rows: places };
}

/** The characters of each string. */
export function characterCounts(vector: Vector): Float64Array {
  const { view, offsets, rows } = textsOf(vector);
  const counts = doubles(rows.length);
  for (let i = 0; i < rows.length; i++) {
    let count = rows[i] < 0 ? NaN : 0;
    if (rows[i] >= 0)
      for (let at = offsets[rows[i]]; at < offsets[rows[i] + 1]; at++) count += +startsCharacter(view, at);
    counts[i] = count;
  }
  return counts;
}

/** So many characters, after those that are skipped. */
export function substrings(vector: Vector, skipped: number, count: number): Picked {
  const { view, offsets, rows } = textsOf(vector);
  const room = Math.min(totalSize(offsets, rows), 4 * count * rows.length);
  spend(room);
  const [bytes, ends, places] = [new Uint8Array(room), new Int32Array(rows.length + 1), ints(rows.length)];
  let size = 0;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] >= 0) {
      const start = advanced(view, offsets[rows[i]], offsets[rows[i] + 1], skipped);
      const end = advanced(view, start, offsets[rows[i] + 1], count);
      for (let at = start; at < end; at++) bytes[size++] = view.getUint8(at);
    }
    ends[i + 1] = size;
    places[i] = rows[i] < 0 ? -1 : i;
  }
  return { type: STRING, column: stringColumn(ends, bytes.subarray(0, size)), rows: places };
}

function startsCharacter(view: DataView, at: number): boolean {
  return (view.getUint8(at) & 0xc0) !== 0x80;
}

function advanced(view: DataView, start: number, end: number, characters: number): number {
  let at = start;
  for (let seen = 0; at < end; at++) if (startsCharacter(view, at) && seen++ === characters) break;
  return at;
}

export function stringColumn(offsets: Int32Array, values: Uint8Array): Column {
  return { type: STRING, length: offsets.length - 1, offsets, values };
}
