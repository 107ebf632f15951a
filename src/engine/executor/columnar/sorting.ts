// A stable sort of each group's rows. A leading key that is a number is compared in place, with no call for each pair.
import { mergeSort } from '../../batch/merge-sort';
import { rowsByCode } from './codes';
import { sortInPlace, type Compare } from './compare';
import * as loops from './loops';
import { doubles } from './work-arrays';

/** Up to this many rows, insertion sort is the fastest. */
const INSERTION_SORT_ROWS = 128;

/** Rows ascend by `lead`, which has no NaN, and those that tie there by `rest`. */
export interface Ordering {
  readonly lead?: Float64Array;
  readonly rest?: Compare;
}

export function compareBy({ lead, rest }: Ordering): Compare {
  if (!lead) return rest ?? ((): number => 0);
  return (i, j) => (lead[i] < lead[j] ? -1 : lead[i] > lead[j] ? 1 : rest ? rest(i, j) : 0);
}

/** As `rowsByCode`, with each code's rows sorted. */
export function sortGroups(
  codes: Int32Array,
  count: number,
  { lead, rest }: Ordering,
): ReturnType<typeof rowsByCode> {
  const { rows, starts } = rowsByCode(codes, count);
  const keys = lead && sortByKeys(lead, rows, starts);
  if (rest) sortTies(keys, rows, starts, rest);
  return { rows, starts };
}

function sortByKeys(lead: Float64Array, rows: Int32Array, starts: Int32Array): Float64Array {
  const keys = doubles(rows.length);
  loops.pickNumbers(rows.length, lead, rows, keys);
  loops.sortSmallGroups(starts.length - 1, INSERTION_SORT_ROWS, starts, keys, rows);
  for (let group = 1; group < starts.length; group++) {
    const [start, end] = [starts[group - 1], starts[group]];
    if (end - start > INSERTION_SORT_ROWS) mergeSort(keys.subarray(start, end), rows.subarray(start, end));
  }
  return keys;
}

/** Without keys, all of a group's rows tie. */
function sortTies(keys: Float64Array | undefined, rows: Int32Array, starts: Int32Array, rest: Compare): void {
  for (let group = 1; group < starts.length; group++) {
    const end = starts[group];
    for (let from = starts[group - 1], to; from < end; from = to) {
      to = keys ? from + 1 : end;
      while (keys && to < end && keys[to] === keys[from]) to++;
      if (to - from > 1) sortInPlace(rows.subarray(from, to), rest);
    }
  }
}
