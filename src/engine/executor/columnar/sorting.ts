// A stable sort of each group's rows. A leading key that is a number is compared in place, with no call for each pair.
import { mergeSort } from '../../batch/merge-sort';
import { rowsByCode } from './codes';
import { sortInPlace, type Compare } from './compare';
import { doubles } from './work-arrays';

/** Up to this many rows, insertion sort is the fastest. */
const INSERTION_SORT_ROWS = 48;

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
  const keys = lead && gather(lead, rows, doubles(rows.length));
  if (keys) sortByKeys(keys, rows, starts);
  if (rest) sortTies(keys, rows, starts, rest);
  return { rows, starts };
}

function gather(values: Float64Array, rows: Int32Array, target: Float64Array): Float64Array {
  for (let i = 0; i < rows.length; i++) target[i] = values[rows[i]];
  return target;
}

function sortByKeys(keys: Float64Array, rows: Int32Array, starts: Int32Array): void {
  for (let group = 1; group < starts.length; group++) {
    const start = starts[group - 1];
    const end = starts[group];
    if (end - start > INSERTION_SORT_ROWS) {
      mergeSort(keys.subarray(start, end), rows.subarray(start, end));
      continue;
    }
    for (let next = start + 1; next < end; next++) {
      const key = keys[next];
      const row = rows[next];
      let at = next;
      for (; at > start && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        rows[at] = rows[at - 1];
      }
      keys[at] = key;
      rows[at] = row;
    }
  }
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
