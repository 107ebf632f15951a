// Hash joins. All but an inner join keep the order of the left rows.
import { ints } from './arena';
import { Declined } from './declined';
import { evaluate, filteredWithPositions } from './evaluate';
import { codeKeys, rowsByCode } from './keys';
import { whereCoded } from './logic';
import type { JoinStep } from './steps';
import { allBut, narrow, pickFrame, pickInts, type Frame, type Vector } from './vector';

/** Past this many pairs more than rows, a join is better streamed by DuckDB. */
const MOST_EXTRA_PAIRS = 1_000_000;

type Pairs = [left: Int32Array, right: Int32Array];

interface Probed {
  readonly built: Int32Array;
  readonly count: number;
  readonly found: Int32Array;
}

export function join(step: JoinStep, left: Frame, right: Frame): Frame {
  const { type, conditions } = step;
  const onlyAsks = type === 'semi' || type === 'anti';
  if (onlyAsks && conditions.length === 0) {
    const { found, built, count } = probe(step, { left, right }, 'right');
    const matched = whereCoded(found, built, count);
    return narrow(left, type === 'semi' ? matched : allBut(matched, left.length));
  }
  let pairs =
    type === 'inner' && left.length < right.length
      ? (pairsOf(probe(step, { left, right }, 'left')).reverse() as Pairs)
      : pairsOf(probe(step, { left, right }, 'right'));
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

function probe({ keys }: JoinStep, sides: Record<'left' | 'right', Frame>, build: 'left' | 'right'): Probed {
  const other = build === 'left' ? 'right' : 'left';
  const keysOf = (side: typeof build): Vector[] => keys.map((key) => evaluate(key[side], sides[side]));
  const { codes, count, find } = codeKeys(keysOf(build), sides[build].length);
  const nullSafe = keys.map((key) => key.nullSafe);
  return { built: codes, count, found: find(keysOf(other), nullSafe, sides[other].length) };
}

/** The probing side's rows first. */
function pairsOf({ built, count, found }: Probed): Pairs {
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
