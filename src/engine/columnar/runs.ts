// Neighbouring rows with the same integer key, as in a table that is sorted by it. The key is then handled once for each run.
import type { Column } from '../data/batch';
import { ints, range } from './arena';
import { isText } from './keys';
import { lengthOf, pick, type Vector } from './vector';
import { wordsIn, type Words } from './words';

const LONG_RUN = 64;
const SAMPLES = 64;

/** The runs of a whole column, for as long as the executor keeps it. */
const ofColumns = new WeakMap<Column, Int32Array>();

/** Where each run starts, and then where the last ends. It must not be changed. Undefined if most rows differ from the one before. */
export function runStarts(key: Vector): Int32Array | undefined {
  if (isText(key.type) || 'numbers' in key || lengthOf(key) < 2) return undefined;
  const { type, column, rows, ascending } = key;
  const known = ofColumns.get(column);
  if (known && (!rows || ascending)) return rows ? startsAmong(known, rows) : known;
  const words = wordsIn(key);
  if (!mostlyRepeats(words)) return undefined;
  if (rows && !(ascending && 4 * rows.length > column.length)) return findStarts(words);
  ofColumns.set(column, findStarts(wordsIn({ type, column })).slice());
  return runStarts(key);
}

/** Where the rows pass into another of their column's runs. */
function startsAmong(ofColumn: Int32Array, rows: Int32Array): Int32Array {
  const starts = ints(Math.min(rows.length + 1, ofColumn.length));
  let count = 0;
  for (let at = 0, run = 0; at < rows.length;) {
    starts[count++] = at;
    while (ofColumn[run] <= rows[at]) run++;
    const end = ofColumn[run];
    // This is where the run ends, unless some of its rows are missing.
    at = Math.min(rows.length, at + end - rows[at]);
    while (rows[at - 1] >= end) at--;
  }
  starts[count] = rows.length;
  return starts.subarray(0, count + 1);
}

function mostlyRepeats({ words, wide, rows }: Words): boolean {
  let repeats = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const at = Math.floor((sample * (rows.length - 1)) / SAMPLES);
    if (words[rows[at] << wide] === words[rows[at + 1] << wide]) repeats++;
  }
  return 2 * repeats > SAMPLES;
}

/** Each null is a run of its own. */
function findStarts({ words, wide, rows }: Words): Int32Array {
  const starts = ints(rows.length + 1);
  let count = 0;
  for (let i = 0; i < rows.length;) {
    starts[count++] = i;
    const first = rows[i++];
    if (first < 0) continue;
    const low = words[first << wide];
    const high = words[(first << wide) + wide];
    for (; i < rows.length; i++) {
      const at = rows[i] << wide;
      if (at < 0 || words[at] !== low || words[at + wide] !== high) break;
    }
  }
  starts[count] = rows.length;
  return starts.subarray(0, count + 1);
}

/** The positions that `where` gives for a key, asking it about one row of each run. */
export function whereByRuns(key: Vector, where: (key: Vector) => Int32Array): Int32Array {
  const starts = runStarts(key);
  return starts ? rowsOfRuns(starts, where(pick(key, starts.subarray(0, -1)))) : where(key);
}

function rowsOfRuns(starts: Int32Array, runs: Int32Array): Int32Array {
  const rows = ints(starts[starts.length - 1]);
  let count = 0;
  for (let i = 0; i < runs.length; i++) {
    const end = starts[runs[i] + 1];
    const start = starts[runs[i]];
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
