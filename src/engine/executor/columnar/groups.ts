// Assigns group ids: by the first key, then refined by each further key.
import { zeros } from '../../batch/counting';
import { ints } from './work-arrays';
import { mostCodes, pairedCodes, type Codes } from './codes';
import { dictionaryOf, placesOf } from './dictionary';
import { codeKey } from './keys';
import { exactNumbers } from './numbers';
import { codePairs } from './pair-codes';
import { keptRunsOf, runIds, runsOf } from './runs';
import { ascends } from './sorted-keys';
import { compareTexts, textsOf, type Texts } from './text';
import { isText } from '../../functions/columnar/types';
import { lengthOf, pickInts, type Vector } from './vector';
import * as loops from './loops';

export interface Grouping {
  /** Each row's group. */
  readonly ids: Int32Array;
  readonly count: number;
  /** The groups' offsets, if each group's rows are known to be contiguous. */
  readonly starts?: Int32Array;
  /** The number of rows in each, if that is known. */
  readonly sizes?: Int32Array;
}

/** Groups are numbered in order of first appearance. */
export interface Groups extends Grouping {
  readonly firstRows: Int32Array;
}

/** Codes are numbered only where the next key needs it. */
type Parting = Groups | Codes;

/** Without keys there is one group, even of no rows. */
export function groupsOf(keys: readonly Vector[], length: number): Groups {
  if (keys.length === 0) return { ids: zeros(length), count: 1, firstRows: ints(1).fill(0) };
  // The order of the keys makes no difference to the result, and a string key may turn out to be determined by the others.
  const [first, ...others] = keys.toSorted((a, b) => +isText(a.type) - +isText(b.type));
  return numbered(others.reduce(parted, byOneKey(first)));
}

/** The groups that a further key makes of these. */
export function partedGroups({ codes, count }: Codes, key: Vector): Groups {
  const own = ints(codes.length);
  own.set(codes);
  return numbered(parted({ codes: own, count }, key));
}

function byOneKey(key: Vector): Parting {
  const dictionary = dictionaryOf(key);
  if (dictionary) return { codes: placesOf(dictionary, key), count: lengthOf(dictionary.values) };
  const runs = runsOf(key);
  if (!runs) return codeKey(key);
  const { starts, keys } = runs;
  if (ascends(keys, true)) return inTurn(starts);
  const groups = numbered(codeKey(keys));
  return {
    ...groups,
    ids: pickInts(groups.ids, runIds(starts)),
    firstRows: pickInts(starts, groups.firstRows),
  };
}

function inTurn(starts: Int32Array): Groups {
  let ids: Int32Array | undefined;
  return {
    get ids(): Int32Array {
      return (ids ??= runIds(starts));
    },
    count: starts.length - 1,
    firstRows: starts.subarray(0, -1),
    starts,
  };
}

function parted(given: Parting, key: Vector): Parting {
  const dictionary = dictionaryOf(key);
  // Without a dictionary, comparing strings within the groups so far is cheaper than hashing them.
  const comparesTexts = isText(key.type) && (!dictionary || 'starts' in given);
  const before = comparesTexts ? numbered(given) : given;
  if ('ids' in before) {
    if (before.count === lengthOf(key)) return before;
    if (comparesTexts && isSameInEach(before, textsOf(key))) return before;
  }
  const byRuns = 'starts' in before && before.starts && partedByRuns(before.starts, key);
  if (byRuns) return byRuns;
  if (!dictionary) return paired(before, codeKey(key));
  const [count, size] = [lengthOf(dictionary.values), lengthOf(key)];
  if (before.count * count > mostCodes(size))
    return paired(before, { codes: placesOf(dictionary, key), count });
  const codes = placesOf(dictionary, key, 'ids' in before ? before.ids : before.codes);
  return { codes, count: before.count * count };
}

/** For a key that seldom changes within a group and never decreases there, as the date does in a session. */
function partedByRuns(starts: Int32Array, key: Vector): Groups | undefined {
  const runs = 'column' in key && !key.rows && keptRunsOf(key.column);
  const numbers = runs && exactNumbers(runs.keys);
  if (!numbers) return undefined;
  const parts = ints(starts.length + runs.starts.length);
  const count = mergeStarts(starts, runs.starts, numbers, parts);
  return count < 0 ? undefined : inTurn(parts.subarray(0, count));
}

/** Gives the number of groups, or -1 if a run's key is not above the one before it in its group. */
function mergeStarts(groups: Int32Array, runs: Int32Array, keys: Float64Array, starts: Int32Array): number {
  let count = 0;
  for (let group = 0, run = 0; group < groups.length; group++) {
    for (; runs[run] < groups[group]; run++) {
      if (!(keys[run] > keys[run - 1])) return -1;
      starts[count++] = runs[run];
    }
    run += +(runs[run] === groups[group]);
    starts[count++] = groups[group];
  }
  return count;
}

function paired(before: Parting, next: Codes): Parting {
  const count = before.count * next.count;
  if (count <= mostCodes(next.codes.length))
    return { codes: pairedCodes('ids' in before ? before.ids : before.codes, next.codes, next.count), count };
  if (!('ids' in before)) return paired(numbered(before), next);
  return partedInTurn(before.ids, next) ?? codePairs(before.ids, next.codes);
}

function isSameInEach(groups: Groups, texts: Texts): boolean {
  const { rows } = texts;
  if (groups.starts) return repeatsInEach(groups.starts, texts);
  const { ids, firstRows } = groups;
  for (let i = 0; i < ids.length; i++) if (!isSame(texts, rows[i], rows[firstRows[ids[i]]])) return false;
  return true;
}

function repeatsInEach(starts: Int32Array, texts: Texts): boolean {
  const { rows } = texts;
  for (let group = 1; group < starts.length; group++) {
    const first = rows[starts[group - 1]];
    for (let i = starts[group - 1] + 1; i < starts[group]; i++)
      if (!isSame(texts, rows[i], first)) return false;
  }
  return true;
}

function isSame(texts: Texts, row: number, other: number): boolean {
  return row === other || ((row | other) >= 0 && compareTexts(texts, row, texts, other) === 0);
}

/** If groups are contiguous, a (group, code) pair is new unless the code was last seen in the current group. */
function partedInTurn(ids: Int32Array, { codes, count }: Codes): Groups | undefined {
  const [pairs, firstRows] = [ints(ids.length), ints(ids.length)];
  const made = loops.numberPairs(ids.length, ids, codes, ints(count).fill(-1), pairs, firstRows);
  return made < 0 ? undefined : { ids: pairs, count: made, firstRows: firstRows.subarray(0, made) };
}

/** Overwrites the codes with the ids. */
function numbered(parting: Parting): Groups {
  if ('ids' in parting) return parting;
  const { codes: ids } = parting;
  const firstRows = ints(Math.min(ids.length, parting.count));
  const count = loops.numberCodes(ids.length, ints(parting.count).fill(-1), ids, firstRows);
  return { ids, count, firstRows: firstRows.subarray(0, count) };
}
