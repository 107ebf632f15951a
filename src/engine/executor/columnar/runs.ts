// Run-length encoding of an integer key, as in a table that is sorted by it. The key is then handled once for each run.
import type { Column } from '../../batch/batch';
import { prefixSum } from '../../batch/layout';
import { ints } from './work-arrays';
import { columnOf } from './materialise';
import { lengthOf, pickAscending, readsMuch, vectorOf, type Picked, type Vector } from './vector';
import { wordsIn, type Words } from './words';

const SAMPLES = 64;

export interface Runs {
  /** Where each run starts, and then where the last ends. It must not be changed. */
  readonly starts: Int32Array;
  /** The key of each. */
  readonly keys: Vector;
}

/** For as long as the executor keeps the column. */
const ofColumns = new WeakMap<Column, Runs | undefined>();

/** The runs of a whole column. Undefined unless most rows equal the one before, or some do and it looks sorted. */
export function keptRunsOf(column: Column): Runs | undefined {
  if (!ofColumns.has(column)) {
    const key = vectorOf(column);
    const repeats = shareOf(key, (a, b) => a === b);
    const pays = repeats > 0.6 || (repeats > 0 && shareOf(key, (a, b) => a <= b) === 1);
    const runs = pays ? findRuns(key) : undefined;
    ofColumns.set(column, runs && { starts: runs.starts.slice(), keys: vectorOf(columnOf(runs.keys)) });
  }
  return ofColumns.get(column);
}

/** Undefined unless the keys mostly repeat, or look sorted. */
export function runsOf(key: Vector): Runs | undefined {
  if ('numbers' in key) return undefined;
  const { column, rows, ascending } = key;
  const kept = (!rows || ascending) && (ofColumns.has(column) || readsMuch(key)) && keptRunsOf(column);
  if (kept) return rows ? runsAmong(kept, rows) : kept;
  return shareOf(key, (a, b) => a <= b) > 0.9 ? findRuns(key) : undefined;
}

/** Each row's run. */
export function runIds(starts: Int32Array): Int32Array {
  const ids = ints(starts[starts.length - 1]).fill(0);
  for (let run = 1; run < starts.length - 1; run++) ids[starts[run]] = 1;
  return prefixSum(ids);
}

/** Of some sampled rows, those that pass a test with the next. It is 0 for what is no 32- or 64-bit integer. */
function shareOf(key: Picked, test: (a: number | bigint, b: number | bigint) => boolean): number {
  const [{ rows, column }, length] = [key, lengthOf(key)];
  const { values } = column;
  const isInteger = values instanceof Int32Array || values instanceof BigInt64Array;
  if (length < 2 || !isInteger || key.type.kind === 'decimal') return 0;
  const valueAt = (i: number): number | bigint => values[Math.max(0, rows ? rows[i] : i)];
  let passed = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const at = Math.floor((sample * (length - 1)) / SAMPLES);
    if (test(valueAt(at), valueAt(at + 1))) passed++;
  }
  return passed / SAMPLES;
}

function findRuns(key: Picked): Runs {
  const length = lengthOf(key);
  const starts = ints(length + 1);
  const count = listStarts(wordsIn(key), starts);
  starts[count] = length;
  return { starts: starts.subarray(0, count + 1), keys: pickAscending(key, starts.subarray(0, count)) };
}

/** Without branches, since runs end at random. */
function listStarts({ words, wide, rows }: Words, starts: Int32Array): number {
  let count = 0;
  for (let i = 0, low = 0, high = 0, wasPresent = 1; i < rows.length; i++) {
    const present = ~rows[i] >> 31;
    const at = (rows[i] & present) << wide;
    const a = words[at] & present;
    const b = words[at + wide] & present;
    const change = (a ^ low) | (b ^ high) | (present ^ wasPresent);
    starts[count] = i;
    count += (change | (0 - change)) >>> 31;
    low = a;
    high = b;
    wasPresent = present;
  }
  return count;
}

/** The column's runs, restricted to some ascending rows. */
function runsAmong({ starts: ends, keys }: Runs, rows: Int32Array): Runs {
  const room = Math.min(rows.length + 1, ends.length);
  const [starts, runs] = [ints(room), ints(room)];
  const count = listRunsAmong(ends, rows, starts, runs);
  starts[count] = rows.length;
  return { starts: starts.subarray(0, count + 1), keys: pickAscending(keys, runs.subarray(0, count)) };
}

function listRunsAmong(ends: Int32Array, rows: Int32Array, starts: Int32Array, runs: Int32Array): number {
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
  return count;
}
