// Neighbouring rows with the same integer key, as in a table that is sorted by it. The key is then handled once for each run.
import type { Column } from '../data/batch';
import { ints } from './work-arrays';
import { columnOf } from './materialise';
import { isText } from './text';
import { lengthOf, pick, vectorOf, type Picked, type Vector } from './vector';
import { wordsIn, type Words } from './words';

const SAMPLES = 64;

export interface Runs {
  /** Where each run starts, and then where the last ends. */
  readonly starts: Int32Array;
  /** The key of each. */
  readonly keys: Vector;
}

/** For as long as the executor keeps the column. */
const ofColumns = new WeakMap<Column, Runs | undefined>();

/** The runs of a whole column, which must not be changed. Undefined if most rows differ from the one before. */
export function keptRunsOf(column: Column): Runs | undefined {
  if (!ofColumns.has(column)) {
    const key = vectorOf(column);
    const runs = mostNeighbours(key, (order) => order === 0) ? findRuns(key) : undefined;
    ofColumns.set(column, runs && { starts: runs.starts.slice(), keys: vectorOf(columnOf(runs.keys)) });
  }
  return ofColumns.get(column);
}

/** With each row's run. Undefined unless the keys look sorted, or mostly repeat. */
export function runsOf(key: Vector): (Runs & { readonly ids: Int32Array }) | undefined {
  return !('numbers' in key) && mostNeighbours(key, (order) => order <= 0, 0.9) ? findRuns(key) : undefined;
}

/** Whether more than a share of some sampled rows pass a test of how they compare with the next. */
function mostNeighbours(key: Picked, test: (order: number) => boolean, share = 0.5): boolean {
  const [{ rows, column }, length] = [key, lengthOf(key)];
  const { values } = column;
  if (isText(key.type) || length < 2 || !(values instanceof Int32Array || values instanceof BigInt64Array))
    return false;
  let passed = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const at = Math.floor((sample * (length - 1)) / SAMPLES);
    const [a, b] = [at, at + 1].map((i) => values[Math.max(0, rows ? rows[i] : i)]);
    if (test(a === b ? 0 : a < b ? -1 : 1)) passed++;
  }
  return passed > share * SAMPLES;
}

function findRuns(key: Picked): Runs & { readonly ids: Int32Array } {
  const length = lengthOf(key);
  const [ids, starts] = [ints(length), ints(length + 1)];
  numberRuns(wordsIn(key), ids, starts);
  const count = ids[length - 1] + 1;
  starts[count] = length;
  return { ids, starts: starts.subarray(0, count + 1), keys: pick(key, starts.subarray(0, count)) };
}

/** Without branches, since runs end at random. */
function numberRuns({ words, wide, rows }: Words, ids: Int32Array, starts: Int32Array): void {
  for (let i = 0, count = 0, low = 0, high = 0, wasPresent = 1; i < rows.length; i++) {
    const present = ~rows[i] >> 31;
    const at = (rows[i] & present) << wide;
    const a = words[at] & present;
    const b = words[at + wide] & present;
    const change = (a ^ low) | (b ^ high) | (present ^ wasPresent);
    starts[count] = i;
    count += (change | (0 - change)) >>> 31;
    ids[i] = count - 1;
    low = a;
    high = b;
    wasPresent = present;
  }
}
