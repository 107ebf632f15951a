// Join selection, as in Spark's strategy of that name.
//
// A join with an equality between its sides (an equi-join) takes the first of these that applies:
//   1. the strategy that a hint asks for, in the order BROADCAST, MERGE, SHUFFLE_HASH, SHUFFLE_REPLICATE_NL;
//   2. a broadcast hash join, if one side is small enough to send to every executor;
//   3. a shuffled hash join, if each partition of one side fits in a hash table;
//   4. a sort-merge join, which works at any size.
// Any other join must compare every pair of rows, in a broadcast nested loop join or a cartesian product.
//
// The build side is the one that is held in memory. The other, the stream side, is read row by row.
import { memoryRegions } from '../../core/settings/memory-regions';
import type { HintedStrategy, Join, Plan } from '../../contract/plan/nodes';
import type { JoinStrategy, Side } from '../../contract/plan/physical-nodes';
import { isInner } from '../../sql/plan/plan-tree';
import { partitionSizes } from '../statistics/stage-sizes';
import type { PlanContext } from '../context';
import { nullAwareKey, otherSide, preservedSides, SIDES, splitCondition } from '../join-keys';
import type { Estimator } from '../statistics/estimator';

export function selectJoin(join: Join, estimator: Estimator, context: PlanContext): JoinStrategy {
  const selection = new JoinSelection(join, estimator, context);
  if (splitCondition(join).keys.length === 0) return selection.withoutEquiKeys();
  return (
    selection.hinted() ??
    selection.broadcastHashJoin() ??
    selection.shuffledHashJoin() ?? { name: 'SortMergeJoin' }
  );
}

class JoinSelection {
  constructor(
    private readonly join: Join,
    private readonly estimator: Estimator,
    private readonly context: PlanContext,
  ) {}

  hinted(): JoinStrategy | undefined {
    const { type } = this.join;
    const broadcast = this.#smallerOf(this.#hintedSides('broadcast', this.#broadcastableSides()));
    if (broadcast) return { name: 'BroadcastHashJoin', build: broadcast };
    this.#warnIfHinted('broadcast', `that side of a ${type} join cannot be broadcast`);

    if (this.#hintedSides('merge').length > 0) return { name: 'SortMergeJoin' };

    const hashed = this.#smallerOf(this.#hintedSides('shuffle_hash', this.#hashableSides()));
    if (hashed) return { name: 'ShuffledHashJoin', build: hashed };
    this.#warnIfHinted('shuffle_hash', `that side of a ${type} join cannot be the hash table`);

    if (isInner(this.join) && this.#hintedSides('shuffle_replicate_nl').length > 0)
      return { name: 'CartesianProduct' };
    this.#warnIfHinted('shuffle_replicate_nl', 'only an inner join can be a cartesian product');
    return undefined;
  }

  broadcastHashJoin(): JoinStrategy | undefined {
    const broadcastable = this.#broadcastableSides();
    const build = this.#smallerOf(
      SIDES.filter(
        (side) => broadcastable.includes(side) && this.#canBroadcastBySize(side) && !this.#isDemoted(side),
      ),
    );
    return build && { name: 'BroadcastHashJoin', build };
  }

  shuffledHashJoin(): JoinStrategy | undefined {
    const build = this.#smallerOf(
      this.#hashableSides().filter((side) => this.#isMeasuredToFit(side) || this.#isEstimatedToFit(side)),
    );
    return build && { name: 'ShuffledHashJoin', build };
  }

  withoutEquiKeys(): JoinStrategy {
    const { join } = this;
    // NOT IN over one column is a null-aware anti join, which can still look its values up in a hash table.
    if (nullAwareKey(join)) return { name: 'BroadcastHashJoin', build: 'right' };
    this.#warnIfHinted('merge', 'the join has no equality between its sides');
    this.#warnIfHinted('shuffle_hash', 'the join has no equality between its sides');

    const preferred =
      isInner(join) || join.type === 'full' ? this.#smallerOf(SIDES) : this.#broadcastableSides()[0];
    const oneOf = (sides: readonly Side[]): Side | undefined => (sides.length === 2 ? preferred : sides[0]);
    const hinted = oneOf(this.#hintedSides('broadcast'));
    const small = SIDES.filter((side) => this.#canBroadcastBySize(side));
    if (
      !hinted &&
      isInner(join) &&
      (this.#hintedSides('shuffle_replicate_nl').length > 0 || small.length === 0)
    )
      return { name: 'CartesianProduct' };
    return { name: 'BroadcastNestedLoopJoin', build: hinted ?? oneOf(small) ?? preferred };
  }

  /** No task sees all the matches of a broadcast row, so a side whose unmatched rows are kept cannot be broadcast. */
  #broadcastableSides(): Side[] {
    return preservedSides(this.join.type).map(otherSide);
  }

  #hashableSides(): readonly Side[] {
    return ['semi', 'anti', 'existence'].includes(this.join.type) ? ['right'] : SIDES;
  }

  #canBroadcastBySize(side: Side): boolean {
    const { settings } = this.context;
    const { bytes, measured } = this.estimator.of(this.join[side]);
    const threshold =
      (measured ? settings.get('spark.sql.adaptive.autoBroadcastJoinThreshold') : undefined) ??
      settings.get('spark.sql.autoBroadcastJoinThreshold');
    // Spark's threshold assumes a heap of gigabytes, and a lesson's executor may have less than the threshold.
    return bytes <= Math.min(threshold, memoryRegions(settings).unified / 4);
  }

  /** Adaptive execution rules a broadcast out where the shuffle that has run left most partitions empty. */
  #isDemoted(side: Side): boolean {
    const ratio = this.context.settings.get('spark.sql.adaptive.nonEmptyPartitionRatioForBroadcastJoin');
    const [own, other] = [side, otherSide(side)].map((one) => isSparse(this.join[one], ratio));
    return ['left', 'right', 'anti'].includes(this.join.type) ? other && !own : own;
  }

  /** Whether the side's shuffle has run, and every partition of it fits in a task's hash table. */
  #isMeasuredToFit(side: Side): boolean {
    const { settings } = this.context;
    const plan = this.join[side];
    const limit = settings.get('spark.sql.adaptive.maxShuffledHashJoinLocalMapThreshold');
    return (
      limit >= settings.get('spark.sql.adaptive.advisoryPartitionSizeInBytes') &&
      plan.kind === 'stage' &&
      partitionSizes(plan).every((size) => size <= limit)
    );
  }

  /** Whether an average partition of the side is under the broadcast threshold, and the other side is much larger. */
  #isEstimatedToFit(side: Side): boolean {
    const { settings } = this.context;
    const bytes = this.#bytesOf(side);
    return (
      !settings.get('spark.sql.join.preferSortMergeJoin') &&
      bytes <
        settings.get('spark.sql.autoBroadcastJoinThreshold') * settings.get('spark.sql.shuffle.partitions') &&
      bytes * settings.get('spark.sql.shuffledHashJoinFactor') <= this.#bytesOf(otherSide(side))
    );
  }

  #bytesOf(side: Side): number {
    return this.estimator.of(this.join[side]).bytes;
  }

  /** The right side wins a tie. */
  #smallerOf(sides: readonly Side[]): Side | undefined {
    if (sides.length < 2) return sides[0];
    return this.#bytesOf('right') <= this.#bytesOf('left') ? 'right' : 'left';
  }

  #hintedSides(strategy: HintedStrategy, allowed: readonly Side[] = SIDES): Side[] {
    return SIDES.filter((side) => allowed.includes(side) && this.join.hints?.[side] === strategy);
  }

  #warnIfHinted(strategy: HintedStrategy, why: string): void {
    if (this.#hintedSides(strategy).length > 0)
      this.context.warnings.add(`The ${strategy.toUpperCase()} hint was ignored: ${why}.`);
  }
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
