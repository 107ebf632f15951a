// Chooses a join's strategy in Spark's order: hints first, then sizes.
import { memoryRegions } from '../../core/settings/memory-regions';
import type { HintedStrategy, Join, Plan } from '../../contract/plan/nodes';
import type { JoinStrategy, Side } from '../../contract/plan/physical-nodes';
import { isInner } from '../../sql/plan/plan-tree';
import { partitionSizes } from '../statistics/stage-sizes';
import type { PlanContext } from '../context';
import { nullAwareKey, otherSide, preservedSides, SIDES, splitCondition } from '../join-keys';
import type { Estimator } from '../statistics/estimator';

export function selectJoin(
  join: Join,
  estimator: Estimator,
  { settings, warnings }: PlanContext,
): JoinStrategy {
  const bytes = (side: Side): number => estimator.of(join[side]).bytes;
  const smaller = (sides: readonly Side[]): Side | undefined =>
    sides.length === 2 ? (bytes('right') <= bytes('left') ? 'right' : 'left') : sides[0];
  const hinted = (strategy: HintedStrategy): Side[] =>
    SIDES.filter((side) => join.hints?.[side] === strategy);
  const among = (sides: readonly Side[], allowed: readonly Side[]): Side[] =>
    sides.filter((side) => allowed.includes(side));
  const threshold = settings.get('spark.sql.autoBroadcastJoinThreshold');
  // Spark's threshold assumes a heap of gigabytes, and a lesson's executor may have less than the threshold.
  const room = memoryRegions(settings).unified / 4;
  const small = SIDES.filter((side) => {
    const measured = estimator.of(join[side]).measured
      ? settings.get('spark.sql.adaptive.autoBroadcastJoinThreshold')
      : undefined;
    return bytes(side) <= Math.min(measured ?? threshold, room);
  });
  const broadcastable = preservedSides(join.type).map(otherSide);
  const inner = isInner(join);
  const ignore = (strategy: HintedStrategy, reason: string): void => {
    if (hinted(strategy).length > 0)
      warnings.add(`The ${strategy.toUpperCase()} hint was ignored: ${reason}.`);
  };

  if (splitCondition(join).keys.length === 0) {
    if (nullAwareKey(join)) return { name: 'BroadcastHashJoin', build: 'right' };
    ignore('merge', 'the join has no equality between its sides');
    ignore('shuffle_hash', 'the join has no equality between its sides');
    const free = inner || join.type === 'full' ? smaller(SIDES) : broadcastable[0];
    const choose = (sides: readonly Side[]): Side | undefined => (sides.length === 2 ? free : sides[0]);
    const asked = choose(hinted('broadcast'));
    if (!asked && inner && (hinted('shuffle_replicate_nl').length > 0 || small.length === 0))
      return { name: 'CartesianProduct' };
    return { name: 'BroadcastNestedLoopJoin', build: asked ?? choose(small) ?? free };
  }

  const broadcast = smaller(among(hinted('broadcast'), broadcastable));
  if (broadcast) return { name: 'BroadcastHashJoin', build: broadcast };
  ignore('broadcast', `that side of a ${join.type} join cannot be broadcast`);
  if (hinted('merge').length > 0) return { name: 'SortMergeJoin' };
  const hashable: readonly Side[] = ['semi', 'anti', 'existence'].includes(join.type) ? ['right'] : SIDES;
  const hash = smaller(among(hinted('shuffle_hash'), hashable));
  if (hash) return { name: 'ShuffledHashJoin', build: hash };
  ignore('shuffle_hash', `that side of a ${join.type} join cannot be the hash table`);
  if (inner && hinted('shuffle_replicate_nl').length > 0) return { name: 'CartesianProduct' };
  ignore('shuffle_replicate_nl', 'only an inner join can be a cartesian product');

  const sparse = (side: Side): boolean =>
    isSparse(join[side], settings.get('spark.sql.adaptive.nonEmptyPartitionRatioForBroadcastJoin'));
  const oneSided = ['left', 'right', 'anti'].includes(join.type);
  const vetoed = (side: Side): boolean =>
    oneSided ? sparse(otherSide(side)) && !sparse(side) : sparse(side);
  const automatic = smaller(among(small, broadcastable).filter((side) => !vetoed(side)));
  if (automatic) return { name: 'BroadcastHashJoin', build: automatic };

  const localMap = settings.get('spark.sql.adaptive.maxShuffledHashJoinLocalMapThreshold');
  const fitsLocalMap = (side: Plan): boolean =>
    localMap >= settings.get('spark.sql.adaptive.advisoryPartitionSizeInBytes') &&
    side.kind === 'stage' &&
    partitionSizes(side).every((size) => size <= localMap);
  const muchSmaller = (side: Side): boolean =>
    !settings.get('spark.sql.join.preferSortMergeJoin') &&
    bytes(side) < threshold * settings.get('spark.sql.shuffle.partitions') &&
    bytes(side) * settings.get('spark.sql.shuffledHashJoinFactor') <= bytes(otherSide(side));
  const build = smaller(hashable.filter((side) => fitsLocalMap(join[side]) || muchSmaller(side)));
  return build ? { name: 'ShuffledHashJoin', build } : { name: 'SortMergeJoin' };
}

/** With most partitions empty, most tasks of a shuffled join end at once, and a broadcast would gain nothing. */
function isSparse(side: Plan, ratio: number): boolean {
  if (side.kind !== 'stage') return false;
  const sizes = partitionSizes(side);
  const filled = sizes.filter((size) => size > 0).length;
  return filled > 0 && filled / sizes.length < ratio;
}

export function isShuffled({ strategy }: Join): boolean {
  return strategy?.name === 'SortMergeJoin' || strategy?.name === 'ShuffledHashJoin';
}

/** The side that is broadcast, if one is. */
export function broadcastSide({ strategy }: Join): Side | undefined {
  return strategy?.name.startsWith('Broadcast') ? strategy.build : undefined;
}
