// Selection bitmaps: a bit for each row of a frame, set if it is selected. Bits past the last row are 0.
import type { Column } from '../../batch/batch';
import { viewAs } from '../../batch/layout';
import { copyBits } from '../../batch/shifts';
import { ints } from './work-arrays';
import { dictionaryOf } from './dictionary';
import { keptRunsOf } from './runs';
import { lengthOf, vectorOf, type Vector } from './vector';
import * as loops from './loops';

export type Mask = Int32Array;

/** The rows that are not null, among so many from `start` on. */
export function maskOfValidity(validity: Uint8Array, length: number, start = 0): Mask {
  const mask = emptyMask(length);
  copyBits(validity, start, start + length, viewAs(Uint8Array, mask), 0);
  return mask;
}

/** The mask of the predicate `where`, evaluated once for each run or distinct value. Undefined if the column has many of both. */
export function maskWhere(column: Column, where: (keys: Vector) => Int32Array): Mask | undefined {
  const runs = keptRunsOf(column);
  if (runs) {
    const mask = emptyMask(column.length);
    markEdges(mask, runs.starts, where(runs.keys));
    fillBetweenEdges(mask);
    return mask;
  }
  const dictionary = dictionaryOf(vectorOf(column));
  if (!dictionary) return undefined;
  const wanted = ints(lengthOf(dictionary.values)).fill(0);
  const passed = where(dictionary.values);
  loops.setAt(passed.length, 1, passed, wanted);
  const mask = emptyMask(column.length);
  const { places } = dictionary;
  loops.markPlaces(column.length, places.BYTES_PER_ELEMENT, places, wanted, mask);
  return mask;
}

/** Overwrites the first. */
export function intersect(mask: Mask, other: Mask): Mask {
  for (let at = 0; at < mask.length; at++) mask[at] &= other[at];
  return mask;
}

export function countRows(mask: Mask): number {
  return loops.countBits(mask.length, mask);
}

export function positionsOf(mask: Mask): Int32Array {
  const positions = ints(countRows(mask));
  loops.listBits(mask.length, mask, positions);
  return positions;
}

/** With a bit to spare, for the end of the last run. */
function emptyMask(length: number): Mask {
  return ints((length >>> 5) + 1).fill(0);
}

/** Where one run ends and the next starts, the two marks cancel. */
function markEdges(mask: Mask, starts: Int32Array, runs: Int32Array): void {
  for (let i = 0; i < runs.length; i++) {
    const start = starts[runs[i]];
    const end = starts[runs[i] + 1];
    mask[start >>> 5] ^= 1 << start;
    mask[end >>> 5] ^= 1 << end;
  }
}

/** Each bit becomes the parity of the bits up to it. */
function fillBetweenEdges(mask: Mask): void {
  for (let at = 0, inside = 0; at < mask.length; at++) {
    let word = mask[at];
    word ^= word << 1;
    word ^= word << 2;
    word ^= word << 4;
    word ^= word << 8;
    word ^= (word << 16) ^ inside;
    mask[at] = word;
    inside = word >> 31;
  }
}
