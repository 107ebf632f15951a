// Splits shuffle partitions that are much larger than the rest into several tasks, each reading some of the maps.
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

/** The first map of each piece. */
export function splitByTargetSize(blocks: readonly number[], target: number): number[] {
  const pieces: { first: number; size: number }[] = [];
  blocks.forEach((size, map) => {
    const last = pieces.at(-1);
    if (last && last.size + size <= target) last.size += size;
    else pieces.push({ first: map, size });
  });
  const merged: typeof pieces = [];
  for (const piece of pieces) {
    const last = merged.at(-1);
    if (last && (last.size + piece.size < 1.2 * target || Math.min(last.size, piece.size) < 0.2 * target))
      last.size += piece.size;
    else merged.push(piece);
  }
  return merged.map((piece) => piece.first);
}

export function median(sizes: readonly number[]): number {
  const sorted = sizes.toSorted((a, b) => a - b);
  return Math.max(1, Math.floor((sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2));
}

/** For each partition, the specs that read it: several if it is above `limit`. */
function piecesOf(stage: ShuffleStage, limit: number, target: number): ReadSpec[][] {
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
    const limit = Math.max(
      settings.get('spark.sql.adaptive.skewJoin.skewedPartitionThresholdInBytes'),
      settings.get('spark.sql.adaptive.skewJoin.skewedPartitionFactor') * median(sizes),
    );
    const normal = sizes.filter((size) => size <= limit);
    const target = Math.max(
      settings.get('spark.sql.adaptive.advisoryPartitionSizeInBytes'),
      Math.floor(sum(normal) / Math.max(1, normal.length)),
    );
    return piecesOf(stage, preservedSides(join.type).includes(SIDES[i]) ? limit : Infinity, target);
  });
  const pairs = left.flatMap((pieces, reducer) => pieces.flatMap((a) => right[reducer].map((b) => [a, b])));
  if (pairs.length === left.length || !join.strategy) return join;
  const split = mapChildren(join, (child, i) => {
    const specs = pairs.map((pair) => ({ ...pair[i], split: pair.some((piece) => piece.split) }));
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
    const specs = piecesOf(node, advisory, advisory).flat();
    return specs.some((spec) => spec.split) ? { ...node, read: { specs, skewed: true } } : node;
  });
}
