// Joins, by a hash table or by a merge. Each keeps the order of the rows that probe.
import { ints } from './work-arrays';
import type { BuildSide, JoinTable } from './build-side';
import { Declined } from './declined';
import { filteredWithPositions } from './conditions';
import { evaluateAll } from './evaluate';
import { whereListed } from './key-directory';
import { whereNull, wherePresent } from './logic';
import { ascends, merge, search } from './sorted-keys';
import { range } from '../../batch/counting';
import type { JoinStep } from '../../contract/steps';
import { allBut, narrow, pickFrame, pickInts, whereFound, type Frame } from './vector';
import * as loops from './loops';

/** A join whose output exceeds its inputs by this many rows is left to DuckDB, which streams it. */
const MOST_EXTRA_PAIRS = 1_000_000;
/** A semi or anti join only tests its pairs, so it may have so many times more. */
const TESTED_PAIRS = 8;
/** A search for one key costs as much as a scan of this many. */
const SEARCH_STEPS = 32;

type Pairs = [probing: Int32Array, built: Int32Array];

/** `probe` is the left side, unless the join is inner. */
export function join(step: JoinStep, probe: Frame, build: BuildSide): Frame {
  const { type, conditions } = step;
  const exprs = step.keys.map((key) => (build.side === 'right' ? key.left : key.right));
  const keys = { length: probe.length, vectors: evaluateAll(exprs, probe) };
  if (step.nullAware) return narrow(probe, whereSurelyAbsent(keys, build));
  if ((type === 'semi' || type === 'anti') && conditions.length === 0) {
    const matched = whereMatched(keys, build);
    return narrow(probe, type === 'semi' ? matched : allBut(matched, probe.length));
  }
  let pairs = canMerge(keys, build.keys, true)
    ? pairsOfMatches(merge(keys.vectors[0], build.keys.vectors[0]))
    : pairsOf(keys, build.table(), step);
  const joined = ([probing, built]: Pairs, onceEach: boolean): Frame => {
    const sides = [
      onceEach ? narrow(probe, probing) : pickFrame(probe, probing),
      pickFrame(build.frame, built),
    ];
    const inOrder = build.side === 'right' ? sides : sides.toReversed();
    return { length: probing.length, vectors: inOrder.flatMap(({ vectors }) => vectors) };
  };
  const onceEach = !loops.hasRepeats(pairs[0].length, pairs[0]);
  if (conditions.length > 0) {
    const [, met] = filteredWithPositions(conditions, joined(pairs, onceEach));
    pairs = [pickInts(pairs[0], met), pickInts(pairs[1], met)];
  }
  if (type === 'inner') return joined(pairs, onceEach);
  const unmatched = allBut(pairs[0], probe.length);
  if (type === 'left') return joined(padded(pairs, unmatched), onceEach);
  return narrow(probe, type === 'anti' ? unmatched : allBut(unmatched, probe.length));
}

/** The positions of the keys that the build side has. */
export function whereMatched(keys: Frame, build: BuildSide): Int32Array {
  const [own, wanted] = [keys.vectors[0], build.keys.vectors[0]];
  if (keys.vectors.length === 1 && SEARCH_STEPS * build.keys.length < keys.length && ascends(own, true))
    return search(own, wanted);
  if (canMerge(keys, build.keys, false)) return whereListed(own, wanted) ?? whereFound(merge(own, wanted));
  const { find, firstRows } = build.table();
  return whereFound(pickInts(firstRows, find(keys)));
}

/** As NOT IN has it: a null on either side might be equal. */
function whereSurelyAbsent(keys: Frame, build: BuildSide): Int32Array {
  if (build.keys.length === 0) return range(0, keys.length);
  if (whereNull(build.keys.vectors[0]).length > 0) return range(0, 0);
  const present = wherePresent(keys.vectors[0]);
  return pickInts(present, allBut(whereMatched(narrow(keys, present), build), present.length));
}

function canMerge(keys: Frame, others: Frame, distinctOthers: boolean): boolean {
  return (
    keys.vectors.length === 1 && ascends(keys.vectors[0], false) && ascends(others.vectors[0], distinctOthers)
  );
}

/** From each row's one match, or -1. */
function pairsOfMatches(found: Int32Array): Pairs {
  const matched = whereFound(found);
  return matched.length === found.length ? [matched, found] : [matched, pickInts(found, matched)];
}

function pairsOf(
  keys: Frame,
  { find, firstRows, byCode }: JoinTable,
  { type, lastMatchFirst }: JoinStep,
): Pairs {
  const found = find(keys);
  const all = byCode();
  if (!all) return pairsOfMatches(pickInts(firstRows, found));
  const { rows, starts } = all;
  const size = loops.countMatches(found.length, found, starts);
  const inputs = (type === 'semi' || type === 'anti' ? TESTED_PAIRS : 1) * (found.length + rows.length);
  if (size > inputs + MOST_EXTRA_PAIRS)
    throw new Declined('A join gives far more rows than its inputs have.');
  const [probing, matching] = [ints(size), ints(size)];
  loops.listMatches(found.length, +!!lastMatchFirst, found, starts, rows, probing, matching);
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
