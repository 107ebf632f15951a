// Joins, by a hash table or by a merge. All but an inner join keep the order of the left rows.
import { ints } from './work-arrays';
import { onlyRows, rowsByCode, whereCoded, type Coded } from './codes';
import { Declined } from './declined';
import { evaluate, filteredWithPositions } from './evaluate';
import { whereListed } from './key-directory';
import { codeKeys } from './keys';
import { whereMarked } from './small-keys';
import { ascends, merge, search } from './sorted-keys';
import type { JoinStep } from '../../contract/steps';
import { allBut, narrow, pickFrame, pickInts, whereFound, type Frame } from './vector';

/** A join whose output exceeds its inputs by this many rows is left to DuckDB, which streams it. */
const MOST_EXTRA_PAIRS = 1_000_000;

/** A search for one key costs as much as a scan of this many. */
const SEARCH_STEPS = 32;

type Pairs = [left: Int32Array, right: Int32Array];

export function join(step: JoinStep, left: Frame, right: Frame): Frame {
  const { type, conditions } = step;
  const leftKeys = keysOf(step, 'left', left);
  if ((type === 'semi' || type === 'anti') && conditions.length === 0) {
    const matched = whereMatched(step, leftKeys, right);
    return narrow(left, type === 'semi' ? matched : allBut(matched, left.length));
  }
  let pairs = equalKeys(step, leftKeys, keysOf(step, 'right', right));
  const joined = ([a, b]: Pairs): Frame => ({
    length: a.length,
    vectors: [...pickFrame(left, a).vectors, ...pickFrame(right, b).vectors],
  });
  if (conditions.length > 0) {
    const [, met] = filteredWithPositions(conditions, joined(pairs));
    pairs = [pickInts(pairs[0], met), pickInts(pairs[1], met)];
  }
  if (type === 'inner') return joined(pairs);
  const unmatched = allBut(pairs[0], left.length);
  if (type === 'left') return joined(padded(pairs, unmatched));
  return narrow(left, type === 'anti' ? unmatched : allBut(unmatched, left.length));
}

/** The positions of the keys that the right side has. */
export function whereMatched(step: JoinStep, keys: Frame, right: Frame): Int32Array {
  const others = keysOf(step, 'right', right);
  if (
    keys.vectors.length === 1 &&
    SEARCH_STEPS * others.length < keys.length &&
    ascends(keys.vectors[0], true)
  )
    return search(keys.vectors[0], others.vectors[0]);
  if (canMerge(keys, others, false)) {
    const [own, wanted] = [keys.vectors[0], others.vectors[0]];
    return whereListed(own, wanted) ?? whereFound(merge(own, wanted));
  }
  const plain = keys.vectors.length === 1 && !step.keys[0].nullSafe;
  const marked = plain && whereMarked(keys.vectors[0], others.vectors[0]);
  if (marked) return marked;
  const { codes, count, find } = codedKeys(step, others);
  return whereCoded(find(keys), codes, count);
}

function keysOf({ keys }: JoinStep, side: 'left' | 'right', frame: Frame): Frame {
  return { ...frame, vectors: keys.map((key) => evaluate(key[side], frame)) };
}

function codedKeys(step: JoinStep, keys: Frame): Coded<[Frame]> {
  return codeKeys(
    keys,
    step.keys.map((key) => key.nullSafe),
  );
}

function canMerge(keys: Frame, others: Frame, distinctOthers: boolean): boolean {
  return (
    keys.vectors.length === 1 && ascends(keys.vectors[0], false) && ascends(others.vectors[0], distinctOthers)
  );
}

function equalKeys(step: JoinStep, left: Frame, right: Frame): Pairs {
  if (canMerge(left, right, true)) return pairsOfMatches(merge(left.vectors[0], right.vectors[0]));
  if (step.type !== 'inner' || left.length >= right.length)
    return pairsOf(left, codedKeys(step, right), step);
  const [probes, matches] = pairsOf(right, codedKeys(step, left), step);
  return [matches, probes];
}

/** From each row's one match, or -1. */
function pairsOfMatches(found: Int32Array): Pairs {
  const matched = whereFound(found);
  return matched.length === found.length ? [matched, found] : [matched, pickInts(found, matched)];
}

/** The probing side's rows first. */
function pairsOf(
  keys: Frame,
  { codes: built, count, find }: Coded<[Frame]>,
  { lastMatchFirst }: JoinStep,
): Pairs {
  const found = find(keys);
  const only = onlyRows(built, count);
  if (only) return pairsOfMatches(pickInts(only, found));
  const { rows, starts } = rowsByCode(built, count);
  let size = 0;
  for (let i = 0; i < found.length; i++) if (found[i] >= 0) size += starts[found[i] + 1] - starts[found[i]];
  if (size > found.length + built.length + MOST_EXTRA_PAIRS)
    throw new Declined('A join gives far more rows than its inputs have.');
  const [probing, matching] = [ints(size), ints(size)];
  for (let i = 0, at = 0; i < found.length; i++) {
    if (found[i] < 0) continue;
    const from = starts[found[i]];
    const to = starts[found[i] + 1];
    for (let match = from; match < to; match++, at++) {
      probing[at] = i;
      matching[at] = rows[lastMatchFirst ? from + to - 1 - match : match];
    }
  }
  return [probing, matching];
}

function padded([left, right]: Pairs, unmatched: Int32Array): Pairs {
  const size = left.length + unmatched.length;
  const [a, b] = [ints(size), ints(size)];
  for (let at = 0, pair = 0; at < size; at++) {
    const alone = at - pair;
    const isPair = alone === unmatched.length || (pair < left.length && left[pair] < unmatched[alone]);
    a[at] = isPair ? left[pair] : unmatched[alone];
    b[at] = isPair ? right[pair++] : -1;
  }
  return [a, b];
}
