// A semi join's keys that are small natural numbers, as ids often are. A byte for each value tells whether it is there.
import type { Column } from '../../batch/batch';
import { sortsAsWords } from '../../batch/sort';
import { mostCodes } from './codes';
import type { Vector } from './vector';
import { wordsIn, type Words } from './words';
import { ints } from './work-arrays';

const LEAST_ROWS = 4096;

/** They last as long as the column, so the tasks that share a broadcast build them once. */
const tables = new WeakMap<Column, Uint8Array | undefined>();

/** The positions of the keys that are among the others. Undefined unless those are a whole, long column of such numbers. */
export function whereMarked(keys: Vector, others: Vector): Int32Array | undefined {
  if ('numbers' in others || others.rows || others.column.length < LEAST_ROWS || !sortsAsWords(others.type))
    return undefined;
  const { column } = others;
  if (!tables.has(column)) tables.set(column, tableOf(wordsIn(others)));
  const marks = tables.get(column);
  if (!marks) return undefined;
  const { words, wide, rows } = wordsIn(keys);
  const found = ints(rows.length);
  return found.subarray(0, listMarked(words, wide, rows, marks, found));
}

function tableOf({ words, wide, rows }: Words): Uint8Array | undefined {
  const marks = new Uint8Array(mostCodes(rows.length));
  return markAll(words, wide, rows, marks) ? marks : undefined;
}

/** False as soon as a value has no place. */
function markAll(words: Int32Array, wide: number, rows: Int32Array, marks: Uint8Array): boolean {
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0) continue;
    const at = rows[i] << wide;
    if (words[at] < 0 || words[at] >= marks.length || (words[at + wide] & -wide) !== 0) return false;
    marks[words[at]] = 1;
  }
  return true;
}

function listMarked(
  words: Int32Array,
  wide: number,
  rows: Int32Array,
  marks: Uint8Array,
  found: Int32Array,
): number {
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0) continue;
    const at = rows[i] << wide;
    const value = words[at];
    if (value < 0 || value >= marks.length || (words[at + wide] & -wide) !== 0) continue;
    found[count] = i;
    count += marks[value];
  }
  return count;
}
