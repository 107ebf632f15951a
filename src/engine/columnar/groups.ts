// Groups by the first key, and then parts them by each further one.
import { ints } from './work-arrays';
import { mostCodes } from './codes';
import { codeKey, isText } from './keys';
import { codePairs } from './pair-codes';
import { runsOf, spreadOverRuns } from './runs';
import { compareTexts, textsOf } from './text';
import { pickInts, type Vector } from './vector';

export interface Groups {
  /** Each row's group. They are numbered as they first appear. */
  readonly ids: Int32Array;
  readonly count: number;
  readonly firstRows: Int32Array;
}

/** Without keys there is one group, even of no rows. */
export function groupsOf(keys: readonly Vector[], length: number): Groups {
  if (keys.length === 0) return { ids: ints(length).fill(0), count: 1, firstRows: ints(1).fill(0) };
  // The order of the keys makes no difference to the result, and a string may turn out to follow from the others.
  const [first, ...others] = keys.toSorted((a, b) => +isText(a.type) - +isText(b.type));
  return others.reduce(
    (groups, key) => (groups.count === length ? groups : parted(groups, key)),
    byOneKey(first),
  );
}

function byOneKey(key: Vector): Groups {
  const runs = runsOf(key);
  const { codes, count } = codeKey(runs?.keys ?? key);
  const groups = numbered(codes, count);
  if (!runs) return groups;
  const { starts } = runs;
  return {
    ...groups,
    ids: spreadOverRuns(starts, groups.ids),
    firstRows: pickInts(starts, groups.firstRows),
  };
}

function parted(groups: Groups, key: Vector): Groups {
  if (isText(key.type) && isSameInEach(groups, key)) return groups;
  const { codes, count } = codeKey(key);
  const { ids } = groups;
  if (groups.count * count <= mostCodes(ids.length)) {
    for (let i = 0; i < ids.length; i++) codes[i] += Math.imul(ids[i], count);
    return numbered(codes, groups.count * count);
  }
  const pairs = partedInTurn(groups, codes, count) ?? codePairs(ids, codes);
  return numbered(pairs.codes, pairs.count);
}

function isSameInEach({ ids, firstRows }: Groups, key: Vector): boolean {
  const texts = textsOf(key);
  const { rows } = texts;
  for (let i = 0; i < ids.length; i++) {
    const row = rows[i];
    const first = rows[firstRows[ids[i]]];
    if (row !== first && ((row | first) < 0 || compareTexts(texts, row, texts, first) !== 0)) return false;
  }
  return true;
}

/** While each group's rows come together, a code's pair is new unless it was made in the current group. */
function partedInTurn(
  { ids }: Groups,
  codes: Int32Array,
  count: number,
): { codes: Int32Array; count: number } | undefined {
  const latest = ints(count).fill(-1);
  const pairs = ints(ids.length);
  let made = 0;
  for (let i = 0, group = 0, firstOfGroup = 0; i < ids.length; i++) {
    if (ids[i] < group) return undefined;
    if (ids[i] > group) {
      group = ids[i];
      firstOfGroup = made;
    }
    if (latest[codes[i]] < firstOfGroup) latest[codes[i]] = made++;
    pairs[i] = latest[codes[i]];
  }
  return { codes: pairs, count: made };
}

/** Overwrites the codes with the ids. */
function numbered(ids: Int32Array, codeCount: number): Groups {
  const idOfCode = ints(codeCount).fill(-1);
  const firstRows = ints(Math.min(ids.length, codeCount));
  let count = 0;
  for (let i = 0; i < ids.length; i++) {
    const code = ids[i];
    let id = idOfCode[code];
    if (id < 0) {
      firstRows[count] = i;
      idOfCode[code] = id = count++;
    }
    ids[i] = id;
  }
  return { ids, count, firstRows: firstRows.subarray(0, count) };
}
