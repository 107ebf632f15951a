// Neighbouring rows with the same integer key, as in a table that is sorted by it. The key is then handled once for each run.
import type { Column } from '../data/batch';
import { ints, range } from './work-arrays';
import { isText } from './keys';
import { columnOf } from './materialise';
import { lengthOf, pick, readsMuch, vectorOf, type Picked, type Vector } from './vector';
import { wordsIn, type Words } from './words';

const LONG_RUN = 64;
const SAMPLES = 64;

export interface Runs {
  /** Where each run starts, and then where the last ends. It must not be changed. */
  readonly starts: Int32Array;
  /** The key of each. */
  readonly keys: Vector;
}

/** The runs of a whole column, for as long as the executor keeps it. */
const ofColumns = new WeakMap<Column, Runs>();

/** Undefined if most rows differ from the one before. */
export function runsOf(key: Vector): Runs | undefined {
  if (isText(key.type) || 'numbers' in key || lengthOf(key) < 2) return undefined;
  const { type, column, rows, ascending } = key;
  const inOrder = !rows || ascending;
  let whole = inOrder ? ofColumns.get(column) : undefined;
  if (!whole) {
    if (!mostlyRepeats(wordsIn(key))) return undefined;
    if (!inOrder || !readsMuch(key)) return findRuns(key);
    const { starts, keys } = findRuns({ type, column });
    whole = { starts: starts.slice(), keys: vectorOf(columnOf(keys)) };
    ofColumns.set(column, whole);
  }
  return rows ? runsAmong(whole, rows) : whole;
}

function mostlyRepeats({ words, wide, rows }: Words): boolean {
  let repeats = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const at = Math.floor((sample * (rows.length - 1)) / SAMPLES);
    if (words[rows[at] << wide] === words[rows[at + 1] << wide]) repeats++;
  }
  return 2 * repeats > SAMPLES;
}

function findRuns(key: Picked): Runs {
  const { words, wide, rows } = wordsIn(key);
  const starts = ints(rows.length + 1);
  let count = 0;
  for (let i = 0; i < rows.length;) {
    starts[count++] = i;
    const first = rows[i++];
    if (first < 0) {
      while (i < rows.length && rows[i] < 0) i++;
      continue;
    }
    const low = words[first << wide];
    const high = words[(first << wide) + wide];
    for (; i < rows.length; i++) {
      const at = rows[i] << wide;
      if (at < 0 || words[at] !== low || words[at + wide] !== high) break;
    }
  }
  starts[count] = rows.length;
  return { starts: starts.subarray(0, count + 1), keys: pick(key, starts.subarray(0, count)) };
}

/** What ascending rows have of their column's runs. */
function runsAmong({ starts: ends, keys }: Runs, rows: Int32Array): Runs {
  const room = Math.min(rows.length + 1, ends.length);
  const [starts, runs] = [ints(room), ints(room)];
  let count = 0;
  for (let at = 0, run = 0; at < rows.length; count++) {
    while (ends[run + 1] <= rows[at]) run++;
    starts[count] = at;
    runs[count] = run;
    const end = ends[run + 1];
    // This is where the run ends, unless some of its rows are missing.
    at = Math.min(rows.length, at + end - rows[at]);
    while (rows[at - 1] >= end) at--;
  }
  starts[count] = rows.length;
  return { starts: starts.subarray(0, count + 1), keys: pick(keys, runs.subarray(0, count)) };
}

/** The positions that `where` gives for a key, asking it about each run once. */
export function whereByRuns(key: Vector, where: (key: Vector) => Int32Array): Int32Array {
  const runs = runsOf(key);
  return runs ? rowsOfRuns(runs.starts, where(runs.keys)) : where(key);
}

function rowsOfRuns(starts: Int32Array, runs: Int32Array): Int32Array {
  const rows = ints(starts[starts.length - 1]);
  let count = 0;
  for (let i = 0; i < runs.length; i++) {
    const start = starts[runs[i]];
    while (i + 1 < runs.length && runs[i + 1] === runs[i] + 1) i++;
    const end = starts[runs[i] + 1];
    if (end - start < LONG_RUN) for (let row = start; row < end; row++) rows[count++] = row;
    else {
      rows.set(range(start, end), count);
      count += end - start;
    }
  }
  return rows.subarray(0, count);
}

/** Each run's value, for each of its rows. */
export function spreadOverRuns(starts: Int32Array, values: Int32Array): Int32Array {
  const spread = ints(starts[values.length]);
  for (let run = 0, row = 0; run < values.length; run++) {
    const value = values[run];
    const end = starts[run + 1];
    if (end - row < LONG_RUN) for (; row < end; row++) spread[row] = value;
    else spread.fill(value, row, (row = end));
  }
  return spread;
}
