// Hash joins. All but an inner join keep the order of the left rows.
import { ints } from './work-arrays';
import { rowsByCode, whereCoded, type Coded } from './codes';
import { Declined } from './declined';
import { evaluate, filteredWithPositions } from './evaluate';
import { codeKeys } from './keys';
import { whereByRuns } from './runs';
import type { JoinStep } from './steps';
import { allBut, lengthOf, narrow, pickFrame, pickInts, type Frame } from './vector';

/** Past this many pairs more than rows, a join is better streamed by DuckDB. */
const MOST_EXTRA_PAIRS = 1_000_000;

type Pairs = [left: Int32Array, right: Int32Array];

type Built = Coded<[Frame]>;

export function join(step: JoinStep, left: Frame, right: Frame): Frame {
  const { type, conditions } = step;
  const keys = (side: 'left' | 'right'): Frame => {
    const frame = { left, right }[side];
    return { ...frame, vectors: step.keys.map((key) => evaluate(key[side], frame)) };
  };
  const nullSafe = step.keys.map((key) => key.nullSafe);
  const buildsLeft = type === 'inner' && left.length < right.length;
  const built = codeKeys(keys(buildsLeft ? 'left' : 'right'), nullSafe);
  const probing = keys(buildsLeft ? 'right' : 'left');
  if ((type === 'semi' || type === 'anti') && conditions.length === 0) {
    const matched = whereMatched(probing, built);
    return narrow(left, type === 'semi' ? matched : allBut(matched, left.length));
  }
  const [probes, matches] = pairsOf(built.find(probing), built);
  let pairs: Pairs = buildsLeft ? [matches, probes] : [probes, matches];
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

function whereMatched(keys: Frame, { codes, count, find }: Built): Int32Array {
  const matched = (frame: Frame): Int32Array => whereCoded(find(frame), codes, count);
  if (keys.vectors.length !== 1) return matched(keys);
  return whereByRuns(keys.vectors[0], (key) => matched({ length: lengthOf(key), vectors: [key] }));
}

/** The probing side's rows first. */
function pairsOf(found: Int32Array, { codes: built, count }: Built): Pairs {
  const { rows, starts } = rowsByCode(built, count);
  let size = 0;
  for (let i = 0; i < found.length; i++) if (found[i] >= 0) size += starts[found[i] + 1] - starts[found[i]];
  if (size > found.length + built.length + MOST_EXTRA_PAIRS) throw new Declined();
  const [probing, matching] = [ints(size), ints(size)];
  for (let i = 0, at = 0; i < found.length; i++) {
    if (found[i] < 0) continue;
    for (let match = starts[found[i]]; match < starts[found[i] + 1]; match++, at++) {
      probing[at] = i;
      matching[at] = rows[match];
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
