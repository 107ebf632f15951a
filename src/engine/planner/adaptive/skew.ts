// Spark's rules OptimizeSkewedJoin and OptimizeSkewInRebalancePartitions.
//
// A shuffle partition is made of one block from each map task. A skewed partition is split between several tasks, each of
// which reads a range of those blocks. In a join, each such task also reads the whole matching partition of the other
// side, so every pair of rows still meets exactly once.
import type { Settings } from '../../core/settings/settings';
import type { Join, Plan } from '../../contract/plan/nodes';
import type { ReadSpec } from '../../contract/plan/physical-nodes';
import { mapChildren, transformUp } from '../../sql/plan/plan-tree';
import { preservedSides, SIDES } from '../join-keys';
import { isShuffled } from '../physical/join-selection';
import { unsorted } from '../physical/requirements';
import {
  blockSizes,
  isShuffleStage,
  partitionSizes,
  specsOf,
  sum,
  type ShuffleStage,
} from '../statistics/stage-sizes';

/** A split under this share of the target size is merged with its neighbour. */
const SMALL_SPLIT_FACTOR = 0.2;
/** So are two neighbours that together stay under this multiple of it. */
const MERGED_SPLIT_FACTOR = 1.2;

/** Cuts a partition's blocks into splits of about the target size, and gives the first map of each. */
export function splitByTargetSize(blocks: readonly number[], target: number): number[] {
  const splits: { first: number; size: number }[] = [];
  blocks.forEach((size, map) => {
    const last = splits.at(-1);
    if (last && last.size + size <= target) last.size += size;
    else splits.push({ first: map, size });
  });
  const merged: typeof splits = [];
  for (const split of splits) {
    const last = merged.at(-1);
    if (
      last &&
      (last.size + split.size < MERGED_SPLIT_FACTOR * target ||
        Math.min(last.size, split.size) < SMALL_SPLIT_FACTOR * target)
    )
      last.size += split.size;
    else merged.push(split);
  }
  return merged.map((split) => split.first);
}

export function median(sizes: readonly number[]): number {
  const sorted = sizes.toSorted((a, b) => a - b);
  return Math.max(1, Math.floor((sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2));
}

/** For each partition, the specs that read it: several if it is above `limit`. */
function splitsOf(stage: ShuffleStage, limit: number, target: number): ReadSpec[][] {
  const sizes = partitionSizes(stage);
  return specsOf(stage).map((whole, reducer) => {
    const firsts = sizes[reducer] > limit ? splitByTargetSize(blockSizes(stage, reducer), target) : [0];
    return firsts.map((first, i) => ({
      ...whole,
      maps: [first, firsts[i + 1] ?? whole.maps[1]],
      split: firsts.length > 1,
    }));
  });
}

export function splitSkewedJoins(plan: Plan, settings: Settings): Plan {
  return transformUp(plan, (node) =>
    node.kind === 'join' && isShuffled(node) ? splitJoin(node, settings) : node,
  );
}

function splitJoin(join: Join, settings: Settings): Plan {
  const stages = SIDES.map((side) => unsorted(join[side])).filter(isShuffleStage);
  if (
    stages.length < 2 ||
    stages.some((stage) => stage.read || stage.exchange.origin !== 'ENSURE_REQUIREMENTS')
  )
    return join;
  const [left, right] = stages.map((stage, i) => {
    const sizes = partitionSizes(stage);
    // A partition is skewed if it is large both in bytes and against the median.
    const limit = Math.max(
      settings.get('spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes'),
      settings.get('spark.sql.adaptive.skewJoin.skewedPartitionFactor') * median(sizes),
    );
    const normal = sizes.filter((size) => size <= limit);
    const target = Math.max(
      settings.get('spark.sql.adaptive.advisoryPartitionSizeInBytes'),
      Math.floor(sum(normal) / Math.max(1, normal.length)),
    );
    // Splitting one side copies the other. Copies of an outer join's preserved rows would each come out unmatched.
    return splitsOf(stage, preservedSides(join.type).includes(SIDES[i]) ? limit : Infinity, target);
  });
  const pairs = left.flatMap((splits, reducer) => splits.flatMap((a) => right[reducer].map((b) => [a, b])));
  if (pairs.length === left.length || !join.strategy) return join;
  const split = mapChildren(join, (child, i) => {
    const specs = pairs.map((pair) => ({ ...pair[i], split: pair.some((spec) => spec.split) }));
    return transformUp(child, (node) =>
      node === stages[i] ? { ...node, read: { specs, skewed: true } } : node,
    );
  });
  return { ...split, strategy: { ...join.strategy, skew: true } };
}

export function splitRebalanced(plan: Plan, settings: Settings): Plan {
  const advisory = settings.get('spark.sql.adaptive.advisoryPartitionSizeInBytes');
  return transformUp(plan, (node) => {
    if (!isShuffleStage(node) || !node.exchange.origin.startsWith('REBALANCE')) return node;
    const specs = splitsOf(node, advisory, advisory).flat();
    return specs.some((spec) => spec.split) ? { ...node, read: { specs, skewed: true } } : node;
  });
}
