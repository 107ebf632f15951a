// Neighbouring rows with the same integer key, as in a table that is sorted by it. The key is then handled once for each run.
import { ints } from './arena';
import { isText } from './keys';
import type { Vector } from './vector';
import { wordsIn, type Words } from './words';

const SAMPLES = 64;

/** Where each run starts, and then where the last ends. Undefined if most rows differ from the one before. */
export function runStarts(key: Vector): Int32Array | undefined {
  if (isText(key.type) || 'numbers' in key) return undefined;
  const words = wordsIn(key);
  return mostlyRepeats(words) ? findStarts(words) : undefined;
}

function mostlyRepeats({ words, wide, rows }: Words): boolean {
  if (rows.length < 2) return false;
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

/** The positions in these runs. */
export function rowsOfRuns(starts: Int32Array, runs: Int32Array): Int32Array {
  const rows = ints(starts[starts.length - 1]);
  let count = 0;
  for (let i = 0; i < runs.length; i++) {
    const end = starts[runs[i] + 1];
    for (let row = starts[runs[i]]; row < end; row++) rows[count++] = row;
  }
  return rows.subarray(0, count);
}

/** Each run's value, for each of its rows. */
export function spreadOverRuns(starts: Int32Array, values: Int32Array): Int32Array {
  const spread = ints(starts[values.length]);
  for (let run = 0, row = 0; run < values.length; run++) {
    const value = values[run];
    for (const end = starts[run + 1]; row < end; row++) spread[row] = value;
  }
  return spread;
}
